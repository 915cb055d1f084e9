// RUN: check-pass direct-call %s | FileCheck --match-full-lines %s

struct Event { int code; };
template <class F> int dispatch(F f, int kind) { return kind ? f(Event{kind}) : -1; }
int keep = dispatch([](auto &&event) { return event.code + 42; }, 7);

// KEEP: 42
// CHECK: struct Event { int code; }; int keep = [](auto &&event) { return event.code + 42; }((Event &&)*(Event *)0);
