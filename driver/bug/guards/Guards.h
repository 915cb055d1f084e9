//===- Guards.h - Checks that keep a candidate a fair example ---*- C++ -*-===//
//
// Two builds of a program with undefined behaviour may differ and both be
// right, and a warning about faulty code is no bug. So candidates must get past
// each guard from the first text on which it holds, and every guard judges the
// result.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BUG_GUARDS_GUARDS_H
#define PMA_DRIVER_BUG_GUARDS_GUARDS_H

#include "driver/bug/Bug.h"

namespace pma {

/// Puts in force the first choice of each guard that holds on the original. The
/// others wait.
llvm::Error adoptGuards(Bug &B, llvm::ArrayRef<Guard> Guards);
/// The same for all guards against undefined behaviour in a program that runs.
llvm::Error guardProgram(Bug &B);

/// \p Compiler with \p Flags, and those of the validator or else the good or
/// failing command that bear on the target, the ABI or the language. With \p
/// KnownOnly, just those that GCC and Clang both take.
CompileCommand commandLike(const Bug &B, llvm::StringRef Compiler,
                           const Words &Flags, bool KnownOnly = true);
/// A check called \p Name, in which our parser reads the files in the given
/// \p Mode, as the validator or else the good or failing command does.
Check checkByParser(const Bug &B, llvm::StringRef Mode,
                    const std::string &Name);
/// Whether \p Guard only asks that the code compiles, as the search's own
/// parser does.
bool judgesValidity(const Check &Guard);
/// Whether the slower guards should wait for a smaller text than \p Files. One
/// that still includes a library takes as long as a large one.
bool isLarge(const Program &Files);
/// Those of the installed compilers that are Clangs, the newest first.
Words installedClangs(const Bug &B);

/// Flags that refuse the kinds of dangerous warning that the original lacks.
Words warningsFor(Bug &B, llvm::StringRef Compiler);
/// That \p Validator accepts the code. Its log lists the warnings that matter.
Check listingWarnings(const Bug &B, CompileCommand Validator);
/// The same, and that it has no such warning beyond those of \p Listing.
Check refusingNewWarnings(const Bug &B, CompileCommand Validator,
                          const TestRun &Listing);
/// A guard that allows none of the warnings that mostly mean undefined
/// behaviour, whatever the original has. If the program is never run, no
/// sanitizer sees it, so even a variable that only may be unset counts.
Guard cleanCodeGuard(const Bug &B, bool IsRun);
/// A guard that Clang's static analyzer prints none of \p Findings.
Guard clangAnalyzerGuard(Bug &B, const Words &Findings);
/// A guard that \p Compiler accepts the code with -pedantic-errors too.
Guard pedanticGuard(const Bug &B, CompileCommand Compiler);
/// Matches a warning that a flag has made an error.
constexpr const char *WarningAsError = "error: .*\\[-W";
/// The name of the warning that \p Line of a compiler's output is, if any.
std::string warningOf(llvm::StringRef Line);

/// Makes \p Check fail on an error that is worded as none of \p Log is.
void refuseNewErrors(Check &Check, llvm::StringRef Log);
/// The parts of the error \p Message that stay the same as the code shrinks.
Words wordingOf(llvm::StringRef Message);
/// Whether \p Log says that the linker has failed.
bool showsLinkError(llvm::StringRef Log);
/// A regular expression that matches any of \p Texts.
std::string anyOf(const Words &Texts);

// Each adds its guards to the list.
void addSanitizers(Bug &B, std::vector<Guard> &Guards),
    addSecondOpinion(Bug &B, std::vector<Guard> &Guards),
    addConformance(Bug &B, std::vector<Guard> &Guards),
    addAgreementOfFiles(Bug &B, std::vector<Guard> &Guards),
    addAnalyzer(Bug &B, std::vector<Guard> &Guards);
/// With \p ReadsOriginal, the rules that the original keeps hold at once, even
/// if it breaks others.
void addRules(Bug &B, std::vector<Guard> &Guards, bool ReadsOriginal);

/// What stands before a flag that the analyzer is to give its preprocessor.
constexpr const char *AnalyzerMacros = "-cpp-extra-args=";

/// For a program that has become one file.
void forgetAgreementOfFiles(Bug &B);

} // namespace pma

#endif
