// Prints the checksum of a greeting.
#define XXH_INLINE_ALL
#define XXH_FORCE_MEMORY_ACCESS 2
#define XXH_VECTOR XXH_SCALAR
#include <stdio.h>
#include <xxhash.h>

int main(void) {
  static const char line[] = "> good morning to all of you who have come so early";
  printf("%llx\n", (unsigned long long)XXH3_64bits(line + 2, sizeof line - 3));
}
