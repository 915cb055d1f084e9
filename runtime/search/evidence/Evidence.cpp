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
  for (FailedGroup &G : Groups)
    erase_if(G.Members,
             [&](const auto &M) { return Passed.contains(M.first); });
  for (FailedGroup &G : std::exchange(Groups, {}))
    if (G.Members.size() == 1)
      failed(G.Members.front().first, {Failure::Inferred, G.When});
    else if (!G.Members.empty())
      Groups.push_back(std::move(G));
  weighGroups();
}

/// A failure of \p Culprits accounts for that of each larger group with them.
void Evidence::explain(ArrayRef<UnitKey> Culprits) {
  const DenseSet<UnitKey> Keys(Culprits.begin(), Culprits.end());
  if (std::erase_if(Groups, [&](const FailedGroup &G) {
        return G.Members.size() > Keys.size() &&
               size_t(count_if(G.Members, [&](const auto &M) {
                 return Keys.contains(M.first);
               })) == Keys.size();
      }))
    weighGroups();
}

void Evidence::failed(ArrayRef<Member> Members, Moment When) {
  if (Members.size() == 1)
    return failed(Members.front().Key, {Failure::Tested, When});
  FailedGroup Group{.When = When};
  for (const Member &M : Members) {
    Group.Members.emplace_back(M.Key, M.Chance * M.Validity);
    Passed.erase(M.Key);
  }
  explain(to_vector(make_first_range(Group.Members)));
  Groups.push_back(std::move(Group));
  weighGroups();
}

void Evidence::failed(UnitKey Key, Failure F, double Cost) {
  Failures[Key].push_back(F);
  Stats.Skipped += F.Why == Failure::Inferred;
  Passed.erase(Key);
  if (F.isError())
    Valid.erase(Key);
  else
    explain(Key);
  News += Cost;
  if (F.Pins)
    overturn();
}

/// This is the update of ProbDD (Wang et al., FSE 2021). It is made anew when a
/// group has shrunk, so that the blame moves to the members that are left.
void Evidence::weighGroups() {
  // The other members may have failed, however sure the models were of them.
  constexpr double LeastExcuse = 1e-3;
  Doubts.clear();
  for (const FailedGroup &G : Groups) {
    double All = 1;
    for (float Chance : make_second_range(G.Members))
      All *= Chance;
    for (auto [Key, Chance] : G.Members)
      Doubts[Key] -= std::log(std::max(LeastExcuse, 1 - All / Chance));
  }
  overturn();
}

static SmallVector<LabelRange, 2> removedBy(const ParsedText &Text,
                                            UnitIndex U) {
  SmallVector<LabelRange, 2> Removed;
  for (const Edit &E : Text.units()[U].Edits)
    Removed.push_back(Text.labelsOf(Text.tokens().within(E.Range)));
  return Removed;
}

void Evidence::lostTheBug(const ParsedText &Text, ArrayRef<Member> Members,
                          Moment When) {
  const bool IsDeletion = all_of(Members, [&](const Member &M) {
    return onlyDeletes(Text.units()[M.Unit]);
  });
  if (!IsDeletion && Members.size() > 1)
    return;
  FailedEdit &Failed = (IsDeletion ? Deletions : Rewrites).emplace_back();
  Failed.When = When;
  for (const Member &M : Members)
    Failed.Removed.append(removedBy(Text, M.Unit));
}

void Evidence::noteInvalid(const ParsedText &Text, UnitIndex U, Moment When) {
  InvalidEdits.push_back({removedBy(Text, U), When});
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
  erase_if(Groups, IsOfThatText);
  erase_if(Deletions, IsOfThatText);
  erase_if(Rewrites, IsOfThatText);
  weighGroups();
}

void Evidence::moveOn(const ParsedText &Best) {
  const uint32_t Size = Best.tokens().size();
  for (std::vector<FailedEdit> *List : {&Deletions, &Rewrites, &InvalidEdits})
    erase_if(*List, [&](const FailedEdit &Failed) {
      return placeIn(Best, Failed).spans().empty();
    });
  // To mend a slice again takes only parses.
  for (auto I = Held.begin(); I != Held.end(); ++I)
    if (hasHalved(I->second, Size))
      Held.erase(I);
  erase_if(Groups,
           [&](const FailedGroup &G) { return hasHalved(G.When.Size, Size); });
  weighGroups();
}

void Evidence::hold(UnitKey Key, Moment When) {
  Held[Key] = When.Size;
  overturn();
}

ArrayRef<Failure> Evidence::failuresOf(UnitKey Key) const {
  auto Found = Failures.find(Key);
  return Found == Failures.end() ? ArrayRef<Failure>() : Found->second;
}

Deletion Evidence::placeIn(const ParsedText &Text, const FailedEdit &Failed) {
  SmallVector<Span, 2> Left;
  for (LabelRange Range : Failed.Removed)
    if (Span Tokens = Text.tokensIn(Range))
      Left.push_back(Tokens);
  return Deletion(std::move(Left));
}

History Evidence::deletionsIn(const ParsedText &Text) const {
  History Placed;
  for (const FailedEdit &Failed : Deletions)
    Placed.recordFailure(placeIn(Text, Failed), Failed.When);
  return Placed;
}

Suspicion Evidence::spread(const ParsedText &Text, ArrayRef<FailedEdit> Edits) {
  std::vector<Deletion> Placed;
  for (const FailedEdit &Failed : Edits)
    Placed.push_back(placeIn(Text, Failed));
  return Suspicion(to_vector_of<const Deletion *>(make_pointer_range(Placed)));
}

Suspicion Evidence::rewritesIn(const ParsedText &Text) const {
  return spread(Text, Rewrites);
}
Suspicion Evidence::errorsIn(const ParsedText &Text) const {
  return spread(Text, InvalidEdits);
}
