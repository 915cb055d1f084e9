#include "runtime/search/evidence/Evidence.h"
#include "runtime/search/core/Tuning.h"
#include <cmath>

using namespace llvm;
using namespace pma;

bool pma::keepsMeaning(const Unit &U) {
  return !U.pass().has(Erases | Guess | Unlinks) &&
         any_of(U.Edits, [](const Edit &E) { return !E.Text.empty(); });
}

bool pma::onlyDeletes(const Unit &U) {
  return U.pass().has(Erases) ||
         all_of(U.Edits, [](const Edit &E) { return E.Text.empty(); });
}

void Evidence::overturn() { News += UINT32_MAX; }

void Evidence::passed(ArrayRef<Member> Members) {
  for (const Member &M : Members)
    Passed.insert(M.Key);
  overturn();
}

/// Bayes' rule shares the blame, as in ProbDD (Wang et al., FSE 2021).
void Evidence::failed(ArrayRef<Member> Members, Moment When) {
  // The other members may have failed, however sure the models were of them.
  constexpr double LeastExcuse = 1e-3;
  if (Members.size() == 1)
    return failed(Members.front().Key, {Failure::Tested, When});
  double All = 1;
  for (const Member &M : Members)
    All *= M.Chance * M.Validity;
  for (const Member &M : Members) {
    const double Excuse = 1 - All / (M.Chance * M.Validity);
    Doubts[M.Key].push_back({-std::log(std::max(LeastExcuse, Excuse)), When});
    Passed.erase(M.Key);
  }
  overturn();
}

double Evidence::doubtFromGroups(UnitKey Key) const {
  double Sum = 0;
  for (const Doubt &Each : Doubts.lookup(Key))
    Sum += Each.Amount;
  return Sum;
}

void Evidence::failed(UnitKey Key, Failure F, double Cost) {
  Failures[Key].push_back(F);
  Stats.Skipped += F.Why == Failure::Inferred;
  Passed.erase(Key);
  if (F.isError())
    Valid.erase(Key);
  News += Cost;
  if (F.Pins)
    overturn();
}

void Evidence::lostTheBug(const ParsedText &Text, ArrayRef<Member> Members,
                          Moment When) {
  FailedDeletion Failed{.When = When};
  for (const Member &M : Members) {
    if (!onlyDeletes(Text.units()[M.Unit]))
      return;
    for (const Edit &E : Text.units()[M.Unit].Edits)
      Failed.Removed.push_back(Text.labelsOf(Text.tokens().within(E.Range)));
  }
  Deletions.push_back(std::move(Failed));
}

void Evidence::forget(Moment When) {
  Forgotten.insert(When.Text);
  auto IsOfThatText = [&](const auto &Found) {
    return Found.When.Text == When.Text;
  };
  // What the parser has said holds whatever the test thinks of the text.
  for (auto &List : make_second_range(Failures))
    erase_if(List,
             [&](const Failure &F) { return IsOfThatText(F) && !F.isError(); });
  for (auto &List : make_second_range(Doubts))
    erase_if(List, IsOfThatText);
  erase_if(Deletions, IsOfThatText);
  overturn();
}

void Evidence::moveOn(const ParsedText &Best) {
  const uint32_t Size = Best.tokens().size();
  erase_if(Deletions, [&](const FailedDeletion &Failed) {
    return Failed.placeIn(Best).spans().empty();
  });
  // To mend a slice again takes only parses.
  for (auto I = Held.begin(); I != Held.end(); ++I)
    if (hasHalved(I->second, Size))
      Held.erase(I);
  for (auto &List : make_second_range(Doubts))
    erase_if(List,
             [&](const Doubt &D) { return hasHalved(D.When.Size, Size); });
  overturn();
}

void Evidence::hold(UnitKey Key, Moment When) {
  Held[Key] = When.Size;
  overturn();
}

ArrayRef<Failure> Evidence::failuresOf(UnitKey Key) const {
  auto Found = Failures.find(Key);
  return Found == Failures.end() ? ArrayRef<Failure>() : Found->second;
}

Deletion Evidence::FailedDeletion::placeIn(const ParsedText &Text) const {
  SmallVector<Span, 2> Left;
  for (LabelRange Range : Removed)
    if (Span Tokens = Text.tokensIn(Range))
      Left.push_back(Tokens);
  return Deletion(std::move(Left));
}

History Evidence::deletionsIn(const ParsedText &Text) const {
  History Placed;
  for (const FailedDeletion &Failed : Deletions)
    Placed.recordFailure(Failed.placeIn(Text), Failed.When);
  return Placed;
}
