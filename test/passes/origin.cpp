// RUN: check-pass origin %s | FileCheck --match-full-lines %s

extern "C" void *malloc(unsigned long);
struct Pair { int first, *second; };
template <class> struct Box { static int *second(int, int); Pair *pair(int, int, int); };
void fill(Pair &pair, int n) { pair.second = (int *)malloc(n * sizeof(int)); }
int get(Box<int> box) { return *Box<int>::second(1, 2) + box.pair(1, 2, 3 + 4)->first; }

// KEEP: malloc(n * sizeof(int))
// CHECK: {{.*}} int get(Box<int> box) { return *(int *)malloc(1) + ((Pair *)malloc(1))->first; }
