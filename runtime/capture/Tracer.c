/*===- Tracer.c - Watches one call of a program ------------------*- C -*-===*\
|*
|* This is built on the user's machine, as a shared library, by the compiler of
|* the project. The project's code is compiled with -fsanitize=thread and
|* -finstrument-functions, and this file stands in for the runtime of those.
|*
|* The file PMA_FOLDER/call holds the number of a call. For that call, the
|* tracer stores all memory as it was before and after, and lists the bytes that
|* were read and written. Trace.h describes the result.
|*
\*===----------------------------------------------------------------------===*/

#define _GNU_SOURCE
#include <fcntl.h>
#include <link.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef unsigned long long Number;

enum {
  /* So many processes of a check are traced. */
  MostTraces = 3,
  MostMappedBytes = 1 << 30,
  PageBytes = 4096,
  LineBytes = 64,
  TableBits = 21,
  TableSize = 1 << TableBits
};

/* A hash table by address. It takes no more once it is three quarters full. */
struct Entry {
  uintptr_t Key;
  Number First, Second;
};
struct Table {
  struct Entry Entries[TableSize];
  size_t Count;
};

/* The size of each heap block, and the function that it came from. */
static struct Table Blocks;
static char BlocksLock;
/* For each line of memory, the bytes that were read, and those written. */
static struct Table Lines;
static struct Table Executed;

static Number Calls;
static FILE *Index;
static int Memory;
static off_t MemoryBytes;
/* While the thread is inside the call, the number of its open functions. */
static __thread long Depth __attribute__((tls_model("initial-exec")));
static __thread void *LastEntered __attribute__((tls_model("initial-exec")));

static size_t homeOf(uintptr_t Key) {
  return (size_t)(Key * 0x9E3779B97F4A7C15ULL >> (64 - TableBits));
}

static struct Entry *find(struct Table *T, uintptr_t Key) {
  size_t At = homeOf(Key);
  while (T->Entries[At].Key && T->Entries[At].Key != Key)
    At = (At + 1) % TableSize;
  return &T->Entries[At];
}

static struct Entry *add(struct Table *T, uintptr_t Key) {
  static struct Entry Overflow;
  struct Entry *E = find(T, Key);
  if (!E->Key && T->Count >= TableSize / 4 * 3)
    return &Overflow;
  T->Count += !E->Key;
  E->Key = Key;
  return E;
}

/* Later entries move up, so that each can still be found from its home. */
static void erase(struct Table *T, struct Entry *E) {
  size_t Hole = (size_t)(E - T->Entries);
  for (size_t At = (Hole + 1) % TableSize; T->Entries[At].Key;
       At = (At + 1) % TableSize)
    if ((At - homeOf(T->Entries[At].Key)) % TableSize >=
        (At - Hole) % TableSize) {
      T->Entries[Hole] = T->Entries[At];
      Hole = At;
    }
  T->Entries[Hole].Key = 0;
  --T->Count;
}

static void touch(const volatile void *Start, size_t Size, int IsWrite) {
  for (uintptr_t At = (uintptr_t)Start; Depth && Size;) {
    const size_t Skipped = At % LineBytes, Taken = Size < LineBytes - Skipped
                                                       ? Size
                                                       : LineBytes - Skipped;
    const Number Bytes = ~0ULL >> (LineBytes - Taken) << Skipped;
    struct Entry *Line = add(&Lines, At / LineBytes);
    if (IsWrite)
      Line->Second |= Bytes;
    else
      Line->First |= Bytes & ~Line->Second;
    At += Taken;
    Size -= Taken;
  }
}

/* Writing the trace. */

static void note(const char *Kind, Number A, Number B, Number C) {
  fprintf(Index, "%s %llu %llu %llu\n", Kind, A, B, C);
}

static int noteModule(struct dl_phdr_info *Module, size_t Size, void *Unused) {
  char Self[4096] = "";
  if (*Module->dlpi_name ||
      readlink("/proc/self/exe", Self, sizeof Self - 1) > 0)
    fprintf(Index, "module %llu 0 0 %s%s\n", (Number)Module->dlpi_addr,
            Module->dlpi_name, Self);
  return 0;
}

/* Pages of zeros become holes in the file. */
static void storeMapping(uintptr_t Start, uintptr_t End, int IsOfFile) {
  static const char Zeros[PageBytes];
  for (uintptr_t At = Start; At < End; At += PageBytes)
    if ((IsOfFile || memcmp((void *)At, Zeros, PageBytes) != 0) &&
        (At < (uintptr_t)&Blocks ||
         At + PageBytes > (uintptr_t)(&Blocks + 1)) &&
        pwrite(Memory, (void *)At, PageBytes, MemoryBytes + (At - Start)) < 0)
      break;
}

static void storeMemory(const char *When) {
  FILE *Maps = fopen("/proc/self/maps", "r");
  char Line[8192], Rights[8];
  for (Number Start, End, File; Maps && fgets(Line, sizeof Line, Maps);)
    if (sscanf(Line, "%llx-%llx %4s %*s %*s %llu", &Start, &End, Rights,
               &File) == 4 &&
        Rights[0] == 'r' && End - Start <= MostMappedBytes &&
        !strstr(Line, "[v")) {
      storeMapping(Start, End, File != 0);
      note(When, Start, End - Start, MemoryBytes);
      MemoryBytes += End - Start;
    }
  if (Maps)
    fclose(Maps);
}

static void noteTable(const char *Kind, const struct Table *T) {
  for (const struct Entry *E = T->Entries; E < T->Entries + TableSize; ++E)
    if (E->Key)
      note(Kind, E->Key, E->First, E->Second);
}

static int openTrace(void) {
  char Path[sizeof PMA_FOLDER + 32];
  for (int Slot = 0; Slot < MostTraces; ++Slot) {
    sprintf(Path, "%s/%d.memory", PMA_FOLDER, Slot);
    Memory = open(Path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    sprintf(Path, "%s/%d", PMA_FOLDER, Slot);
    if (Memory >= 0)
      return (Index = fopen(Path, "we")) != 0;
  }
  return 0;
}

/* This also runs if the program exits inside the call. */
__attribute__((destructor)) static void finish(void) {
  Depth = 0;
  if (!Index)
    return;
  storeMemory("after");
  noteTable("block-after", &Blocks);
  noteTable("line", &Lines);
  noteTable("executed", &Executed);
  if (ftruncate(Memory, MemoryBytes) == 0)
    note("end", 0, 0, 0);
  fclose(Index);
  close(Memory);
  Index = 0;
}

/* What the instrumented text calls. */

static Number chosenCall(void) {
  static Number Chosen;
  static int IsKnown;
  if (!IsKnown) {
    FILE *In = fopen(PMA_FOLDER "/call", "r");
    IsKnown = In && fscanf(In, "%llu", &Chosen) == 1;
    if (In)
      fclose(In);
  }
  return Chosen;
}

/* Counts a call, and tells whether it comes after the chosen one. */
int __pma_is_late(void) {
  return __atomic_add_fetch(&Calls, 1, __ATOMIC_RELAXED) > chosenCall();
}

/* Counts a call. The addresses of its arguments follow their number. */
int __pma_enter(void *Frame, int Count, ...) {
  if (__atomic_add_fetch(&Calls, 1, __ATOMIC_RELAXED) != chosenCall() ||
      !openTrace())
    return 0;
  va_list Arguments;
  va_start(Arguments, Count);
  while (Count--)
    note("argument", (uintptr_t)va_arg(Arguments, void *), 0, 0);
  va_end(Arguments);
  note("function", (uintptr_t)LastEntered, (uintptr_t)Frame, 0);
  dl_iterate_phdr(noteModule, 0);
  storeMemory("before");
  noteTable("block-before", &Blocks);
  Depth = 1;
  return 0;
}

void *__pma_result(const volatile void *Pointer) {
  if (Depth == 1)
    note("result", (uintptr_t)Pointer, 0, 0);
  return (void *)Pointer;
}

void __cyg_profile_func_enter(void *Function, void *Caller) {
  LastEntered = Function;
  if (Depth) {
    ++Depth;
    add(&Executed, (uintptr_t)Function);
  }
}

void __cyg_profile_func_exit(void *Function, void *Caller) {
  if (Depth && --Depth == 0)
    finish();
}

/* The heap. These are glibc's own names for its allocator. */

enum Allocator { Malloc, New, NewArray };
void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t),
    *__libc_realloc(void *, size_t), __libc_free(void *);

static void *remember(void *Block, size_t Size, enum Allocator From) {
  while (__atomic_test_and_set(&BlocksLock, __ATOMIC_ACQUIRE)) {
  }
  if (Block) {
    struct Entry *E = add(&Blocks, (uintptr_t)Block);
    E->First = Size;
    E->Second = From;
  }
  __atomic_clear(&BlocksLock, __ATOMIC_RELEASE);
  return Block;
}

/* Returns the size of the block, if that is known. */
static size_t forget(void *Block) {
  while (__atomic_test_and_set(&BlocksLock, __ATOMIC_ACQUIRE)) {
  }
  struct Entry *E = find(&Blocks, (uintptr_t)Block);
  const size_t Size = E->Key ? E->First : 0;
  if (E->Key)
    erase(&Blocks, E);
  __atomic_clear(&BlocksLock, __ATOMIC_RELEASE);
  if (Depth && Size)
    note("freed", (uintptr_t)Block, Size, 0);
  return Size;
}

void *malloc(size_t Size) {
  return remember(__libc_malloc(Size), Size, Malloc);
}
void *calloc(size_t Count, size_t Size) {
  return remember(__libc_calloc(Count, Size), Count * Size, Malloc);
}
void *realloc(void *Block, size_t Size) {
  touch(Block, forget(Block), 0);
  return remember(__libc_realloc(Block, Size), Size, Malloc);
}
void free(void *Block) {
  forget(Block);
  __libc_free(Block);
}
/* These are `operator new` and `operator new[]`. */
void *_Znwm(size_t Size) { return remember(__libc_malloc(Size), Size, New); }
void *_Znam(size_t Size) {
  return remember(__libc_malloc(Size), Size, NewArray);
}

/* The C library is not instrumented, so the linker sends these calls here. */

void *__wrap_memmove(void *To, const void *From, size_t Size) {
  touch(From, Size, 0);
  touch(To, Size, 1);
  return memmove(To, From, Size);
}
void *__wrap_memset(void *To, int Byte, size_t Size) {
  touch(To, Size, 1);
  return memset(To, Byte, Size);
}
int __wrap_memcmp(const void *A, const void *B, size_t Size) {
  touch(A, Size, 0);
  touch(B, Size, 0);
  return memcmp(A, B, Size);
}
void *__wrap_memchr(const void *Start, int Byte, size_t Size) {
  char *Found = memchr(Start, Byte, Size);
  touch(Start, Found ? (size_t)(Found - (const char *)Start) + 1 : Size, 0);
  return Found;
}
#define ALIAS(Name, Target)                                                    \
  __typeof__(Target) Name __attribute__((alias(#Target)));
ALIAS(__wrap_memcpy, __wrap_memmove)
ALIAS(__tsan_memcpy, __wrap_memmove)
ALIAS(__tsan_memmove, __wrap_memmove)
ALIAS(__tsan_memset, __wrap_memset)

/* What -fsanitize=thread calls. */

void __tsan_init(void) {}
void __tsan_func_entry(void *Caller) {}
void __tsan_func_exit(void) {}
void __tsan_atomic_thread_fence(int Order) { __sync_synchronize(); }
void __tsan_atomic_signal_fence(int Order) {}
void __tsan_read_range(void *At, size_t Size) { touch(At, Size, 0); }
void __tsan_write_range(void *At, size_t Size) { touch(At, Size, 1); }
void __tsan_vptr_read(void **At) { touch(At, sizeof *At, 0); }
void __tsan_vptr_update(void **At, void *Table) { touch(At, sizeof *At, 1); }

#define ACCESSES(Size)                                                         \
  void __tsan_read##Size(void *At) { touch(At, Size, 0); }                     \
  void __tsan_write##Size(void *At) { touch(At, Size, 1); }                    \
  ALIAS(__tsan_unaligned_read##Size, __tsan_read##Size)                        \
  ALIAS(__tsan_unaligned_write##Size, __tsan_write##Size)
ACCESSES(1)
ACCESSES(2)
ACCESSES(4)
ACCESSES(8)
ACCESSES(16)

#define UPDATE(Bits, Name, Builtin)                                            \
  uint##Bits##_t __tsan_atomic##Bits##_##Name(volatile uint##Bits##_t *At,     \
                                              uint##Bits##_t Value) {          \
    touch(At, sizeof *At, 0);                                                  \
    touch(At, sizeof *At, 1);                                                  \
    return Builtin(At, Value, __ATOMIC_SEQ_CST);                               \
  }
#define ATOMICS(Bits)                                                          \
  UPDATE(Bits, store, __atomic_exchange_n)                                     \
  UPDATE(Bits, exchange, __atomic_exchange_n)                                  \
  UPDATE(Bits, fetch_add, __atomic_fetch_add)                                  \
  UPDATE(Bits, fetch_sub, __atomic_fetch_sub)                                  \
  UPDATE(Bits, fetch_and, __atomic_fetch_and)                                  \
  UPDATE(Bits, fetch_or, __atomic_fetch_or)                                    \
  UPDATE(Bits, fetch_xor, __atomic_fetch_xor)                                  \
  UPDATE(Bits, fetch_nand, __atomic_fetch_nand)                                \
  uint##Bits##_t __tsan_atomic##Bits##_load(volatile uint##Bits##_t *At) {     \
    touch(At, sizeof *At, 0);                                                  \
    return __atomic_load_n(At, __ATOMIC_SEQ_CST);                              \
  }                                                                            \
  uint##Bits##_t __tsan_atomic##Bits##_compare_exchange_val(                   \
      volatile uint##Bits##_t *At, uint##Bits##_t Old, uint##Bits##_t New) {   \
    touch(At, sizeof *At, 0);                                                  \
    touch(At, sizeof *At, 1);                                                  \
    return __sync_val_compare_and_swap(At, Old, New);                          \
  }                                                                            \
  int __tsan_atomic##Bits##_compare_exchange_strong(                           \
      volatile uint##Bits##_t *At, uint##Bits##_t *Old, uint##Bits##_t New) {  \
    const uint##Bits##_t Wanted = *Old;                                        \
    *Old = __tsan_atomic##Bits##_compare_exchange_val(At, Wanted, New);        \
    return *Old == Wanted;                                                     \
  }                                                                            \
  ALIAS(__tsan_atomic##Bits##_compare_exchange_weak,                           \
        __tsan_atomic##Bits##_compare_exchange_strong)
ATOMICS(8)
ATOMICS(16)
ATOMICS(32)
ATOMICS(64)
