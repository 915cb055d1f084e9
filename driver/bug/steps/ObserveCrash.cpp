//===- ObserveCrash.cpp - Runs the command to learn its symptom -----------===//
//
// The command as it was given, in its own folder, tells what the bug is. The
// reduction then uses the simplest form of it that shows the same.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/steps/Forms.h"
#include "driver/support/Files.h"
#include "runtime/recipe/Stack.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"
#include <csignal>

using namespace llvm;
using namespace pma;
using builtin::Ending, builtin::Expect, builtin::Observation;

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
  B.Symptom =
      builtin::Check::that(Expect::Crashes, compileOf(B.Command), Pieces);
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

static Error learnSignature(Bug &B, const Forms &F) {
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

/// \p Pasted as our runs print it: they are in the C locale, where GCC's quotes
/// are ASCII, and the place in the source is going to change.
static std::string inOurSpelling(StringRef Pasted) {
  static const Regex Place("^[^ ]+:[0-9]+(:[0-9]+)?: +(.)");
  std::string Text = Place.sub("\\2", Pasted);
  for (StringRef Quote : {"\u2018", "\u2019"})
    Text = join(to_vector(split(Text, Quote)), "'");
  return Text;
}

/// For a symptom that the user has named.
static Error confirm(Bug &B, const Forms &F) {
  bool Hangs = B.C.HangSeconds > 0;
  std::string Match = B.C.Match.value_or("");
  Observation First;
  for (auto [Place, Choice] : enumerate(F.Choices)) {
    B.Command = Choice;
    B.Symptom = builtin::Check::that(Hangs ? Expect::Hangs : Expect::Prints,
                                     compileOf(Choice));
    B.Symptom.What.Seconds = B.C.HangSeconds;
    TestRun Run = B.Box.evaluate(B.Symptom, B.Files);
    B.Output = Run.Seen.Log;
    if (Hangs && Run.passed())
      return Error::success();
    for (const std::string &Text : {inOurSpelling(Match), Match})
      if (!Hangs && shows(B.Output, {Text})) {
        B.Match = Text;
        B.Symptom.Texts = {Text};
        return Error::success();
      }
    if (Place == 0)
      First = Run.Seen;
  }
  return failure("the command does not " +
                 (Hangs ? "hang" : "print '" + Match + "'") + ": " +
                 describe(First.Compile, First.Log));
}

static Error observe(Bug &B, const GivenCommand &Given) {
  Expected<Forms> F = formsOf(B, Given);
  if (!F)
    return F.takeError();
  B.Command = F->Choices.front();
  if (B.Command.Sources.empty()) {
    // pma-cc is to tell of a crash even so, such as that of a linker.
    if (B.C.SaveCase && any_of(F->AsGiven.Flags, [](const Words &Flag) {
          return !Flag.front().starts_with("-");
        }))
      B.HasCrashed = hasCrashed(repeat(B, F->AsGiven, 1).front());
    return failure("the command names no C or C++ source file");
  }
  if (Error Err = checkInputs(B.Command.Sources))
    return Err;
  // The file that holds the standard input is private in any case.
  if (!B.Input)
    for_each(B.Command.Sources, keepAsPrivateAs);
  if (Error Err = B.C.HangSeconds > 0 || B.C.Match ? confirm(B, *F)
                                                   : learnSignature(B, *F))
    return Err;
  if (B.Command.Compiler != Given.Portable.Compiler &&
      B.Command.Compiler == F->AsGiven.Compiler)
    B.notice("the bug shows only when the compiler runs in '" + Given.Folder +
             "', so the test runs it there");
  return Error::success();
}

Error pma::observeCrash(Bug &B) {
  Expected<std::vector<GivenCommand>> Commands = readCommands(B.C.Files);
  if (!Commands)
    return Commands.takeError();
  Words Reasons;
  for (const GivenCommand &Given : *Commands) {
    Error Err = observe(B, Given);
    if (!Err)
      break;
    Reasons.push_back(toString(std::move(Err)));
  }
  if (Reasons.size() == Commands->size())
    return B.Box.explain(failure(
        (Reasons.size() > 1 ? "none of the source's " + utostr(Reasons.size()) +
                                  " entries shows a bug. Of the first: "
                            : "") +
        Reasons.front()));
  // One source may be enough.
  for (const std::string &Source : Words(B.Command.Sources)) {
    CompileCommand Alone = B.Command;
    Alone.Sources = {Source};
    if (B.Command.Sources.size() > 1)
      B.adoptIfItShows(Alone);
  }
  return B.Box.explain();
}
