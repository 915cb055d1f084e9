//===- Culprits.h - Which units an error is about ---------------*- C++ -*-===//
//
// No list of links between units is ever whole, but an error nearly always
// names what is missing, or points at the edit that broke the code. Reading it
// takes the place of a bisection.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_SCREEN_CULPRITS_H
#define PMA_RUNTIME_SEARCH_SCREEN_CULPRITS_H

#include "runtime/search/core/ParsedText.h"
#include "llvm/ADT/StringSet.h"
#include <map>

namespace pma {

class Culprits {
public:
  struct Suspect {
    UnitIndex Unit;
    /// The token at which its error stands, or NoToken.
    TokenIndex Place;
    /// The error is in its edit, or about what it deletes.
    bool IsSure;
  };

  /// The places of \p Errors must be in the text of \p Current.
  Culprits(const ParsedText &Current, llvm::ArrayRef<Diagnostic> Errors);

  /// Those of the \p Dead units that the errors miss: the nearest that there
  /// are. The last resort is whatever the code at the errors names.
  std::vector<UnitIndex> missing(llvm::ArrayRef<UnitIndex> Dead) const;
  /// For each error, those of \p Edited that have most to do with it.
  /// A unit is listed once.
  std::vector<Suspect> suspects(llvm::ArrayRef<UnitIndex> Edited) const;

private:
  /// How far from an error to look for deleted code.
  enum Reach : uint8_t {
    /// What it says is missing, in the class that it names.
    Subject,
    /// Whatever has a name that it mentions.
    Mentioned,
    /// The members of the classes that it mentions or points at.
    Members
  };

  struct Error {
    TokenIndex Place = NoToken;
    /// The names of what it is about; and all that it and its notes quote.
    llvm::StringSet<> Subjects, Mentions;
    /// The innermost structural unit around it, and those around its notes.
    UnitIndex Home = NoUnit;
    llvm::SmallVector<UnitIndex, 4> NoteHomes;
  };
  using Names = llvm::SmallVector<std::string, 2>;

  void findHomes(llvm::ArrayRef<Diagnostic> Found);
  Span tokensOf(UnitIndex U) const;
  const Names &namesOf(UnitIndex U) const;
  /// The class or function around \p U, or NoUnit.
  UnitIndex ownerOf(UnitIndex U) const;
  bool isMissed(UnitIndex U, const Error &E, Reach How) const;
  llvm::StringSet<> surroundings() const;
  unsigned involvement(UnitIndex U, const Error &E) const;

  const ParsedText &Current;
  std::vector<Error> Errors;
  mutable std::map<UnitIndex, Names> Declared;
};

} // namespace pma

#endif
