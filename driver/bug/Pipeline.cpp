#include "driver/bug/Pipeline.h"
#include "driver/output/Console.h"
#include "runtime/recipe/Recipe.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"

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
};

} // namespace

constexpr Step Steps[] = {
    {observeCrash, Crash, Fail, "running the command"},
    {readBuilds, WrongCode, Fail},
    {nameFiles, Both, Fail},
    {isolateCrash, Crash, Fail, "preprocessing"},
    {loadProgram, WrongCode, Fail, "preprocessing"},
    {compareBuilds, WrongCode, Fail, "comparing the two builds"},
    {findValidator, Crash, Undo, "finding out whether the code is valid"},
    {findGuards, WrongCode, Undo, "looking for undefined behaviour"},
    {reduceFiles, Both, Fail},
    {dropEmptySources, WrongCode, Fail},
    {askVersion, Both, Undo, "asking for the compiler's version"},
    {minimizeFlags, Crash, Keep, "minimizing the flags"},
    {quoteCrash, Crash, Undo, "recording the compiler's output"},
    {quoteBuilds, WrongCode, Undo,
     "recording the outputs, which the regression tests need"},
    {makeSelfChecking, WrongCode, Undo, "making the result check itself"},
    {tryLenientFlags, WrongCode, Undo,
     "trying -fno-strict-aliasing and -fwrapv"},
    {survey, Both, Keep, "asking the other compilers"},
    {writeScript, Both, Fail},
    {writeLit, Both, Fail},
    {writeDejaGnu, Both, Fail},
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

/// For pma-cc: stores the case as a reproducer in a new folder below -o, and
/// makes \p C the run that reduces it.
static Error saveCase(Config &C) {
  Bug B(C);
  // pma-cc asks about every compile that fails, and most are mere errors.
  if (errorToBool(observeCrash(B))) {
    C.ReduceSaved = false;
    return Error::success();
  }
  SmallString<128> Path;
  std::error_code Failed = sys::fs::create_directories(C.OutputFolder);
  SmallString<128> Prefix(C.OutputFolder + "/crash");
  if (Failed || (Failed = sys::fs::make_absolute(Prefix)) ||
      (Failed = sys::fs::createUniqueDirectory(Prefix, Path)))
    return failure("cannot make a folder in '" + C.OutputFolder + "'", Failed);
  C.OutputFolder = Path.str();
  if (Error Err = nameFiles(B))
    return Err;
  for (std::string &Name : B.Names)
    Name.replace(0, strlen("reduced"), "source");
  if (Error Err = B.Box.explain(isolateCrash(B)))
    return Err;
  for (auto [I, Name] : enumerate(B.Names))
    if (Error Err = B.write(Name, B.Files.file(I)))
      return Err;
  C.Files = {B.pathOf("crash.sh")};
  if (Error Err = B.write(
          "crash.sh",
          formatv("#!/bin/sh\n# {0}.\ncd \"$(dirname \"$0\")\" || exit\n{1}\n",
                  GeneratedMark, quoteAll(B.Command.words()))
              .str()))
    return Err;
  Words Next{sys::fs::getMainExecutable("pma-reduce", nullptr),
             "--crash",
             "-o",
             C.OutputFolder,
             "--",
             C.Files.front()};
  errs() << "pma-cc: the compiler crashed. To reduce the saved case, run:\n  " +
                printable(quoteAll(Next)) + "\n";
  return Error::success();
}

Expected<Finding> pma::reduceBug(const Config &Given) {
  Config C = Given;
  if (Error Err = C.SaveCase ? saveCase(C) : Error::success())
    return Err;
  if (C.SaveCase && !C.ReduceSaved)
    return Finding();
  Bug B(C);
  for (const Step &Next : Steps) {
    if (Next.For & (C.What == Config::Crash ? Crash : WrongCode))
      if (Error Err = take(Next, B))
        return Err;
    if (interruptingSignal())
      return Finding();
  }
  return std::move(B);
}
