#include "runtime/search/Frontier.h"
#include "runtime/support/Clock.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;
using namespace pma;

Frontier::Frontier(Session &S, Screen &Filter)
    : At(S.best()), S(S), Filter(Filter) {
  Known.setSize(At.tokens().size());
}

Frontier::Frontier(const Frontier &Other)
    : At(Other.At), Known(Other.Known), Level(Other.Level), S(Other.S),
      Filter(Other.Filter), LastParse(Other.LastParse) {}

void Frontier::parse() {
  constexpr uint32_t MediumBelow = 4000, FineBelow = 300;
  uint32_t Size = At.tokens().size();
  Level = std::max(Level, Size < FineBelow     ? Fine
                          : Size < MediumBelow ? Medium
                                               : Coarse);
  double Start = now();
  At.refresh(S, passesUpTo(Level));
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
  Plans->suspect(P.Members, P.When, P.Riders.empty() ? How : Basis::Skipped);
}

void Frontier::advance(const Plan &P, ArrayRef<UnitIndex> Units) {
  std::vector<TokenIndex> Places = At.advance(Units);
  dismiss(P.Riders);
  dismiss(P.Members);
  Known.advance(At.tokens().size(), Places);
}

/// Finds by bisection, with the parser alone, the first unit that makes \p P
/// invalid. Returns true if what comes before it is still worth a test.
bool Frontier::dropInvalid(Plan &P) {
  std::vector<Member> All = P.Riders;
  append_range(All, P.Members);
  std::vector<size_t> Cuts{0};
  for (size_t Place = 1; Place < All.size(); ++Place)
    if (Plans->canCut(All, Place))
      Cuts.push_back(Place);
  Cuts.push_back(All.size());
  auto IsValid = [&](size_t Cut) {
    return Filter.ask(At, Plans->unitsOf(ArrayRef(All).take_front(Cut))) !=
           Validity::Invalid;
  };
  auto First = std::upper_bound(Cuts.begin(), Cuts.end() - 1, P.Riders.size());
  if (P.Riders.empty() || IsValid(First[-1]))
    First = std::partition_point(First, Cuts.end() - 1, IsValid);
  else
    First = std::partition_point(Cuts.begin() + 1, First - 1, IsValid);
  ArrayRef<Member> Culprit =
      ArrayRef(All).slice(First[-1], First[0] - First[-1]);
  dismiss(Culprit);
  Plans->blame(
      Culprit, P.When, Basis::Screened,
      std::min(1.0, 3 * Filter.cost(At.program().bytes()) / S.testCost()));
  if (P.Merges || 2 * First[-1] < P.Riders.size() + All.size() ||
      First[-1] <= P.Riders.size())
    return false;
  P.Members.resize(First[-1] - P.Riders.size());
  P.Rest.clear();
  return true;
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

bool Frontier::admit(Plan &P, Validity &Screened) {
  std::vector<UnitIndex> Own = Plans->unitsOf(P.Members);
  if (isSkipped(P, Own)) {
    S.note(At.describe(Own), Verdict::Uninteresting, Basis::Skipped);
    blame(P, Basis::Skipped);
    return false;
  }
  Screened = Filter.check(At, Plans->unitsOf(P));
  if (Screened != Validity::Invalid)
    return true;
  if (!S.Options.ValidOnly &&
      (P.Overrule || (Own.size() == 1 && !Filter.isTrusted())))
    return true;
  S.note(At.describe(Own), Verdict::Unresolved, Basis::Screened);
  if (P.Overrule) {
    blame(P, Basis::Cached);
    return false;
  }
  Screened = Validity::Valid;
  return dropInvalid(P);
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
    Next.Candidate =
        At.trial(Plans->unitsOf(Next.What), Next.What.Riders.size());
    if (isProgress(Next))
      return true;
    dismiss(Next.What.Riders);
    blame(Next.What, Basis::Cached);
    return false;
  };
  size_t Planned = Next.What.Members.size();
  if (Make() &&
      (S.isKnown(*Next.Candidate.Text) || admit(Next.What, Next.Screened)) &&
      (Next.What.Members.size() == Planned || Make()))
    return Next;
  return std::nullopt;
}
