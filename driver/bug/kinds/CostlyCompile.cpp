//===- CostlyCompile.cpp - A compile that is slow, or hungry --------------===//
//
// --hang and --uses-memory. A compile is stopped at its bound, so each test
// that passes takes that much. Only the result's compile is let run on.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Kind.h"
#include "driver/bug/steps/Observe.h"
#include "driver/bug/steps/SlowPass.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

constexpr uint64_t Megabyte = 1 << 20;

static bool isAboutMemory(const Finding &F) {
  return F.Symptom.Wants == Expect::UsesMemory;
}

/// What the symptom asks for, in seconds or in bytes.
static double boundOf(const Build &What) {
  return std::max({What.Seconds, What.MostSeconds, double(What.MostBytes)});
}

static void scaleBound(Build &What, double Factor) {
  What.Seconds *= Factor;
  What.MostSeconds *= Factor;
  What.MostBytes = uint64_t(double(What.MostBytes) * Factor);
}

/// \p Spent in the same unit.
static double amountOf(const Finding &F, const Expense &Spent) {
  return isAboutMemory(F) ? double(Spent.Bytes) : Spent.seconds();
}

static std::string describeExpense(const Expense &Spent) {
  return formatv("{0:f2} s of CPU time and {1} MB", Spent.CPUSeconds,
                 Spent.Bytes / Megabyte);
}

static Error learnExpense(Bug &B, const Forms &F) {
  Observation First;
  for (auto [Place, Choice] : enumerate(F.Choices)) {
    B.Command = Choice;
    B.Symptom =
        Check::that(B.C.HungryBytes ? Expect::UsesMemory : Expect::Hangs,
                    compileOf(Choice));
    Build &What = B.Symptom.What;
    What.MostSeconds = B.C.HangSeconds;
    What.MostBytes = B.C.HungryBytes;
    const TestRun Run = B.Box.evaluate(B.Symptom, B.Files);
    B.Output = Run.Seen.Log;
    // test.sh can tell a compiler that sleeps only by the clock.
    if (Run.Seen.Spent.IdleSeconds > Run.Seen.Spent.CPUSeconds)
      std::swap(What.Seconds, What.MostSeconds);
    if (Run.passed())
      return Error::success();
    if (Place == 0)
      First = Run.Seen;
  }
  return failure("the command does not " +
                 Twine(B.C.HungryBytes ? "use that much memory" : "hang") +
                 ". After " + describeExpense(First.Spent) + ", " +
                 describe(First.Compile, First.Log));
}

/// From now on the bound follows what the good command takes. So it falls with
/// the size of the text, and code that is dear for every compiler is refused.
static Error boundByRatio(Bug &B) {
  // A small compile's figures are mostly noise, which a ratio multiplies.
  constexpr double LeastRatio = 2, MostRatio = 10, FloorSeconds = 1,
                   FloorBytes = 500 * Megabyte;
  if (!B.Good)
    return Error::success();
  Check &Symptom = B.Symptom;
  CompileCommand Good = *B.Good;
  if (!B.Command.isCC1() && !B.Command.isTool())
    Good.Action = B.Command.Action;
  Symptom.Reference = Symptom.What;
  Symptom.Reference.Command = compileOf(Good).Command;
  Symptom.Reference.Name = "good";
  const Observation Seen = B.observe(Symptom.Reference).front().Seen;
  if (!Seen.Compile.succeeded())
    return failure("--good takes as much, so this is probably no compiler bug; "
                   "leave it out to reduce the code anyway");
  // A compile that sleeps takes no time that could be compared.
  if (Symptom.What.Seconds > 0)
    return Error::success();
  const double Bound = boundOf(Symptom.What);
  Symptom.Ratio =
      std::clamp(Bound / amountOf(B, Seen.Spent), LeastRatio, MostRatio);
  scaleBound(
      Symptom.What,
      std::min(1.0, (isAboutMemory(B) ? FloorBytes : FloorSeconds) / Bound));
  Symptom.Sentence =
      "The compiler takes several times as much as the good one.";
  const TestRun Run = B.Box.evaluate(Symptom, B.Files);
  if (!Run.passed())
    return failure("the command takes less than twice as much as --good, which "
                   "takes " +
                   describeExpense(Seen.Spent));
  B.Seconds = Run.Seconds;
  return Error::success();
}

/// A result often takes just enough, and would fail its test on a quicker run.
static Error leaveMargin(Bug &B) {
  constexpr double Margin = 0.75;
  scaleBound(B.Symptom.What, Margin);
  B.Symptom.Ratio *= Margin;
  return Error::success();
}

/// The symptom's build, which may go on for far longer.
static Build runningOn(const Bug &B, const CompileCommand &Command) {
  constexpr double LeastSeconds = 5, Slack = 10, MostFurther = 60, Hunger = 4;
  const double Seconds = isAboutMemory(B) ? B.Seconds : boundOf(B.Symptom.What);
  Build Longer = compileOf(Command);
  Longer.MostSeconds =
      std::min(std::clamp(Slack * Seconds, LeastSeconds,
                          std::max(LeastSeconds, Seconds + MostFurther)),
               std::max(Seconds, (B.Box.Deadline - now()) / 2));
  Longer.MostBytes = uint64_t(Hunger * double(B.Symptom.What.MostBytes));
  return Longer;
}

static std::string describeCompile(const Observation &Seen) {
  const Expense &Spent = Seen.Spent;
  const bool HasEnded = Seen.Compile.How == Ending::Exited ||
                        Seen.Compile.How == Ending::Signalled;
  return (HasEnded ? "It ends after " : "It had not ended after ") +
         describeExpense(Spent) +
         (Spent.IdleSeconds > Spent.CPUSeconds
              ? formatv(", and {0:f1} s asleep.", Spent.IdleSeconds).str()
              : ".");
}

/// Lets the compile run on, to say what it really takes.
static Error measureExpense(Bug &B) {
  const TestRun Run = B.observe(runningOn(B, B.Command)).front();
  B.Wrong = Run.Seen;
  if (Run.How != TestRun::Exited && Run.How != TestRun::OutOfMemory)
    B.Reproduction = {Probe::CannotTell, "The result's compile", "times out"};
  else if (Run.Seen.Compile.succeeded() &&
           amountOf(B, Run.Seen.Spent) < boundOf(B.Symptom.What) / 2)
    B.Reproduction.Result = Probe::Absent;
  B.Claims.emplace_back("Time and memory",
                        Claim(describeCompile(Run.Seen), B.Reproduction));
  if (B.Symptom.Reference.Command.empty())
    return Error::success();
  B.Right = B.observe(B.Symptom.Reference).front().Seen;
  if (B.Right->Compile.succeeded())
    B.Claims.emplace_back("Time and memory",
                          Claim(nameOfProgram(*B.Good) + " takes " +
                                    describeExpense(B.Right->Spent) + ".",
                                Probe{Probe::Absent, nameOfProgram(*B.Good)}));
  return Error::success();
}

/// The compiler's own timers tell, if it ends. Otherwise the passes are
/// bisected.
static Error findSlowPass(Bug &B) {
  if (isAboutMemory(B) || !B.Wrong || !B.Wrong->Compile.succeeded() ||
      B.Command.isTool())
    return findGuiltyPass(B);
  const TestRun Run =
      B.observe(runningOn(B, withFlags(B.Command, {"-ftime-report"}))).front();
  const std::optional<TimedPass> Slowest = slowestPassIn(Run.Seen.Log);
  const double Total = Run.Seen.Spent.CPUSeconds;
  constexpr double WorthNaming = 0.1, Guilty = 1.0 / 3;
  if (!Slowest || Slowest->Seconds < WorthNaming * Total)
    return findGuiltyPass(B);
  if (Slowest->Seconds >= Guilty * Total)
    B.Guilty.Name = Slowest->Name;
  if (is_contained(B.Command.Action, "-fsyntax-only"))
    B.Guilty.In = GuiltyPass::FrontEnd;
  B.Claims.emplace_back(
      "Slowest pass",
      Claim(formatv("{0}\nBy -ftime-report, it takes {1:f2} s of {2:f2} s.",
                    Slowest->Name, Slowest->Seconds,
                    std::max(Slowest->Seconds, Total)),
            B.Reproduction));
  return Error::success();
}

namespace {

class CostlyCompile final : public Kind {
  Error observe(Bug &B) const override {
    return observeCommand(B, B.C.Files, learnExpense);
  }

  std::vector<Step> preparation() const override {
    std::vector<Step> Steps = Kind::preparation();
    Steps.push_back({boundByRatio, Step::Fail, "timing the good command"});
    return Steps;
  }

  std::vector<Step> examination() const override {
    using namespace step;
    return {
        {leaveMargin},
        JudgeValidity,
        HearGuards,
        DropPrivateParts,
        MinimizeFlags,
        {measureExpense, Step::Undo, "measuring the result's compile"},
        {findSlowPass, Step::Undo, "finding the slow pass", Extra::GuiltyPass},
        Survey};
  }

  Check probeOf(const Bug &B, const CompileCommand &Variant) const override {
    Check Alone = B.symptomOf(Variant);
    Alone.Ratio = 0;
    return Alone;
  }

  Probe read(const Bug &B, const TestRun &Run) const override {
    // Another compiler that takes nearly as much is not free of the bug.
    constexpr double NearShare = 0.5;
    Probe Answer = Kind::read(B, Run);
    if (Answer.isAbsent()) {
      Answer.Detail = "takes " + describeExpense(Run.Seen.Spent);
      if (amountOf(B, Run.Seen.Spent) > NearShare * boundOf(B.Symptom.What))
        Answer.Result = Probe::CannotTell;
    }
    return Answer;
  }

  /// A compiler that is as slow as the failing one is of no use.
  double patience(const Bug &B) const override {
    constexpr double LeastSeconds = 1;
    return isAboutMemory(B) ? Kind::patience(B)
                            : std::max(LeastSeconds, boundOf(B.Symptom.What));
  }

  Judgement judge(const Finding &F) const override {
    if (F.Right && F.Right->Compile.succeeded())
      return {Judgement::Compiler,
              Claim(nameOfProgram(*F.Good) + " takes only " +
                        describeExpense(F.Right->Spent) + ".",
                    F.Reproduction)};
    if (auto Quick = find_if(F.Others, std::mem_fn(&Probe::isAbsent));
        Quick != F.Others.end())
      return {Judgement::Compiler,
              Claim(Quick->Subject + " " + Quick->Detail + ".",
                    {F.Reproduction, *Quick})};
    if (const Opinion *Rival = F.rival(); Rival && Rival->shows())
      return {Judgement::Program,
              Claim(Rival->Subject + " takes as much, and no other compiler "
                                     "was seen to do better.",
                    *Rival)};
    return Judgement::notKnown("No other compiler was seen to do better.");
  }

  Wording describe(const Finding &F) const override {
    const bool HasEnded = F.Wrong && F.Wrong->Compile.How == Ending::Exited;
    if (isAboutMemory(F)) {
      const std::string Does = "needs much memory for " + codeOf(F);
      return {Does, Does, inTracker(F, "High memory use", "memory hog"),
              F.Compiler.Is == Identity::GCC ? Words{"memory-hog"} : Words()};
    }
    const std::string Does = "is slow on " + codeOf(F);
    return {Does,
            Does,
            inTracker(F, HasEnded ? "Slow compile" : "Slow compile or hang",
                      "compile-time hog") +
                (F.Guilty.Name.empty() ? "" : " in " + F.Guilty.Name),
            {inTracker(F, "slow-compile", "compile-time-hog")}};
  }

  std::optional<Expectation> expectation(const Finding &F) const override {
    const Build &What = F.Symptom.What;
    Expectation Right{.Seconds = std::max(What.Seconds, What.MostSeconds),
                      .Bytes = What.MostBytes};
    if (!F.Validator) {
      Right.Compile = Expectation::AcceptsOrRejects;
      // GCC exits with 1 when it is refused memory.
      Right.Forbidden =
          isAboutMemory(F) ? "out of memory|memory exhausted" : "";
    }
    return Right;
  }
};

} // namespace

const Kind &pma::costlyCompileKind() {
  static const CostlyCompile Instance;
  return Instance;
}
