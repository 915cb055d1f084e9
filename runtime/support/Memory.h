//===- Memory.h - How much memory a test may take ---------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SUPPORT_MEMORY_H
#define PMA_RUNTIME_SUPPORT_MEMORY_H

#include "llvm/ADT/StringRef.h"
#include <cstdint>

namespace pma {

struct MemoryLimit {
  /// What the processes of one test may hold together. With 0, that is
  /// mostMemoryOfMachine().
  uint64_t Bytes = 0;
  /// The kernel also refuses to give a compiler more. That is only safe for one
  /// that is known not to reserve far more than it uses, as sanitizers do.
  bool IsHard = false;
};

/// Nine tenths of the memory of this machine, or of our control group if that
/// has less.
uint64_t mostMemoryOfMachine();

/// The limit for tests of which \p Workers run at once, given that the original
/// took \p OriginalBytes.
uint64_t memoryLimitFor(uint64_t OriginalBytes, unsigned Workers);

/// What compilers say when they are refused memory.
constexpr const char *LackOfMemory[] = {
    "LLVM ERROR: out of memory", ": out of memory allocating ",
    "virtual memory exhausted", "an instance of 'std::bad_alloc'"};
/// Whether \p Log holds one of those.
bool showsLackOfMemory(llvm::StringRef Log);

} // namespace pma

#endif
