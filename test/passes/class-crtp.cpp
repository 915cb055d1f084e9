// RUN: check-pass class %s | FileCheck --match-full-lines %s

template <class D> struct Layer { int run() { return static_cast<D *>(this)->step(); } };
struct Worker : Layer<Worker> { using Layer::run; int step(); };
int f(Layer<Worker> &w) { return w.run(); }

// KEEP: step()
// KEEP: w.run
// CHECK: struct Worker {int run() { return static_cast<Worker *>(this)->step(); } int step(); }; int f(Worker &w) { return w.run(); }
