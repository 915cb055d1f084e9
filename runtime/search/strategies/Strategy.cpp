#include "runtime/search/strategies/Strategy.h"
#include "runtime/search/core/Tuning.h"
#include "runtime/search/strategies/DisjointUnits.h"

using namespace llvm;
using namespace pma;

/// Whether \p U needs no strategy of its own, and no test stands in its way.
static bool isFree(const Position &P, UnitIndex U) {
  const Unit &It = P.At->Text.units()[U];
  const Span Edited = P.At->Text.tokens().within(It.extent());
  return P.isUntried(U) && !grows(It) && !It.pass().has(OnPath) &&
         It.Kind != Pass::Replays && !P.At->isUnexecuted(U) &&
         (!Edited ||
          P.Leaving.find_first_unset_in(Edited.Begin, Edited.End) >= 0);
}

std::optional<Offer> Strategy::group(
    const Position &P,
    function_ref<bool(const Group &, const Prospect &)> MayJoin) const {
  Group SoFar;
  DisjointUnits Chosen(P.At->Text);
  // Without a parser, a unit that was given to us may never be found again.
  const double LeastRank = P.At->Text.hasAST() ? tuning::LeastRank : 0;
  const double MostInvalid = tuning::MostInvalidMembers * Tools.crowd();
  double Invalid = 0;
  for (const Prospect &Next : P.At->ranked()) {
    if (Next.IsSkipped || Next.Rank < LeastRank ||
        (!SoFar.Members.empty() && Invalid + 1 - Next.Validity > MostInvalid) ||
        !MayJoin(SoFar, Next) || !isFree(P, Next.Unit) ||
        !Chosen.add(Next.Unit))
      continue;
    SoFar.Members.push_back(P.At->memberOf(Next));
    SoFar.Chance *= Next.Chance;
    SoFar.Gain += Next.Gain * Next.Validity;
    Invalid += 1 - Next.Validity;
  }
  if (SoFar.Members.empty())
    return std::nullopt;
  return offerOf(P, std::move(SoFar.Members));
}

Offer Strategy::offerOf(const Position &P, std::vector<Member> Members) {
  Offer O{{P.At, std::move(Members)}};
  // The screen takes the invalid members out, and the others stay.
  double Gain = 0, ValidGain = 0;
  for (const Member &M : O.What.Members) {
    Gain += P.At->Code.gainOf(M.Unit);
    ValidGain += P.At->Code.gainOf(M.Unit) * M.Validity;
  }
  O.Value = O.What.gain() * ValidGain / Gain * O.What.chanceIfValid();
  return O;
}

/// Whether the candidate is smaller. Weights cannot tell, since edits interact.
static bool isProgress(const Offer &O) {
  const ParsedText &From = O.What.From->Text;
  // To lex a large text takes long, and a deletion from the tree needs no
  // proof.
  auto Prunes = [&](const Member &M) {
    const Unit &U = From.units()[M.Unit];
    return U.pass().isStructural() && U.shape() == Shape::Single &&
           U.primary().Text.size() < 2 &&
           From.tokens().bytes(From.tokens().within(U.extent())) == U.extent();
  };
  return (O.Candidate.Text->bytes() < From.program().bytes() &&
          all_of(O.What.Members, Prunes)) ||
         isSmaller(Tokens(*O.Candidate.Text), From.tokens());
}

bool Strategy::screen(Offer &O) {
  auto Make = [&] {
    O.Edits = {};
    O.Candidate = O.What.From->Text.trial(O.What.units(), &O.Edits);
  };
  Make();
  if (Tools.S.tests().isKnown(*O.Candidate.Text))
    return true;
  if (!Tools.Screening.admit(O.What, O.Candidate.Text->bytes()))
    return false;
  if (O.What.Members.size() != O.Candidate.Units)
    Make();
  O.Candidate.IsValid = O.What.Screened == Validity::Valid;
  return true;
}

bool Strategy::prepare(Offer &O) {
  if (!screen(O))
    return false;
  if (isProgress(O))
    return true;
  failed(O, {.Result = Verdict::Unresolved, .How = Basis::Cached}, /*Trust=*/0);
  return false;
}

void Strategy::passed(const Offer &O) {
  if (O.What.Screened == Validity::Invalid)
    Tools.Screening.audited(/*Passed=*/true);
  Tools.Learned.Passes.learn(O.What.Members, /*Holds=*/true);
  Tools.Learned.passed(O.What.Members);
}

bool Strategy::explain(const Offer &O, const TestOutcome &Outcome) {
  std::vector<Diagnostic> Errors = Outcome.Diagnostics;
  for (Diagnostic &D : Errors)
    D.move([&](uint32_t Place) { return O.Edits.origin(Place); });
  return Tools.Screening.explain(O.What, std::move(Errors));
}

/// A candidate that merely does not compile says nothing about its subsets. A
/// script cannot tell us which it was, but the screen and the links can.
void Strategy::recordLoss(const Offer &O, const TestOutcome &Outcome) {
  const Prospects &From = *O.What.From;
  auto IsSound = [&](const Member &M) {
    return infoOf(M.Kind).NeedsAST && M.Traits[Feature::Needed] == 0;
  };
  const bool Compiled =
      Outcome.Compiled || O.What.Screened == Validity::Valid ||
      (O.What.Screened == Validity::Unknown && all_of(O.What.Members, IsSound));
  if (Compiled && Outcome.Result == Verdict::Uninteresting)
    Tools.Learned.lostTheBug(From.Text, O.What.Members, From.When);
}

void Strategy::failed(const Offer &O, const TestOutcome &Outcome,
                      double Trust) {
  const Move &M = O.What;
  if (M.Screened == Validity::Invalid)
    Tools.Screening.audited(/*Passed=*/false);
  else if (explain(O, Outcome))
    return;
  else if (Outcome.How == Basis::Tested)
    (M.Screened == Validity::Unknown && !Outcome.Diagnostics.empty()
         ? Tools.Learned.IsValid
         : Tools.Learned.Passes)
        .learn(M.Members, /*Holds=*/false, Trust);
  recordLoss(O, Outcome);
  Tools.Learned.failed(M.Members, M.From->When);
}
