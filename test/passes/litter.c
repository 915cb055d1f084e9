// RUN: check-pass litter %s | FileCheck --match-full-lines %s

int f(int);
void g(int c) {
  switch (c) { case 1: ; case 2: case 3: ; case 4: f(4); default: ; }
  if (c) ; else f(5);
  if (c) f(6); else {}
  ; ;
  if (0) f(7); else f(8);
}

// KEEP: f(4)
// KEEP: f(5)
// KEEP: f(6)
// CHECK: int f(int); void g(int c) { switch (c) { case 4: f(4); } f(5); if (c) f(6); f(8); }
