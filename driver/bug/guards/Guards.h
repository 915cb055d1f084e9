//===- Guards.h - Checks that keep a candidate a fair example ---*- C++ -*-===//
//
// Two builds of a program with undefined behaviour may differ and both be
// right, and a warning about faulty code is no bug. So candidates must get past
// each guard that holds on the original.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BUG_GUARDS_GUARDS_H
#define PMA_DRIVER_BUG_GUARDS_GUARDS_H

#include "driver/bug/Bug.h"

namespace pma {

struct Guard {
  /// What it is, for a note that it was left out.
  std::string Title;
  /// Ways to make it, best first. The first that holds on the original is used.
  std::vector<builtin::Check> Choices;
  /// An original on which it reports one of these is refused.
  Words Findings;
  /// It cannot judge the original, so its first choice waits untried.
  bool IsHopeless = false;
  /// The first choice that builds the original has the last word.
  bool AsksOnce = false;

  bool canBeTried() const { return !Choices.empty() && !IsHopeless; }
};

/// Puts in force the first choice of each guard that holds on the original.
llvm::Error adoptGuards(Bug &B, llvm::ArrayRef<Guard> Guards);

/// \p Compiler with \p Flags, and those of the validator or else the good or
/// failing command that bear on the target, the ABI or the language. With \p
/// KnownOnly, just those that GCC and Clang both take.
CompileCommand commandLike(const Bug &B, llvm::StringRef Compiler,
                           const Words &Flags, bool KnownOnly = true);
/// A check called \p Name, in which our parser reads the files in the given
/// \p Mode, as the validator or else the good or failing command does.
builtin::Check checkByParser(const Bug &B, llvm::StringRef Mode,
                             const std::string &Name);
/// Whether \p Guard only asks that the code compiles, as the search's own
/// parser does.
bool judgesValidity(const builtin::Check &Guard);
/// Those of the installed compilers that are Clangs, the newest first.
Words installedClangs(const Bug &B);

/// Flags that refuse the kinds of dangerous warning that the original lacks.
Words warningsFor(Bug &B, llvm::StringRef Compiler);
/// That \p Validator accepts the code. Its log lists the warnings that matter.
builtin::Check listingWarnings(const Bug &B, CompileCommand Validator);
/// The same, and that it has no such warning beyond those of \p Listing.
builtin::Check refusingNewWarnings(const Bug &B, CompileCommand Validator,
                                   const TestRun &Listing);
/// The name of the warning that \p Line of a compiler's output is, if any.
std::string warningOf(llvm::StringRef Line);

// Each adds its guards to the list.
void addSanitizers(Bug &B, std::vector<Guard> &Guards),
    addSecondOpinion(Bug &B, std::vector<Guard> &Guards),
    addConformance(Bug &B, std::vector<Guard> &Guards),
    addAgreementOfFiles(Bug &B, std::vector<Guard> &Guards),
    addAnalyzer(Bug &B, std::vector<Guard> &Guards);
/// With \p ReadsOriginal, the rules that the original breaks are left out.
void addRules(Bug &B, std::vector<Guard> &Guards, bool ReadsOriginal);

/// What stands before a flag that the analyzer is to give its preprocessor.
constexpr const char *AnalyzerMacros = "-cpp-extra-args=";

/// For a program that has become one file.
void forgetAgreementOfFiles(Bug &B);

} // namespace pma

#endif
