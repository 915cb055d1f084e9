#include "runtime/search/evidence/History.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace pma;

Deletion::Deletion(SmallVector<Span, 2> Unsorted) {
  sort(Unsorted);
  for (Span S : Unsorted) {
    if (!Spans.empty() && S.Begin <= Spans.back().End)
      Spans.back().End = std::max(Spans.back().End, S.End);
    else if (S)
      Spans.push_back(S);
  }
}

bool Deletion::contains(const Deletion &Other) const {
  return all_of(Other.Spans, [&](Span Inner) {
    const Span *Outer =
        partition_point(Spans, [&](Span S) { return S.End <= Inner.Begin; });
    return Outer != Spans.end() && Outer->contains(Inner);
  });
}

Suspicion::Suspicion(ArrayRef<const Deletion *> Failed) {
  std::map<TokenIndex, double> Changes;
  for (const Deletion *D : Failed) {
    double Size = 0;
    for (Span S : D->spans())
      Size += S.size();
    for (Span S : D->spans()) {
      Changes[S.Begin] += 1 / Size;
      Changes[S.End] -= 1 / Size;
    }
  }
  double Share = 0;
  for (auto [Place, Change] : Changes)
    Stretches.push_back({Place, before(Place), Share += Change});
}

double Suspicion::before(TokenIndex Place) const {
  auto Next = partition_point(
      Stretches, [&](const Stretch &S) { return S.Begin <= Place; });
  if (Next == Stretches.begin())
    return 0;
  const Stretch &Around = Next[-1];
  return Around.Before + Around.Share * (Place - Around.Begin);
}

void History::recordFailure(Deletion D, Moment When) {
  if (D.spans().empty())
    return;
  TokenIndex First = D.spans().front().Begin;
  for (auto &[Start, R] : make_range(Records.equal_range(First)))
    if (R.What.spans() == D.spans()) {
      R.When = When.Text > R.When.Text ? When : R.When;
      return;
    }
  Records.emplace(First, Record{std::move(D), When});
}

std::optional<Moment> History::evidenceAgainst(const Deletion &D) const {
  std::optional<Moment> Latest;
  for (Span S : D.spans())
    for (const auto &[Start, R] :
         make_range(Records.lower_bound(S.Begin), Records.lower_bound(S.End)))
      if ((!Latest || R.When.Text > Latest->Text) && D.contains(R.What))
        Latest = R.When;
  return Latest;
}

Suspicion History::suspicion() const {
  auto IsExplained = [&](const Deletion &D) {
    for (Span S : D.spans())
      for (auto I = Records.lower_bound(S.Begin);
           I != Records.end() && I->first < S.End; ++I)
        if (&I->second.What != &D && D.contains(I->second.What))
          return true;
    return false;
  };
  std::vector<const Deletion *> Least;
  for (const auto &[Start, R] : Records)
    if (!IsExplained(R.What))
      Least.push_back(&R.What);
  return Suspicion(Least);
}
