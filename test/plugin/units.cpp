// RUN: %plugin -fplugin-arg-pma-units=%t.json %s
// RUN: FileCheck --check-prefix=JSON %s <%t.json
// RUN: show-units %t.json | FileCheck --match-full-lines %s

// JSON: {"version":1,"file":"{{.*}}units.cpp","sha256":"{{[0-9a-f]+}}","units":[
// JSON-NEXT: {"id":0,"kind":"declaration","weight":{{[0-9]+}},"edits":[{"begin":{{[0-9]+}},"end":{{[0-9]+}}}]

namespace n {
typedef int T;
}
struct S {
  n::T field;
};
int table[] = {10, 20};
static int get(S s) { return s.field + 1; }
int main() {
  S local;
  get(local);
}

// CHECK-DAG: declaration `namespace n { typedef int T; }` weight=8
// CHECK-DAG: declaration `typedef int T;` weight=4 in declaration
// CHECK-DAG: member `n::T field;` weight=5 in declaration needs `namespace n { typedef int T; }` needs `typedef int T;`
// CHECK-DAG: declaration `int main() {{.*}}` weight=14 root uses `{ S local; get(local); }`
// CHECK-DAG: body `{ return s.field + 1; }` weight=8 in declaration
// CHECK-DAG: statement `get(local);` weight=5 in body needs `struct S {{.*}}` needs `static int get(S s) {{.*}}` needs `S local;` uses `{ return s.field + 1; }`
// CHECK-DAG: element `10,` weight=2 in declaration
// CHECK-DAG: value `s.field + 1` weight=4 in statement
// CHECK-DAG: operand `+ 1` weight=2 in statement
