#include "radio.h"
#include <stdio.h>

int main(void) {
  struct frame *first = read_frames();
  for (struct frame *f = first; f; f = f->next) {
    scramble(f);
    for (size_t i = 0; i < f->size; i++)
      printf("%02x", f->bytes[i]);
    printf("\n");
  }
  printf("%lu\n", bytes_seen);
  return 0;
}
