//===- AcceptsInvalid.cpp - An error that a compiler fails to give --------===//

#include "driver/bug/Kind.h"
#include "driver/bug/Privacy.h"
#include "driver/bug/guards/Guards.h"
#include "driver/bug/steps/Observe.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

/// The error of the good compiler that is to stay: its first, or that of
/// --match.
static std::optional<StringRef> errorToKeep(const Bug &B, StringRef Log) {
  for (StringRef Error : errorsIn(Log))
    if (Error.contains(B.C.Match.value_or("")))
      return Error;
  return std::nullopt;
}

static Error learnMissingError(Bug &B, const Forms &) {
  B.Good->Action = {"-c", "-o", "/dev/null"};
  const std::vector<TestRun> Runs =
      B.observe({compileOf(B.Command), compileOf(*B.Good)});
  const Observation &Bad = Runs[0].Seen, &Good = Runs[1].Seen;
  if (!Runs[0].passed())
    return failure("--bad does not accept the code: " +
                   describe(Bad.Compile, Bad.Log));
  const std::optional<StringRef> Error = errorToKeep(B, Good.Log);
  if (!Error || !signatureOf(Good.Log).empty())
    return failure("--good does not reject the code with " +
                   (B.C.Match ? "'" + *B.C.Match + "'" : "an error") + ": " +
                   describe(Good.Compile, Good.Log));
  B.Symptom = {.What = {compileOf(B.Command).Command, "accepts"},
               .Name = "accepts",
               .Sentence = "The bad compiler accepts the code."};
  B.Match = wordingOf(*Error).front();
  Check &Rejects =
      B.Guards.emplace_back(Check::that(Expect::Prints, {}, wordingOf(*Error)));
  Rejects.Texts.emplace_back("error: ");
  refuseNewErrors(Rejects, Good.Log);
  Rejects.MostErrors = errorsIn(Good.Log).size();
  Rejects.Name = "is_rejected";
  Rejects.Sentence =
      nameOfProgram(*B.Good) + " gives the same error, and no new one.";
  if (Rejects.MostErrors > 1)
    B.notice("--good gives " + Twine(Rejects.MostErrors) +
             " errors, of which this one is kept: " + *Error);
  return Error::success();
}

/// A compiler may accept more than the standard does, unless it is asked not
/// to.
static Error guardAgainstLenience(Bug &B) {
  // The search finds its way to the bug by the good compiler's error.
  B.Output = B.GoodRun.Seen.Log;
  return adoptGuards(B, pedanticGuard(B, B.Command));
}

static Error quoteMissingError(Bug &B) {
  const std::vector<TestRun> Runs = repeatBadAndGood(B);
  B.Output = Runs[1].Seen.Log;
  B.Guilty.In = GuiltyPass::FrontEnd;
  B.Quotes.emplace_back("Actual", withoutLocalFolders(describe(
                                      Runs[0].Seen.Compile, Runs[0].Seen.Log)));
  B.Quotes.emplace_back("Expected", commandForReport(*B.Good) + "\n" +
                                        withoutLocalFolders(B.Output));
  return Error::success();
}

/// The place of the first error in \p Log, without its column.
static std::string lineOfError(StringRef Log) {
  for (StringRef Line : split(Log, '\n'))
    if (!errorsIn(Line).empty())
      return Line.take_front(Line.find(':', Line.find(':') + 1)).str();
  return "";
}

namespace {

class AcceptsInvalid final : public Kind {
  Error observe(Bug &B) const override {
    return observeGoodAndBad(B, learnMissingError);
  }

  std::vector<Step> preparation() const override {
    return isolation({}, {{guardAgainstLenience, Step::Undo,
                           "finding out whether the code is an extension"}});
  }

  /// The flags stay, since without one the code may be allowed.
  std::vector<Step> examination() const override {
    return {step::HearGuards,
            step::DropPrivateParts,
            {quoteMissingError, Step::Undo, "recording the compilers' output"},
            step::Survey};
  }

  Check checkOfGood(const Bug &B) const override {
    Check Rejects = B.Guards.front();
    Rejects.What = compileOf(*B.Good);
    return Rejects;
  }

  Probe read(const Bug &B, const TestRun &Run) const override {
    if (Run.passed())
      return {Probe::Shows, "", "shows the bug"};
    // Compilers word an error differently, but mostly agree on its line.
    if (const std::string Line = lineOfError(Run.Seen.Log);
        !Line.empty() && Line == lineOfError(B.Output) &&
        signatureOf(Run.Seen.Log).empty())
      return {Probe::Absent, "", "rejects the same line"};
    return cannotTell(Run);
  }

  Judgement judge(const Finding &F) const override {
    const std::string Good = nameOfProgram(*F.Good);
    if (const Opinion *Rival = F.rival(); Rival && Rival->shows())
      return Judgement::notKnown(Good + " rejects the code, but " +
                                 Rival->Subject + " accepts it too.");
    return {Judgement::Compiler,
            Claim(Good + " rejects the code. Check that against the standard, "
                         "which may allow both.",
                  F.Reproduction)};
  }

  Wording describe(const Finding &F) const override {
    const std::string Does =
        "accepts " + codeOf(F) + " that " + nameOfProgram(*F.Good) + " rejects";
    const std::vector<StringRef> Errors = errorsIn(F.Output);
    auto Kept = find_if(
        Errors, [&](StringRef Error) { return Error.contains(F.Match); });
    return {Does,
            Does,
            inTracker(F, "Missing", "missing") + " error \"" +
                (Kept == Errors.end() ? F.Match : Kept->str()) + "\"",
            {"accepts-invalid"}};
  }

  std::optional<Expectation> expectation(const Finding &) const override {
    return Expectation{.Compile = Expectation::Rejects, .Forbidden = AnyCrash};
  }
};

} // namespace

const Kind &pma::acceptsInvalidKind() {
  static const AcceptsInvalid Instance;
  return Instance;
}
