#include "runtime/search/Frontier.h"
#include "runtime/support/Clock.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;
using namespace pma;

Frontier::Frontier(Session &S, Screen &Filter)
    : At(S.best()), S(S), Filter(Filter) {
  Known.setSize(At.tokens().size());
  followSymptom();
}

void Frontier::followSymptom() {
  if (S.Options.uses(Mechanism::Path))
    Known.Diagnosed = Trail::read(S.symptom(), At.tokens());
}

Frontier::Frontier(const Frontier &Other)
    : At(Other.At), Known(Other.Known), Level(Other.Level), S(Other.S),
      Filter(Other.Filter), LastParse(Other.LastParse), PutOff(Other.PutOff),
      MayPutOff(Other.MayPutOff) {}

/// If one parse would take as long as dozens of tests, lexical units go first,
/// for as long as they halve the text in a few times that.
bool Frontier::isParserTooSlow() {
  constexpr double SecondsPerByte = 4e-7, Long = 1, ManyTests = 30, Parses = 3;
  double Expected = double(At.program().bytes()) * SecondsPerByte;
  uint32_t Size = At.tokens().size();
  if (!PutOff || 2 * Size <= PutOff->Size)
    PutOff = {now(), Size};
  MayPutOff &= !S.Options.Deterministic && !S.FirstUnits &&
               S.Options.Passes[size_t(Pass::Chunks)] && Expected > Long &&
               Expected > ManyTests * S.testCost() &&
               now() - PutOff->Time < Parses * Expected;
  if (!MayPutOff)
    PutOff.reset();
  return MayPutOff;
}

Tier pma::tierFor(uint32_t Size) {
  constexpr uint32_t MediumBelow = 4000, FineBelow = 300;
  return Size < FineBelow ? Fine : Size < MediumBelow ? Medium : Coarse;
}

void Frontier::parse() {
  uint32_t Size = At.tokens().size();
  Level = std::max(Level, tierFor(Size));
  double Start = now();
  PassSet Passes = passesUpTo(Level);
  if (isParserTooSlow())
    At.refreshLexically(S, Passes);
  else
    At.refresh(S, Passes);
  MayHaveNewErrors = false;
  replan();
  size_t Bytes = At.program().bytes();
  LastParse = {S.cost(now() - Start, 0.003 + double(Bytes) * 5e-7),
               S.secondsInTests(), Size};
  Filter.timed(LastParse.Seconds / 2, Bytes);
}

double Frontier::parseSeconds() const {
  return LastParse.Seconds * At.tokens().size() / std::max(LastParse.Size, 1U);
}

bool Frontier::deservesParse() const {
  // A fresh parse may take this share of the time spent in tests.
  constexpr double ParseShare = 0.15;
  return 2 * At.tokens().size() < LastParse.Size ||
         parseSeconds() <=
             ParseShare * (S.secondsInTests() - LastParse.SecondsInTests);
}

void Frontier::dismiss(ArrayRef<Member> Riders) {
  DenseSet<UnitKey> Keys;
  for (const Member &M : Riders)
    Keys.insert(M.Key);
  erase_if(Known.Riders, [&](const Member &M) { return Keys.contains(M.Key); });
  if (Known.Riders.empty()) {
    Known.DoubtRiders = false;
    Known.FailuresExpected = 1;
  }
}

void Frontier::blame(const Plan &P, Basis How) {
  if (P.Merges)
    dismiss(P.Members);
  // With riders aboard, the members have not been tested on their own.
  Plans->suspect(P.Members, P.When, P.Riders.empty() ? How : Basis::Skipped,
                 P.IsValid);
}

void Frontier::advance(const Plan &P, ArrayRef<UnitIndex> Units) {
  constexpr size_t StepsRemembered = 8;
  std::vector<TokenIndex> Places = At.advance(Units);
  MayHaveNewErrors = !P.IsValid || !P.Rest.empty();
  Changes[Known.now().Step] = At.lastChange();
  if (Changes.size() > StepsRemembered)
    Changes.erase(Changes.begin());
  dismiss(P.Riders);
  dismiss(P.Members);
  Known.advance(At.tokens().size(), Places);
}

/// PMA for a group: \p Own deletes all that a recent failure did.
bool Frontier::isSkipped(const Plan &P, ArrayRef<UnitIndex> Own) {
  auto IsFresh = [](const Member &M) { return M.As == Member::Fresh; };
  if (Own.size() < 2 || !all_of(P.Members, IsFresh) ||
      !S.Options.uses(Mechanism::Skipping))
    return false;
  std::optional<Deletion> D = deletionOf(At, Own);
  std::optional<Moment> When =
      D ? Known.Deletions.evidenceAgainst(*D) : std::nullopt;
  return When && Known.retryChance(At.units()[Own[0]].Kind, *When, 0) <
                     Beliefs::SweepChance;
}

bool Frontier::admit(Proposal &Next) {
  Plan &P = Next.What;
  std::vector<UnitIndex> Own = Plans->unitsOf(P.Members);
  if (isSkipped(P, Own)) {
    S.note(At.describe(Own), Verdict::Uninteresting, Basis::Skipped);
    blame(P, Basis::Skipped);
    return false;
  }
  bool IsSlice = P.Members.front().As == Member::Dead && P.Rest.empty();
  if (P.IsValid ||
      (!IsSlice && !P.Overrule && !Filter.hasTime(At.program().bytes())) ||
      !Filter.pays(At, Plans->unitsOf(P), Next.Candidate.Text->bytes()))
    return true;
  Diagnosis Found = diagnose(P);
  if (Found.Verdict == Validity::Invalid &&
      std::exchange(MayHaveNewErrors, false) && At.updateErrors(S.Parser))
    Found = diagnose(P);
  Next.Screened = Found.Verdict;
  if (Found.Verdict != Validity::Invalid)
    return true;
  if (!S.Options.ValidOnly &&
      (P.Overrule ? Filter.wantsAudit(Found)
                  : Own.size() == 1 && !Filter.isTrusted()))
    return true;
  S.note(At.describe(Own), Verdict::Unresolved, Basis::Screened);
  if (P.Overrule) {
    blame(P, Basis::Cached);
    return false;
  }
  bool IsWorthATest = makeValid(P, std::move(Found));
  Next.Screened = P.IsValid ? Validity::Valid : Validity::Unknown;
  return IsWorthATest;
}

/// Weights come from outside, and edits can interact: only the order decides.
bool Frontier::isProgress(const Proposal &Next) const {
  const Program &Text = *Next.Candidate.Text;
  // Lexing a large text takes long, and to delete a part of the tree needs
  // none.
  auto Prunes = [&](UnitIndex I) {
    const Unit &U = At.units()[I];
    return U.pass().isStructural() && U.Edits.size() == 1 &&
           U.Edits[0].Text.size() < 2 &&
           At.tokens().bytes(At.tokens().within(U.extent())) == U.extent();
  };
  return (Text.bytes() < At.program().bytes() &&
          all_of(Plans->unitsOf(Next.What), Prunes)) ||
         isSmaller(Tokens(Text), At.tokens());
}

std::optional<Proposal> Frontier::propose(Plan P) {
  Proposal Next{std::move(P)};
  auto Make = [&] {
    Next.Edits = {};
    Next.Candidate = At.trial(Plans->unitsOf(Next.What),
                              Next.What.Riders.size(), &Next.Edits);
    if (Next.What.MovesRoot || isProgress(Next))
      return true;
    dismiss(Next.What.Riders);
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
