//===- Steps.h - The steps from a command to a report -----------*- C++ -*-===//
//
// Each step adds to a Finding. A kind of bug lists those that it takes before
// and after the search, and Pipeline.cpp has those that all kinds take.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BUG_STEPS_H
#define PMA_DRIVER_BUG_STEPS_H

#include "driver/bug/Bug.h"

namespace pma {

struct Step {
  /// What becomes of a step that the deadline cuts short: the run fails, or the
  /// report says so and has nothing of the step, or what it has found so far.
  enum IfLate : uint8_t { Fail, Undo, Keep };

  llvm::Error (*Run)(Bug &);
  IfLate Late = Fail;
  /// For a sentence such as "there was no time for DOING".
  llvm::StringRef Doing;
  /// If given, --without can switch it off.
  std::optional<Extra> Part;
};

llvm::Error dropSpareSources(Bug &B), dropLaunchers(Bug &B), readBuilds(Bug &B),
    nameFiles(Bug &B), askVersion(Bug &B), limitMemory(Bug &B),
    replaceImportOfStd(Bug &B), nameToolSettings(Bug &B),
    isolateCompile(Bug &B), narrowToolChecks(Bug &B), loadProgram(Bug &B),
    embedInputs(Bug &B), observeGoodBuild(Bug &B), compareBuilds(Bug &B),
    lightenProgram(Bug &B), findValidator(Bug &B), guardCleanCode(Bug &B),
    claimFolder(Bug &B), reduceFiles(Bug &B), judgeValidity(Bug &B),
    hearGuards(Bug &B), dropEmptySources(Bug &B), observeBuilds(Bug &B),
    dropPrivateParts(Bug &B), minimizeFlags(Bug &B), quoteOutput(Bug &B),
    quoteBuilds(Bug &B), listLeftovers(Bug &B), makeSelfChecking(Bug &B),
    tryLenientFlags(Bug &B), quoteStack(Bug &B), findGuiltyPass(Bug &B),
    survey(Bug &B), makeIRReproducer(Bug &B), quoteIR(Bug &B),
    reachVerdict(Bug &B), makeBisectScript(Bug &B), writeScript(Bug &B),
    writeLit(Bug &B), writeDejaGnu(Bug &B), makePlainReport(Bug &B),
    writeAttachments(Bug &B), writeMarkdown(Bug &B);

/// The steps that several kinds of bug take.
namespace step {
constexpr Step DropSpareSources{dropSpareSources, Step::Fail,
                                "running the command"},
    DropLaunchers{dropLaunchers, Step::Fail, "running the command"},
    NameFiles{nameFiles},
    AskVersion{askVersion, Step::Undo, "asking for the compiler's version"},
    LimitMemory{limitMemory, Step::Fail, "starting the compiler"},
    ReplaceImportOfStd{replaceImportOfStd, Step::Fail,
                       "trying headers in place of a module"},
    NameToolSettings{nameToolSettings, Step::Fail, "running the command"},
    IsolateCompile{isolateCompile, Step::Fail, "preprocessing"},
    NarrowToolChecks{narrowToolChecks, Step::Keep, "finding the guilty check"},
    FindValidator{findValidator, Step::Undo,
                  "finding out whether the code is valid"},
    GuardCleanCode{guardCleanCode, Step::Undo,
                   "finding out whether the code is clean", Extra::CleanCode},
    JudgeValidity{judgeValidity, Step::Undo,
                  "finding out whether the result is valid"},
    HearGuards{hearGuards, Step::Undo, "putting the result to every guard"},
    DropPrivateParts{
        dropPrivateParts, Step::Keep,
        "dropping the settings, macros and paths that the bug does not need"},
    MinimizeFlags{minimizeFlags, Step::Keep, "minimizing the flags"},
    QuoteOutput{quoteOutput, Step::Undo, "recording the compiler's output"},
    QuoteStack{quoteStack, Step::Undo, "recording the stack", Extra::Stack},
    FindGuiltyPass{findGuiltyPass, Step::Undo, "finding the guilty pass",
                   Extra::GuiltyPass},
    Survey{survey, Step::Keep, "asking the other compilers", Extra::Survey};
} // namespace step

} // namespace pma

#endif
