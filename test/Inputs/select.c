/* Clang cannot select this intrinsic without -msse4.2, and crashes. */
unsigned step(unsigned, unsigned) __asm__("llvm.x86.sse42.crc32.32.32");
unsigned checksum(unsigned word) { return step(word, word); }
