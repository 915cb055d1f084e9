//===- FindGuards.cpp - Keeps the guards that hold on the original --------===//

#include "driver/bug/guards/Guards.h"
#include "driver/bug/steps/Shortcuts.h"
#include "driver/input/CompilerDefaults.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;
using builtin::When;

CompileCommand pma::commandLike(const Bug &B, StringRef Compiler,
                                const Words &Flags, bool KnownOnly) {
  // A word without a dash is an object file or a library.
  static const Regex Known(
      "^[^-]|^-(std=|x|l|L|Wl,|pthread|m[^l]|fwrapv|fno-strict-|ffp-|ffast-math"
      "|f(no-)?(common|(un)?signed-|short-|pack-struct|gnu89-inline))");
  // A guard has its own optimization, warnings, linker and sanitizers.
  static const Regex Replaced("^-(O|W[^lp]|W[lp][^,]|w$|g|pedantic|static|flto"
                              "|fuse-ld|f(no-)?sanitize)");
  CompileCommand Command{{Compiler.str()}, {}, {}, B.Names};
  copy_if(withStandard(B.reference()).Flags, std::back_inserter(Command.Flags),
          [&](const Words &Flag) {
            StringRef Name = Flag.front();
            return KnownOnly ? isDialectFlag(Name) ||
                                   isPreprocessorFlag(Name) || Known.match(Name)
                             : !Replaced.match(Name);
          });
  Command.Flags.push_back(Flags);
  return Command;
}

Words pma::installedClangs(const Bug &B) {
  Words Clangs = installedCompilers((B.Good ? *B.Good : B.Command).isCXX());
  erase_if(Clangs, std::not_fn(isClang));
  return Clangs;
}

static Error refuse(Bug &B, const Guard &By, builtin::Build Again) {
  Again.Command.emplace_back("-g");
  Again.Symbolizes = true;
  std::string Log = B.observe(Again).front().Seen.Log;
  return failure(
      "the original has undefined behaviour, so the builds may differ. Under " +
      By.Title + ", it reports:\n" + StringRef(Log).take_front(1500).rtrim());
}

/// Whether a sanitizer says that it cannot reserve its terabytes.
static bool isRefusedAddresses(StringRef Log) {
  static const Regex Complaint("failed to allocate|can ?not mmap|ulimit -v",
                               Regex::IgnoreCase);
  return Complaint.match(Log);
}

/// \p Run is that of the first choice, if there is one.
static Error adopt(Bug &B, const Guard &G, TestRun Run) {
  std::string Why = "no installed tool has it";
  for (auto [Place, Choice] :
       enumerate(ArrayRef(G.Choices).take_front(G.IsHopeless ? 0 : SIZE_MAX))) {
    if (Place > 0)
      Run = B.Box.evaluate(Choice, B.Files);
    if (Run.passed()) {
      builtin::Check &Kept = B.Guards.emplace_back(Choice);
      Kept.Cost = Run.Seconds;
      Kept.Runs = std::min(Kept.Runs, When::AtCheckpoints);
      return Error::success();
    }
    StringRef Log = Run.Seen.Log;
    if (Run.Seen.Run && !describeLimits().empty() && isRefusedAddresses(Log)) {
      Why = "it cannot start under the limit on memory that `ulimit` has set";
      break;
    }
    if (Run.Seen.Run &&
        any_of(G.Findings, [&](StringRef Text) { return Log.contains(Text); }))
      return refuse(B, G, Choice.What);
    if (Run.Seen.Run || !Choice.compares())
      Why = "the original does not pass it";
    else if (Place == 0)
      Why = "no installed compiler builds the original with it" +
            describeLimits();
    if (Run.Seen.Run && G.AsksOnce)
      break;
  }
  if (!G.Choices.empty() && G.Choices.front().Runs == When::OnceSmall)
    B.Waiting.emplace_back(G.Title, G.Choices.front());
  else
    B.leaveOut(G.Title + ": " + Why);
  return Error::success();
}

Error pma::adoptGuards(Bug &B, ArrayRef<Guard> Guards) {
  // The first choices usually work, so they are tried at once.
  std::vector<builtin::Check> Firsts;
  for (const Guard &G : Guards)
    if (G.canBeTried())
      Firsts.push_back(G.Choices.front());
  std::vector<TestRun> Runs = B.Box.evaluateAll(Firsts, B.Files);
  auto Next = Runs.begin();
  for (const Guard &G : Guards)
    if (Error Err = adopt(B, G, G.canBeTried() ? *Next++ : TestRun()))
      return Err;
  return Error::success();
}

/// Lets guards wait for a cheaper text, from the last one back, until the rest
/// can be tried within the time that set-up may take. The first, which can
/// refuse the original, never waits.
static void deferDearGuards(const Bug &B, MutableArrayRef<Guard> Guards) {
  constexpr double MostSeconds = 60, ShareOfRun = 0.25;
  // A guard takes about as long as both builds of the symptom do.
  const double Affordable =
      std::min(MostSeconds, ShareOfRun * (B.C.deadline() - now())) *
      B.Box.slots() / B.Seconds;
  for (auto [Place, G] : enumerate(Guards))
    if (Place > 0 && double(Place) >= Affordable && !B.C.Search.Deterministic) {
      G.IsHopeless = true;
      for (builtin::Check &Choice : G.Choices)
        Choice.Runs = When::OnceSmall;
    }
}

Error pma::findGuards(Bug &B) {
  std::vector<Guard> Guards;
  for (auto Add :
       {addSanitizers, addSecondOpinion, addConformance, addAgreementOfFiles})
    Add(B, Guards);
  addRules(B, Guards, /*ReadsOriginal=*/true);
  addAnalyzer(B, Guards);
  if (hasCheckpoints(B.C))
    deferDearGuards(B, Guards);
  if (Error Err = adoptGuards(B, Guards))
    return Err;
  // A build that is made anyway checks its compiler's warnings too.
  bool HasWarnings = false;
  for (builtin::Check &Check : B.Guards)
    if (Check.compares() && Check.Runs == When::WhileItRefuses) {
      std::string Compiler = Check.What.Command.front();
      append_range(Check.What.Command, warningsFor(B, Compiler));
      Check.Sentence.insert(Check.Sentence.size() - 1,
                            std::string(", and ") +
                                (isClang(Compiler) ? "Clang" : "GCC") +
                                " has no new warning of a dangerous kind");
      HasWarnings = true;
    }
  if (!HasWarnings) {
    CompileCommand Command =
        commandLike(B, B.Good->program(), warningsFor(B, B.Good->program()));
    Command.Action = {"-fsyntax-only"};
    B.Guards.push_back(
        {.What = {Command.words()},
         .Name = "has_no_new_warnings",
         .Sentence = "There is no new warning of a dangerous kind.",
         .Cost = B.Symptom.Cost});
  }
  return Error::success();
}
