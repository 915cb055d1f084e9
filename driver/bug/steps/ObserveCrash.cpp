//===- ObserveCrash.cpp - Runs the command to learn its symptom -----------===//

#include "driver/bug/Bug.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;
using builtin::Ending, builtin::Expect;

/// Two runs of the command, first one that fails.
static std::vector<TestRun> runTwice(Bug &B) {
  // Two compiles at once tell as much, and take no longer, than one.
  std::vector<TestRun> Runs = B.observe(std::vector(2, compileOf(B.Command)));
  if (Runs.front().passed())
    std::swap(Runs.front(), Runs.back());
  if (Runs.front().passed() || !Runs.back().passed())
    return Runs;
  // A crash that reads stray memory fails to show once in a while.
  constexpr size_t Repeats = 6;
  std::vector<TestRun> More =
      B.observe(std::vector(Repeats, compileOf(B.Command)));
  if (any_of(More, std::mem_fn(&TestRun::passed)))
    return Runs;
  B.notice("the command once did not fail, so the crash is a little flaky");
  return {Runs.front(), More.front()};
}

/// Keeps the pieces that two runs share: a stack overflow ends in any frame.
static Error learnSignature(Bug &B) {
  std::vector<TestRun> Runs = runTwice(B);
  const builtin::Observation &First = Runs.front().Seen,
                             &Second = Runs.back().Seen;
  // The status is that of a launcher which finds no compiler.
  if (First.Compile.How == Ending::NotStarted ||
      First.Compile == Ending{Ending::Exited, 127})
    return failure("cannot run the compiler: " + StringRef(First.Log).trim());
  Signature Pieces =
      First.Compile.succeeded() ? Signature() : signatureOf(First.Log);
  if (Pieces.empty() && First.Compile.How != Ending::Signalled)
    return failure(
        "the command does not crash: " + describe(First.Compile, First.Log) +
        (First.Compile.How == Ending::TimedOut
             ? "\nnote: use --hang for a compiler that hangs"
         : First.Compile.succeeded()
             ? ""
             : "\nnote: use --match to reduce towards a message"));
  Signature Shared;
  copy_if(Pieces, std::back_inserter(Shared), [&](StringRef Piece) {
    return StringRef(Second.Log).contains(Piece);
  });
  if (Second.Compile.succeeded() || Shared.empty() != Pieces.empty())
    return failure("the crash is flaky. The first run showed '" +
                   join(Pieces, "', '") + "'; on the second, " +
                   describe(Second.Compile, Second.Log));
  B.Symptom =
      builtin::Check::that(Expect::Crashes, compileOf(B.Command), Shared);
  B.IsInBackEnd = namesBackEnd(First.Log);
  return Error::success();
}

/// For a symptom that the user has named.
static Error confirm(Bug &B) {
  bool Hangs = B.C.HangSeconds > 0;
  B.Symptom = builtin::Check::that(Hangs ? Expect::Hangs : Expect::Prints,
                                   compileOf(B.Command),
                                   Hangs ? Words() : Words{*B.C.Match});
  B.Symptom.What.Seconds = B.C.HangSeconds;
  TestRun Run = B.Box.evaluate(B.Symptom, B.Files);
  if (Run.passed())
    return Error::success();
  return failure("the command does not " +
                 (Hangs ? "hang" : "print '" + *B.C.Match + "'") + ": " +
                 describe(Run.Seen.Compile, Run.Seen.Log));
}

Error pma::observeCrash(Bug &B) {
  CompileCommand &Command = B.Command;
  if (Error Err = readCommand(B.C.Files).moveInto(Command))
    return Err;
  if (Command.Sources.empty())
    return failure("the command names no C or C++ source file");
  for (const std::string &Source : Command.Sources)
    if (Expected<std::string> Text = readFile(Source); !Text)
      return Text.takeError();
  // Several sources are linked, since the crash may come only then.
  Command.Action =
      Command.isCC1() ? Words{"-o", "/dev/null"}
      : Command.Sources.size() > 1 ||
              any_of(Command.flagWords(),
                     [](StringRef Flag) { return Flag.starts_with("-flto"); })
          ? Finding::LinkAction
          : Words{"-c", "-o", "/dev/null"};
  if (Error Err =
          B.C.HangSeconds > 0 || B.C.Match ? confirm(B) : learnSignature(B))
    return B.Box.explain(std::move(Err));
  // One source may be enough.
  for (const std::string &Source : Words(Command.Sources)) {
    CompileCommand Alone = Command;
    Alone.Sources = {Source};
    if (Command.Sources.size() > 1)
      B.adoptIfItShows(Alone);
  }
  return B.Box.explain();
}
