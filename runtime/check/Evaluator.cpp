#include "runtime/check/Evaluator.h"
#include "runtime/support/Clock.h"
#include "llvm/ADT/STLExtras.h"
#include <unistd.h>

using namespace llvm;
using namespace pma;

static Ending compile(const Build &B, const std::string &Log, Executor Execute,
                      Precompiler &Headers, Expense &Spent) {
  std::vector<Subcommand> Steps = B.Quick.Steps;
  if (std::optional<Words> Command = Headers.commandFor(B, Execute))
    Steps = {Subcommand{std::move(*Command)}};
  else if (Steps.empty())
    Steps = {Subcommand{B.Command}};
  Ending End;
  for (const auto &[Command, ResidentAt] : Steps) {
    End = Execute({.Command = Command,
                   .Output = Log,
                   .Log = Log,
                   .Seconds = B.Seconds,
                   .ResidentAt = ResidentAt,
                   .StopAt = B.Quick.StopAt,
                   .MostSeconds = B.MostSeconds,
                   .MostBytes = B.MostBytes,
                   .Spent = &Spent});
    if (!End.succeeded())
      break;
  }
  return End;
}

static Observation observe(const Build &B, Executor Execute,
                           Precompiler &Headers) {
  std::string Log = B.Name + ".log", Output = B.Name + ".out";
  unlink(Log.c_str());
  Observation Seen;
  Seen.Compile = compile(B, Log, Execute, Headers, Seen.Spent);
  if (Seen.Compile.succeeded() && B.RunSeconds > 0) {
    unlink(Log.c_str());
    unlink(Output.c_str());
    Words Command = B.Launcher;
    Command.push_back("../" + B.Name);
    double Start = now();
    Seen.Run = Execute({.Command = Command,
                        .Output = Output,
                        .Log = Log,
                        .Seconds = B.RunSeconds,
                        .ProgramOf = &B});
    Seen.RunSeconds = now() - Start;
    Seen.Output = contentsOf(Output);
  }
  Seen.Log = contentsOf(Log);
  return Seen;
}

/// The build of \p C, with bounds that follow from what \p Reference took.
static Build inRatioTo(const Check &C, const Observation &Reference) {
  Build Raised = C.What;
  if (Raised.MostSeconds > 0)
    Raised.MostSeconds =
        std::max(Raised.MostSeconds, C.Ratio * Reference.Spent.CPUSeconds);
  if (Raised.MostBytes)
    Raised.MostBytes = std::max(
        Raised.MostBytes, uint64_t(C.Ratio * double(Reference.Spent.Bytes)));
  return Raised;
}

static bool hasOnlyAllowedErrors(const Check &C, StringRef Log) {
  if (!C.RefusesErrors)
    return true;
  const std::vector<StringRef> Errors = errorsIn(Log);
  return (!C.MostErrors || Errors.size() <= C.MostErrors) &&
         all_of(Errors, [&](StringRef Error) {
           return any_of(C.AllowedErrors,
                         [&](StringRef Text) { return Error.contains(Text); });
         });
}

bool pma::holds(const Check &C, const Observation &Seen,
                const Observation &Reference) {
  StringRef Log = Seen.Log;
  bool Prints =
      all_of(C.Texts, [&](StringRef Text) { return Log.contains(Text); });
  if (any_of(C.Forbidden, [&](StringRef Text) { return Log.contains(Text); }) ||
      !hasOnlyAllowedErrors(C, Log))
    return false;
  if (C.compares() && !Reference.hasExited())
    return false;
  switch (C.Wants) {
  case Expect::Compiles:
    return Seen.Compile.succeeded();
  case Expect::Crashes:
    // A script around the compiler passes a signal on as a status above 127.
    return !Seen.Compile.succeeded() && Prints &&
           (!C.Texts.empty() || Seen.Compile.How == Ending::Signalled ||
            Seen.Compile.Code >= 128 ||
            Log.contains("PLEASE submit a bug report"));
  case Expect::Prints:
    return Prints;
  case Expect::Hangs:
    return Seen.Compile.How == Ending::TimedOut;
  case Expect::UsesMemory:
    return Seen.Compile.How == Ending::OutOfMemory;
  case Expect::Emits:
    return Seen.Compile.succeeded() &&
           !instructionsIn(Log, C.Texts.front()).empty();
  case Expect::Omits:
    return Seen.Compile.succeeded() && !instructionsIn(Log).empty() &&
           instructionsIn(Log, C.Texts.front()).empty();
  case Expect::SameBehaviour:
    return Seen.behavesLike(Reference);
  case Expect::OtherOutput:
    return Seen.Run == Reference.Run && Seen.Output != Reference.Output;
  case Expect::OtherStatus:
    return Seen.hasExited() && Seen.Run != Reference.Run;
  case Expect::AbnormalEnd:
    return Seen.Run == C.Abnormal;
  }
  return false;
}

Evaluation pma::evaluate(ArrayRef<Check> Checks, Executor Execute,
                         Precompiler &Headers, Observation &Reference) {
  setenv("LC_ALL", "C", 1);
  setenv("LLVM_DISABLE_SYMBOLIZATION", "1", 1);
  Observation Seen;
  for (auto [Place, C] : enumerate(Checks)) {
    if (C.compares() && !Reference.Run) {
      Reference = observe(C.Reference, Execute, Headers);
      if (!Reference.hasExited())
        return {Place, Reference};
    }
    if (C.Ratio > 0) {
      Seen = observe(C.Reference, Execute, Headers);
      if (!Seen.Compile.succeeded())
        return {Place, Seen};
    }
    Seen = observe(C.Ratio > 0 ? inRatioTo(C, Seen) : C.What, Execute, Headers);
    if (!holds(C, Seen, Reference))
      return {Place, Seen};
    // The logs that stay are read for the place of the bug.
    if (C.Wants == Expect::Compiles)
      unlink((C.What.Name + ".log").c_str());
  }
  return {std::nullopt, Seen};
}
