#include <stddef.h>

struct frame {
  struct frame *next;
  unsigned shift : 5;
  double gain;
  size_t size;
  unsigned char *bytes;
};

extern const unsigned char table[16];
extern unsigned long bytes_seen;

struct frame *read_frames(void);
void scramble(struct frame *first);
void count(size_t bytes);
