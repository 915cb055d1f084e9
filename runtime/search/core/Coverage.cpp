#include "runtime/search/core/Coverage.h"
#include "runtime/coverage/Probes.h"
#include "runtime/search/core/Tester.h"
#include "runtime/search/core/Tuning.h"

using namespace llvm;
using namespace pma;

/// The probe passes that suit \p Text, and the way in which it is run.
static PassSet probesFor(const Session &S, const ParsedText &Text) {
  PassSet Kinds;
  Kinds.set(size_t(Pass::Unexecuted));
  Kinds[size_t(Pass::Outcomes)] = !S.Options.CoverageFirst;
  Kinds[size_t(Pass::Replays)] = Text.program().files().size() == 1;
  // There is one of these for each expression, so they come with the finer
  // passes. Only a build that we know to be right can tell their values.
  Kinds[size_t(Pass::Observed)] = S.RunWithProbes && Text.Level >= Medium;
  return Kinds & S.Options.Passes;
}

bool pma::mayMeasure(const Session &S, const ParsedText &Text) {
  // A test may link the program without running it, or be far slower with
  // probes. So it is asked only about a text that is large.
  const bool IsRun =
      S.RunWithProbes ||
      (S.tests().links() && Text.tokens().size() >= tuning::CoverageFromTokens);
  return IsRun && S.Options.uses(Mechanism::Coverage) && Text.hasAST() &&
         Text.MeasuredAt > 0 && probesFor(S, Text).any();
}

/// A probe in an expression may break the build, or the program.
static bool isRisky(const Unit &Probe) {
  return Probe.Kind != Pass::Unexecuted;
}

static std::optional<std::string> runWith(const UnitList &Probes, Session &S,
                                          const Program &Text) {
  const Program Instrumented = instrument(Text, Probes);
  if (S.RunWithProbes)
    return S.RunWithProbes(Instrumented);
  std::optional<TestRun> Run = S.tests().profile(Instrumented);
  if (!Run || Run->How != TestRun::Exited || Run->Profile.empty())
    return std::nullopt;
  // If the program has died of a probe, the rest of it only seems not to run.
  if (!Run->passed() && !showsExit(Run->Profile) && any_of(Probes, isRisky))
    return std::nullopt;
  return std::move(Run->Profile);
}

std::vector<UnitIndex> pma::measureCoverage(Session &S, ParsedText &Text,
                                            ArrayRef<TokenLabel> Path) {
  Text.MeasuredAt = Text.tokens().size();
  UnitList Probes = Text.probes(S.Parser, probesFor(S, Text));
  erase_if(Probes, [&](const Unit &U) {
    return U.Kind == Pass::Replays &&
           !binary_search(
               Path, Text.labelsOf(Text.tokens().within(U.extent())).First);
  });
  if (Probes.empty())
    return {};
  std::optional<std::string> Log = runWith(Probes, S, Text.program());
  if (!Log && std::erase_if(Probes, isRisky))
    Log = runWith(Probes, S, Text.program());
  if (!Log) {
    if (!S.RunWithProbes)
      Text.MeasuredAt = 0;
    return {};
  }
  UnitList Decided = unitsFromRun(Text.program(), Probes, *Log);
  // Most of these edits are those of a statement or a stub already.
  std::map<Span, std::string> Edits;
  for (const Unit &U : Decided)
    if (U.Kind == Pass::Unexecuted)
      Edits[U.extent()] = U.primary().Text;
  Text.setMeasured(std::move(Decided));
  std::vector<UnitIndex> Unexecuted;
  for (auto [I, U] : enumerate(Text.units()))
    if (auto Found = Edits.find(U.extent()); Found != Edits.end() &&
                                             U.shape() == Shape::Single &&
                                             U.primary().Text == Found->second)
      Unexecuted.push_back(I);
  return Unexecuted;
}
