// RUN: check-pass narrow %s | FileCheck --match-full-lines %s

struct Pair { int first, second; };
int f(int x, int y) { return 2 * Pair{x, y + 1}.second + Pair{x}.second; }

// KEEP: int f
// CHECK: struct Pair { int first, second; }; int f(int x, int y) { return 2 * (y + 1) + Pair{x}.second; }
