/* GCC 12.2 crashes on this at -O2 (GCC PR109473). */
#include "crash.h"
int unrelated(int x) { return x * 3; }
int fits(unsigned *sizes, void *next, void *end) {
  for (int i = 0; i < COUNT; i++)
    next = (void *)((unsigned long)next + sizes[i]);
  if (next > end)
    return 0;
  return 1;
}
