#include "radio.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct frame *read_frames(void) {
  struct frame *first = NULL, **last = &first;
  char line[80];
  for (unsigned shift = 1; fgets(line, sizeof line, stdin); shift += 2) {
    struct frame *f = *last = calloc(1, sizeof *f);
    f->shift = shift;
    f->gain = 1.5;
    f->size = strlen(line) - 1;
    f->bytes = malloc(f->size);
    memcpy(f->bytes, line, f->size);
    last = &f->next;
  }
  return first;
}
