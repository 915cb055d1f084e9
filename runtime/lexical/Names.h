//===- Names.h - Short names for C and its family ---------------*- C++ -*-===//

#ifndef PMA_RUNTIME_LEXICAL_NAMES_H
#define PMA_RUNTIME_LEXICAL_NAMES_H

#include "runtime/units/UnitSink.h"
#include "llvm/ADT/StringSet.h"

namespace pma {

/// Gives short names that the program does not have yet.
class FreshNames {
public:
  explicit FreshNames(const Tokens &Toks);
  void take(llvm::StringRef Name) { Taken.insert(Name); }
  std::string next();

private:
  llvm::StringSet<> Taken;
  unsigned Count = 0;
};

/// Whether the language or the compiler gives \p Name its meaning, as with
/// `int`, `override`, `main` or `__builtin_abort`.
bool isLanguagesWord(llvm::StringRef Name);
/// Whether it is such a word, or one that only a library should declare.
bool isReservedName(llvm::StringRef Name);

/// What a parser knows of the names in some files. Without one, it is empty.
struct KnownNames {
  /// The program declares these, so they can change even if they look reserved.
  llvm::StringSet<> Declared;
  /// These cannot change at all.
  llvm::StringSet<> Fixed;
  /// The tokens that name something from outside the program.
  llvm::DenseSet<TokenIndex> Foreign;
};

/// Adds a unit for each name in \p Files that can change and has none yet. It
/// renames that spelling in the whole program. So it also reaches macros,
/// dependent names and names that nothing declares.
void renameSpellings(const Tokens &Toks, llvm::ArrayRef<Span> Files,
                     const KnownNames &Known, UnitSink &Sink);

} // namespace pma

#endif
