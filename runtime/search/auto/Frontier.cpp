#include "runtime/search/auto/Frontier.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

Frontier::Frontier(Session &S, Screen &Screening)
    : Current(S.best()), S(S), Screening(Screening) {
  Learned.setSize(Current.tokens().size());
  followSymptom();
}

void Frontier::followSymptom() {
  if (S.Options.uses(Mechanism::Path))
    Learned.Diagnosed = Trail::read(S.symptom(), Current.tokens());
}

Frontier::Frontier(const Frontier &Other)
    : Current(Other.Current), Learned(Other.Learned), Level(Other.Level),
      S(Other.S), Screening(Other.Screening), LastParse(Other.LastParse),
      PutOff(Other.PutOff), MayPutOff(Other.MayPutOff) {}

/// Whether lexical units are to go first, or to go on.
bool Frontier::isParserTooSlow() {
  double Expected =
      double(Current.program().bytes()) * tuning::ParseSecondsPerByte;
  uint32_t Size = Current.tokens().size();
  if (!PutOff || tuning::ShrinkForParse * Size <= PutOff->Size)
    PutOff = {now(), Size};
  MayPutOff &= !S.Options.Deterministic && !S.FirstUnits &&
               S.Options.Passes[size_t(Pass::Chunks)] &&
               Expected > tuning::SlowParseSeconds &&
               Expected > tuning::SlowParseTests * S.testCost() &&
               now() - PutOff->Time < tuning::ParsesForLexical * Expected;
  if (!MayPutOff)
    PutOff.reset();
  return MayPutOff;
}

Tier pma::tierFor(uint32_t Size) {
  return Size < tuning::FineTierBelow     ? Fine
         : Size < tuning::MediumTierBelow ? Medium
                                          : Coarse;
}

void Frontier::parse() {
  uint32_t Size = Current.tokens().size();
  Level = std::max(Level, tierFor(Size));
  double Start = now();
  PassSet Passes = passesUpTo(Level);
  if (isParserTooSlow())
    Current.refreshLexically(S, Passes);
  else
    Current.refresh(S, Passes);
  MayHaveNewErrors = false;
  replan();
  size_t Bytes = Current.program().bytes();
  LastParse = {S.cost(now() - Start, tuning::AnalysisModel.of(Bytes)),
               S.secondsInTests(), Size};
  Screening.timed(LastParse.Seconds * tuning::ScreenPerAnalysis, Bytes);
}

double Frontier::parseSeconds() const {
  return LastParse.Seconds * Current.tokens().size() /
         std::max(LastParse.Size, 1U);
}

bool Frontier::deservesParse() const {
  return tuning::ShrinkForParse * Current.tokens().size() < LastParse.Size ||
         parseSeconds() <= tuning::ParseShare *
                               (S.secondsInTests() - LastParse.SecondsInTests);
}

void Frontier::blame(const Plan &P, Basis How) {
  if (P.Merges)
    Learned.dismiss(P.Members);
  // With riders aboard, the members have not been tested on their own.
  Plans->suspect(P.Members, P.When, P.Riders.empty() ? How : Basis::Skipped,
                 P.IsValid);
}

void Frontier::advance(const Plan &P, ArrayRef<UnitIndex> Units) {
  std::vector<TokenIndex> Places = Current.advance(Units);
  MayHaveNewErrors = !P.IsValid || !P.Rest.empty();
  Changes[Learned.now().Step] = Current.lastChange();
  if (Changes.size() > tuning::StepsRemembered)
    Changes.erase(Changes.begin());
  Learned.dismiss(P.Riders);
  Learned.dismiss(P.Members);
  Learned.advance(Current.tokens().size(), Places);
}

/// PMA for a group: \p Own deletes all that a recent failure did.
bool Frontier::isSkipped(const Plan &P, ArrayRef<UnitIndex> Own) {
  auto IsFresh = [](const Member &M) { return M.As == Member::Fresh; };
  if (Own.size() < 2 || !all_of(P.Members, IsFresh) ||
      !S.Options.uses(Mechanism::Skipping))
    return false;
  std::optional<Deletion> D = deletionOf(Current, Own);
  std::optional<Moment> When =
      D ? Learned.Deletions.evidenceAgainst(*D) : std::nullopt;
  return When && Learned.retryChance(Current.units()[Own[0]].Kind, *When, 0) <
                     tuning::SweepChance;
}

/// Applies PMA and the screen. Returns whether a test is still wanted.
bool Frontier::admit(Proposal &Next) {
  Plan &P = Next.What;
  std::vector<UnitIndex> Own = Plans->unitsOf(P.Members);
  if (isSkipped(P, Own)) {
    S.note(Current.describe(Own), Verdict::Uninteresting, Basis::Skipped);
    blame(P, Basis::Skipped);
    return false;
  }
  bool IsSlice = P.Members.front().isDead() && P.Rest.empty();
  if (P.IsValid ||
      (!IsSlice && !P.Overrule &&
       !Screening.hasTime(Current.program().bytes())) ||
      !Screening.pays(Current, Plans->unitsOf(P), Next.Candidate.Text->bytes()))
    return true;
  Diagnosis Found = diagnose(P);
  if (Found.Verdict == Validity::Invalid &&
      std::exchange(MayHaveNewErrors, false) && Current.updateErrors(S.Parser))
    Found = diagnose(P);
  Next.Screened = Found.Verdict;
  if (Found.Verdict != Validity::Invalid)
    return true;
  // After an error Clang withholds some warnings, which then seem to be new.
  if (P.Overrule
          ? (!S.Options.ValidOnly || Current.hasErrors()) &&
                Screening.wantsAudit(Found)
          : !S.Options.ValidOnly && Own.size() == 1 && !Screening.isTrusted())
    return true;
  S.note(Current.describe(Own), Verdict::Unresolved, Basis::Screened);
  if (P.Overrule) {
    blame(P, Basis::Cached);
    return false;
  }
  bool IsWorthATest = makeValid(P, std::move(Found));
  Next.Screened = P.IsValid ? Validity::Valid : Validity::Unknown;
  return IsWorthATest;
}

/// Whether the text is smaller. Weights cannot tell, since edits may interact.
bool Frontier::isProgress(const Proposal &Next) const {
  const Program &Text = *Next.Candidate.Text;
  // Lexing a large text takes long, and to delete a part of the tree needs
  // none.
  auto Prunes = [&](UnitIndex I) {
    const Unit &U = Current.units()[I];
    return U.pass().isStructural() && U.shape() == Shape::Single &&
           U.primary().Text.size() < 2 &&
           Current.tokens().bytes(Current.tokens().within(U.extent())) ==
               U.extent();
  };
  return (Text.bytes() < Current.program().bytes() &&
          all_of(Plans->unitsOf(Next.What), Prunes)) ||
         isSmaller(Tokens(Text), Current.tokens());
}

std::optional<Proposal> Frontier::propose(Plan P) {
  assert(!P.Members.empty() && P.When.Step == Learned.now().Step);
  Proposal Next{std::move(P)};
  auto Make = [&] {
    Next.Edits = {};
    Next.Candidate = Current.trial(Plans->unitsOf(Next.What),
                                   Next.What.Riders.size(), &Next.Edits);
    if (Next.What.MovesRoot || isProgress(Next))
      return true;
    Learned.dismiss(Next.What.Riders);
    blame(Next.What, Basis::Cached);
    return false;
  };
  auto Size = [&] {
    return Next.What.Riders.size() + Next.What.Members.size();
  };
  size_t Planned = Size();
  if (Make() && (S.isKnown(*Next.Candidate.Text) || admit(Next)) &&
      (Size() == Planned || Make()))
    return Next;
  return std::nullopt;
}
