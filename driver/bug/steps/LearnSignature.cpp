//===- LearnSignature.cpp - What a crash prints each time -----------------===//

#include "driver/bug/steps/Observe.h"
#include "runtime/recipe/Stack.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "llvm/ADT/StringExtras.h"
#include <csignal>

using namespace llvm;
using namespace pma;

static Signature crashOf(const Observation &Seen) {
  return Seen.Compile.succeeded() ? Signature() : signatureOf(Seen.Log);
}

static bool hasCrashed(const Observation &Seen) {
  return Seen.Compile.How == Ending::Signalled || !crashOf(Seen).empty();
}

/// Whether a limit that `ulimit` has set made the compiler fail.
static bool isAtLimit(const Observation &Seen) {
  return !describeLimits().empty() &&
         (showsLackOfMemory(Seen.Log) ||
          Seen.Compile == Ending{Ending::Signalled, SIGXFSZ} ||
          StringRef(Seen.Log).contains("File size limit exceeded"));
}

/// The pieces of \p First's signature that \p Second prints too, or nothing if
/// that is no such crash.
static std::optional<Signature> sharedBy(const Observation &First,
                                         const Observation &Second) {
  const Signature Pieces = crashOf(First);
  Signature Shared;
  copy_if(Pieces, std::back_inserter(Shared), [&](StringRef Piece) {
    return StringRef(Second.Log).contains(Piece);
  });
  // A stack overflow ends in any function that its cycle calls.
  if (Words Cycle = cycleOf(framesOf(First.Log));
      Shared != Pieces && !Cycle.empty() && shows(Second.Log, Cycle))
    return Signature(ArrayRef(Cycle).take_front(2));
  if (!hasCrashed(Second) || Shared.empty() != Pieces.empty())
    return std::nullopt;
  return Shared;
}

static std::vector<Observation> repeat(Bug &B, const CompileCommand &Command,
                                       size_t Times) {
  std::vector<Observation> Seen;
  for (const TestRun &Run : B.observe(std::vector(Times, compileOf(Command))))
    Seen.push_back(Run.Seen);
  return Seen;
}

static Error explainNoCrash(const Observation &Seen) {
  // The status is that of a launcher which finds no compiler.
  if (Seen.Compile.How == Ending::NotStarted ||
      Seen.Compile == Ending{Ending::Exited, 127})
    return failure("cannot run the compiler: " + StringRef(Seen.Log).trim());
  return failure(
      "the command does not crash: " + describe(Seen.Compile, Seen.Log) +
      (Seen.Compile.How == Ending::TimedOut
           ? "\nnote: use --hang for a compiler that hangs"
       : StringRef(Seen.Log).contains("Unknown command line argument")
           ? "\nnote: a program that takes neither a compiler's flags nor "
             "`FILE -- FLAGS` needs a test script"
       : Seen.Compile.succeeded() || Seen.Compile.How == Ending::OutOfMemory
           ? ""
           : "\nnote: use --match to reduce towards a message"));
}

/// Makes the command the first of \p Choices that crashes twice as \p First
/// has, and returns what it printed.
static std::optional<Observation> findForm(Bug &B, const Observation &First,
                                           ArrayRef<CompileCommand> Choices) {
  auto IsAlike = [&](const Observation &Seen) { return sharedBy(First, Seen); };
  for (const CompileCommand &Choice : Choices)
    if (std::vector<Observation> Seen = repeat(B, Choice, 2);
        all_of(Seen, IsAlike)) {
      B.Command = Choice;
      return Seen.front();
    }
  return std::nullopt;
}

static void setCrash(Bug &B, const Observation &Seen, const Signature &Pieces) {
  B.Symptom = Check::that(Expect::Crashes, compileOf(B.Command), Pieces);
  // A pass may also give up with a message, which is another bug.
  if (!Pieces.empty() && namesBackEnd(Pieces.front()) &&
      Pieces.front().starts_with("Running"))
    B.Symptom.Forbidden = {"error in backend: ", "LLVM ERROR: "};
  B.IsInBackEnd = namesBackEnd(Seen.Log);
  B.Output = Seen.Log;
}

/// Where two runs may mislead, puts in their place two that further runs bear
/// out. A crash that reads stray memory fails to show once in a while, or ends
/// elsewhere. And two overflows of the stack may have ended alike by chance.
static void lookAgain(Bug &B, Observation &First, Observation &Second) {
  constexpr size_t Repeats = 6;
  const bool IsFlaky = !sharedBy(First, Second);
  if (!IsFlaky && cycleOf(framesOf(First.Log)).empty())
    return;
  const std::vector<Observation> More = repeat(B, B.Command, Repeats);
  auto IsBorneOut = [&](const Observation &Run) {
    return hasCrashed(Run) && all_of(More, [&](const Observation &Seen) {
             return sharedBy(Run, Seen);
           });
  };
  if (!IsBorneOut(First) && IsBorneOut(Second))
    std::swap(First, Second);
  if (!IsBorneOut(First))
    return;
  if (IsFlaky)
    B.notice(Twine("the command once ") +
             (hasCrashed(Second) ? "crashed elsewhere" : "did not fail") +
             ", so the crash is a little flaky");
  auto Odd = find_if(More, [&](const Observation &Seen) {
    return !shows(Seen.Log, crashOf(First));
  });
  if (Odd != More.end() || IsFlaky)
    Second = Odd != More.end() ? *Odd : More.front();
}

Error pma::learnSignature(Bug &B, const Forms &F) {
  // Two compiles at once tell as much, and take no longer, than one.
  std::vector<TestRun> Runs =
      B.observe({compileOf(F.AsGiven), compileOf(B.Command)});
  Observation First = Runs[0].Seen, Second = Runs[1].Seen;
  B.HasSucceeded = First.Compile.succeeded();
  if (!hasCrashed(First) && !hasCrashed(Second))
    return explainNoCrash(First);
  if (isAtLimit(First) || isAtLimit(Second))
    return failure(
        "the compiler runs into a limit, which is no bug of its own: " +
        describe(First.Compile, First.Log));
  B.HasCrashed = true;
  if (!hasCrashed(First)) {
    std::swap(First, Second);
    // Its own folder may be gone, or the link may fail that we leave out.
    if (!Second.Compile.succeeded())
      Second = repeat(B, B.Command, 1).front();
  } else if (!sharedBy(First, Second)) {
    // If it is the plainest form again that crashes, that is mere chance.
    const Words Plainest = B.Command.words();
    if (std::optional<Observation> Seen = findForm(B, First, F.Choices);
        Seen && B.Command.words() != Plainest)
      Second = *Seen;
  }
  lookAgain(B, First, Second);
  std::optional<Signature> Shared = sharedBy(First, Second);
  if (!Shared)
    return failure("the crash is flaky. The first run showed '" +
                   join(crashOf(First), "', '") + "'; on the second, " +
                   describe(Second.Compile, Second.Log));
  setCrash(B, First, *Shared);
  if (Shared->size() == 1 &&
      StringRef(Shared->front()).ends_with("Segmentation fault"))
    B.notice("the compiler names no function, so its crash cannot be told from "
             "another segmentation fault; a build with symbols would");
  return Error::success();
}

void pma::lookForCrash(Bug &B, const Forms &F) {
  B.HasCrashed = hasCrashed(repeat(B, F.AsGiven, 1).front());
}
