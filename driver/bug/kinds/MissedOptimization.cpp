//===- MissedOptimization.cpp - Worse instructions than others emit -------===//

#include "driver/bug/Kind.h"
#include "driver/bug/Privacy.h"
#include "driver/bug/guards/Guards.h"
#include "driver/bug/steps/Observe.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

/// The assembly goes to the log, where no warning may be taken for it.
static CompileCommand printingAssembly(CompileCommand Command) {
  Command.Action = {"-w", "-S", "-o", "-"};
  return Command;
}

static bool badMatches(const Finding &F) {
  return F.Symptom.Wants == Expect::Emits;
}

static Error learnSide(Bug &B, const Forms &) {
  const std::string &Pattern = *B.C.Instruction;
  B.Command = printingAssembly(B.Command);
  B.Good = printingAssembly(*B.Good);
  const std::vector<TestRun> Runs =
      B.observe({compileOf(B.Command), compileOf(*B.Good)});
  bool Matches[2] = {};
  for (auto [Side, Run, Match] : zip(Words{"--bad", "--good"}, Runs, Matches)) {
    if (!Run.passed())
      return failure(Side + " does not compile the code: " +
                     describe(Run.Seen.Compile, Run.Seen.Log));
    if (instructionsIn(Run.Seen.Log).empty())
      return failure(Side + " emits no instruction; leave out -flto, and "
                            "give it a function that is not static");
    Match = !instructionsIn(Run.Seen.Log, Pattern).empty();
  }
  if (Matches[0] == Matches[1])
    return failure("'" + Pattern + "' matches an instruction of " +
                   (Matches[0] ? "both builds" : "neither build") +
                   ", so it does not tell them apart");
  B.Symptom = Check::that(Matches[0] ? Expect::Emits : Expect::Omits,
                          compileOf(B.Command), {Pattern});
  return Error::success();
}

/// One compiler may delete code with undefined behaviour that the other keeps.
static Error guardAgainstFaultyCode(Bug &B) {
  CompileCommand Validator = *B.Good;
  Validator.Action = {"-fsyntax-only"};
  B.Guards.push_back(refusingNewWarnings(
      B, Validator, B.Box.evaluate(listingWarnings(B, Validator), B.Files)));
  std::vector<Guard> Guards{
      cleanCodeGuard(B, /*IsRun=*/false),
      clangAnalyzerGuard(B, {"[core.", "ArrayBound", "OutOfBounds]"})};
  for (Check &Analyzes : Guards.back().Choices)
    Analyzes.Sentence = "Clang's analyzer finds no undefined behaviour.";
  const bool IsLarge = isLarge(B.Files);
  addRules(B, Guards, /*ReadsOriginal=*/!IsLarge);
  for (Guard &G : Guards) {
    G.Objecting = Guard::Decides;
    G.IsHopeless = IsLarge;
  }
  return adoptGuards(B, Guards);
}

static Error quoteAssembly(Bug &B) {
  constexpr size_t MostLines = 60;
  const std::vector<TestRun> Runs = repeatBadAndGood(B);
  auto Listing = [](const TestRun &Run) {
    Words Lines = instructionsIn(Run.Seen.Log);
    if (Lines.size() > MostLines) {
      Lines.resize(MostLines);
      Lines.emplace_back("...");
    }
    return join(Lines, "\n");
  };
  B.Quotes.emplace_back("Actual instructions", Listing(Runs[0]));
  B.Quotes.emplace_back("Expected instructions",
                        commandForReport(*B.Good) + "\n" + Listing(Runs[1]));
  return Error::success();
}

namespace {

class MissedOptimization final : public Kind {
  Error observe(Bug &B) const override {
    return observeGoodAndBad(B, learnSide);
  }

  std::vector<Step> preparation() const override {
    return isolation(
        {}, {{guardAgainstFaultyCode, Step::Undo,
              "finding out whether the code is clean", Extra::CleanCode}});
  }

  /// The flags stay, since without -O any optimization is missed.
  std::vector<Step> examination() const override {
    return {step::HearGuards,
            step::DropPrivateParts,
            {quoteAssembly, Step::Undo, "recording the instructions"},
            step::Survey};
  }

  Check checkOfGood(const Bug &B) const override {
    Check Differs = Check::that(badMatches(B) ? Expect::Omits : Expect::Emits,
                                compileOf(*B.Good), B.Symptom.Texts);
    Differs.What.Name = Differs.Name;
    Differs.Sentence = nameOfProgram(*B.Good) + " emits " +
                       (badMatches(B) ? "no" : "an") +
                       " instruction that matches the pattern.";
    return Differs;
  }

  Probe read(const Bug &B, const TestRun &Run) const override {
    Probe Answer = Kind::read(B, Run);
    if (Answer.isAbsent() && instructionsIn(Run.Seen.Log).empty())
      return {Probe::CannotTell, "", "emits no instruction"};
    if (Answer.isAbsent())
      Answer.Detail = "is like the good build";
    return Answer;
  }

  Judgement judge(const Finding &F) const override {
    return {Judgement::Compiler,
            Claim("Only the " + std::string(badMatches(F) ? "bad" : "good") +
                      " build has an instruction that matches '" +
                      F.Symptom.Texts.front() +
                      "'. Which code is better was not measured.",
                  F.Reproduction)};
  }

  Wording describe(const Finding &F) const override {
    const std::string Pattern = "'" + F.Symptom.Texts.front() + "'",
                      Does = (badMatches(F) ? "emits " : "does not emit ") +
                             Pattern + ", unlike " + nameOfProgram(*F.Good);
    return {Does,
            Does,
            inTracker(F, "Missed", "missed") + " optimization: " + Pattern +
                (badMatches(F) ? " is emitted" : " is not emitted"),
            {"missed-optimization"}};
  }

  std::optional<Expectation> expectation(const Finding &F) const override {
    return Expectation{.Instruction = F.Symptom.Texts.front(),
                       .HasInstruction = !badMatches(F)};
  }
};

} // namespace

const Kind &pma::missedOptimizationKind() {
  static const MissedOptimization Instance;
  return Instance;
}
