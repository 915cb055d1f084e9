//===- Program.h - The files under reduction --------------------*- C++ -*-===//

#ifndef PMA_RUNTIME_TEXT_PROGRAM_H
#define PMA_RUNTIME_TEXT_PROGRAM_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace pma {

/// A half-open interval, of bytes or of tokens.
struct Span {
  uint32_t Begin = 0;
  uint32_t End = 0;

  uint32_t size() const { return End - Begin; }
  bool empty() const { return End <= Begin; }
  explicit operator bool() const { return !empty(); }
  bool contains(uint32_t Index) const { return Begin <= Index && Index < End; }
  bool contains(Span S) const { return Begin <= S.Begin && S.End <= End; }
  bool overlaps(Span S) const { return Begin < S.End && S.Begin < End; }
  auto operator<=>(const Span &) const = default;
};

struct Language;

using Digest = std::pair<uint64_t, uint64_t>;

/// The bytes of all files in one address space, so that one unit can edit
/// several. A NUL follows each file, as Clang's lexer requires.
class Program {
public:
  Program() = default;
  explicit Program(llvm::StringRef OnlyFile) { addFile(OnlyFile); }

  /// Adds a file of the C family.
  void addFile(llvm::StringRef Contents);
  void addFile(llvm::StringRef Contents, const Language &WrittenIn);

  llvm::StringRef text() const { return Text; }
  llvm::StringRef text(Span Bytes) const {
    return text().slice(Bytes.Begin, Bytes.End);
  }
  llvm::ArrayRef<Span> files() const { return Files; }
  llvm::StringRef file(size_t Index) const { return text(Files[Index]); }
  const Language &language(size_t Index) const { return *Languages[Index]; }
  /// The size of the files alone.
  size_t bytes() const { return Text.size() - Files.size(); }
  Digest digest() const;

  /// Puts \p With, and then spaces, in the place of \p Bytes, if it fits.
  void overwrite(Span Bytes, llvm::StringRef With);

  bool operator==(const Program &) const = default;

private:
  std::string Text;
  std::vector<Span> Files;
  std::vector<const Language *> Languages;
};

} // namespace pma

#endif
