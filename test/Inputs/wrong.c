/* GCC 12.2 takes these shifts for a rotation at -O2 (GCC PR106523). */
int printf(const char *, ...);
unsigned char value = 0x71;
unsigned amount = 11;
int never;
int main() {
  if (never)
    printf("never %d\n", never);
  unsigned char result = value << amount | value >> (-amount & 7);
  printf("%d\n", result);
}
