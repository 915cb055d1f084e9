// RUN: check-pass branch %s | FileCheck --match-full-lines %s

void use(void), prepare(void);
void f(int n) { while (n--) { use(); prepare(); } }

// KEEP: {{while.*use.*prepare|prepare\(\);[[:space:]]*use\(\)}}
// CHECK: void use(void), prepare(void); void f(int n) { prepare(); use(); }
