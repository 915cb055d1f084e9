#include "radio.h"

static unsigned char mask(size_t place) { return table[place % 16]; }

/* GCC 12 takes the two shifts for a rotation, also by 8 bits or more. */
void scramble(struct frame *f) {
  for (size_t i = 0; i < f->size; i++) {
    unsigned wide = f->bytes[i], shift = f->shift;
    unsigned char turned = (unsigned char)((wide << shift) | (wide >> (-shift & 7)));
    f->bytes[i] = turned ^ mask(i + (size_t)(f->gain * 2));
  }
  count(f->size + (f->next ? f->next->size : 0));
}
