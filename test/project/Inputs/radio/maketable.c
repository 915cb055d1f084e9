#include <stdio.h>

int main(void) {
  printf("const unsigned char table[16] = {");
  for (int i = 0; i < 16; i++)
    printf("%d,", i * 37 % 256);
  printf("};\n");
  return 0;
}
