//===- Precompiler.h - Compiles unchanged includes once ---------*- C++ -*-===//

#ifndef PMA_RUNTIME_CHECK_PRECOMPILER_H
#define PMA_RUNTIME_CHECK_PRECOMPILER_H

#include "runtime/check/Job.h"
#include <deque>

namespace pma {

/// Keeps precompiled headers for the `#include <...>` lines that start a
/// source. One is used only for exactly the lines that it was made from.
class Precompiler {
public:
  /// The headers go into a new folder below \p Scratch.
  explicit Precompiler(std::string Scratch) : Scratch(std::move(Scratch)) {}
  Precompiler(const Precompiler &) = delete;
  Precompiler &operator=(const Precompiler &) = delete;
  ~Precompiler();

  /// The command of \p B with such a header, if it has or deserves one.
  std::optional<Words> commandFor(const Build &B, Executor Execute);
  /// Whether it has given one since this was last asked.
  bool takeWasUsed() { return std::exchange(WasUsed, false); }

private:
  struct Entry {
    Words Command;
    std::string Includes;
    unsigned Sightings = 0;
    /// Empty until it has been made.
    std::string Header;
  };
  Entry &entryFor(const Words &Command, const std::string &Includes);
  std::string make(const Build &B, llvm::StringRef Includes, Executor Execute);

  std::string Scratch, Folder;
  /// The one that was last wanted comes first.
  std::deque<Entry> Entries;
  unsigned Made = 0;
  bool WasUsed = false;
};

/// The `#include <...>` lines with which \p Source starts.
std::string leadingIncludes(llvm::StringRef Source);

} // namespace pma

#endif
