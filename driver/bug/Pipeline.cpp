#include "driver/bug/Pipeline.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"

using namespace llvm;
using namespace pma;

namespace {

enum Modes : uint8_t { Crash = 1, WrongCode = 2, Both = 3 };
/// What becomes of a step that the deadline cuts short: the run fails, or the
/// report says so and has nothing of the step, or what it has found so far.
enum IfLate : uint8_t { Fail, Undo, Keep };

struct Step {
  Error (*Run)(Bug &);
  Modes For;
  IfLate Late;
  StringRef Doing;
  /// If given, --without can switch it off.
  std::optional<Extra> Part;
};

} // namespace

constexpr Step Steps[] = {
    {observeCrash, Crash, Fail, "running the command"},
    {dropLaunchers, Crash, Fail, "running the command"},
    {readBuilds, WrongCode, Fail},
    {nameFiles, Both, Fail},
    {limitMemory, Crash, Fail, "starting the compiler"},
    {replaceImportOfStd, Crash, Fail, "trying headers in place of a module"},
    {isolateCrash, Crash, Fail, "preprocessing"},
    {loadProgram, WrongCode, Fail, "preprocessing"},
    {compareBuilds, WrongCode, Fail, "comparing the two builds"},
    {limitMemory, WrongCode, Fail, "starting the compilers"},
    {lightenProgram, WrongCode, Undo, "leaving the library's output out"},
    {findValidator, Crash, Undo, "finding out whether the code is valid"},
    {guardFalseWarning, Crash, Undo, "asking others about the warning",
     Extra::CleanCode},
    {findGuards, WrongCode, Undo, "looking for undefined behaviour"},
    {claimFolder, Both, Fail, "checking the earlier result"},
    {reduceFiles, Both, Fail},
    {judgeResult, Crash, Undo, "finding out whether the result is valid"},
    {dropEmptySources, WrongCode, Fail},
    {observeBuilds, WrongCode, Undo,
     "recording the outputs, which the regression tests need"},
    {dropPrivateParts, Both, Keep,
     "dropping the settings, macros and paths that the bug does not need"},
    {askVersion, Both, Undo, "asking for the compiler's version"},
    {minimizeFlags, Crash, Keep, "minimizing the flags"},
    {quoteCrash, Crash, Undo, "recording the compiler's output"},
    {quoteBuilds, WrongCode, Fail},
    {listLeftovers, Both, Fail},
    {makeSelfChecking, WrongCode, Undo, "making the result check itself"},
    {tryLenientFlags, WrongCode, Undo,
     "trying -fno-strict-aliasing and -fwrapv"},
    {quoteStack, Crash, Undo, "recording the stack", Extra::Stack},
    {findGuiltyPass, Both, Undo, "finding the guilty pass", Extra::GuiltyPass},
    {survey, Both, Keep, "asking the other compilers", Extra::Survey},
    {makeIRReproducer, Both, Undo, "making the IR", Extra::IR},
    {makeBisectScript, Both, Fail, "", Extra::BisectScript},
    {writeScript, Both, Fail},
    {writeLit, Both, Fail},
    {writeDejaGnu, Both, Fail},
    {writeAttachments, Both, Fail},
    {writeMarkdown, Both, Fail}};

static Error take(const Step &Next, Bug &B) {
  Finding Before = Next.Late == Undo ? B : Finding();
  B.Box.Deadline = B.C.lastDeadline();
  Error Err = Next.Run(B);
  if (!std::exchange(B.Box.HasStoppedRun, false))
    return B.Box.explain(std::move(Err));
  consumeError(std::move(Err));
  if (Next.Late == Fail)
    return failure("the time limit came while " + Next.Doing +
                   ", before there was a result; raise --time-limit");
  if (Next.Late == Undo)
    static_cast<Finding &>(B) = std::move(Before);
  B.Unfinished.push_back(Next.Doing.str());
  B.notice("the time limit left no time for " + Next.Doing);
  return B.Box.explain();
}

Expected<Finding> pma::reduceBug(const Config &Given) {
  Config C = Given;
  if (Error Err = C.SaveCase ? saveCase(C) : Error::success())
    return Err;
  if (C.SaveCase && !C.ReduceSaved)
    return Finding();
  Bug B(C);
  for (const Step &Next : Steps) {
    if (Next.For & (C.What == Config::Crash ? Crash : WrongCode) &&
        (!Next.Part || C.wants(*Next.Part)))
      if (Error Err = take(Next, B))
        return Err;
    if (interruptingSignal())
      return Finding();
  }
  return std::move(B);
}

std::string pma::guiltyPassOfOriginal(const Config &C) {
  Bug B(C);
  B.Box.Deadline = C.lastDeadline();
  for (auto Run : {readBuilds, nameFiles, loadProgram, compareBuilds,
                   askVersion, findGuiltyPass})
    if (errorToBool(Run(B)) || B.Box.HasStoppedRun)
      return "";
  return B.Guilty.Name;
}
