//===- Trace.h - One call, as the tracer saw it -----------------*- C++ -*-===//
//
// Tracer.c writes two files. The first has lines of a kind, three numbers and
// perhaps a name. The second, FIRST.memory, holds the bytes of the program's
// mappings. The driver adds a line for each symbol to the first.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_CAPTURE_TRACE_H
#define PMA_RUNTIME_CAPTURE_TRACE_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/MemoryBuffer.h"
#include <map>

namespace pma {

/// Bytes of the traced program's memory.
struct Region {
  uint64_t Start = 0, Size = 0;

  uint64_t end() const { return Start + Size; }
  bool contains(uint64_t Address) const { return Address - Start < Size; }
};

/// A set of bytes.
class Regions {
public:
  void add(Region New);
  /// The parts of the set that lie in \p Area, in order.
  std::vector<Region> within(Region Area) const;
  bool overlaps(Region Area) const;

private:
  /// From the start of each run of bytes to its end. No two runs touch.
  std::map<uint64_t, uint64_t> Runs;
};

struct HeapBlock : Region {
  enum Allocator : uint8_t { Malloc, New, NewArray } From = Malloc;
  /// The call has given it back.
  bool IsFreed = false;
};

struct LinkedSymbol : Region {
  std::string Name;
};

/// The program's memory at one moment.
class Snapshot {
public:
  /// Empty unless all of \p Area is mapped.
  llvm::StringRef bytes(Region Area) const;
  /// The little-endian number in \p Area, or 0 if that is not mapped.
  uint64_t number(Region Area) const;
  /// Empty if \p Address is not mapped.
  Region mappingAt(uint64_t Address) const;
  /// The block that holds \p Address or ends there, if any.
  const HeapBlock *blockAt(uint64_t Address) const;

private:
  friend struct Trace;
  std::map<uint64_t, llvm::StringRef> Mappings;
  std::map<uint64_t, HeapBlock> Blocks;
};

struct Trace {
  /// Fails for a trace that has no end, as when the program died in the call.
  static llvm::Expected<Trace> read(const std::string &Path);
  /// The line that tells a reader of \p S.
  static std::string lineFor(const LinkedSymbol &S);

  void addSymbol(const LinkedSymbol &S) { Symbols.try_emplace(S.Start, S); }
  const LinkedSymbol *symbolAt(uint64_t Address) const;

  /// The function that was called, and the address of its frame. The stack
  /// below that is the call's own.
  uint64_t Function = 0, Frame = 0;
  /// Where its arguments lie. One that has no name is at 0.
  std::vector<uint64_t> Arguments;
  /// What it has returned, if that is a pointer.
  uint64_t Result = 0;
  /// The functions that ran below it.
  std::vector<uint64_t> Executed;
  /// The path of the program and of each library, with its load address.
  std::vector<std::pair<std::string, uint64_t>> Modules;
  Snapshot Before, After;
  /// A byte counts as read only if the call had not written it before.
  Regions Read, Written;

private:
  void addLine(uint64_t Number, uint64_t ReadBits, uint64_t WrittenBits);

  std::map<uint64_t, LinkedSymbol> Symbols;
  std::unique_ptr<llvm::MemoryBuffer> Memory;
};

} // namespace pma

#endif
