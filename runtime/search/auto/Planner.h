//===- Planner.h - Which candidate to try next ------------------*- C++ -*-===//
//
// Four kinds of candidate compete, on the tokens that each is expected to
// remove:
//
//  - a slice: code that nothing alive refers to, users first;
//  - once, all function definitions that are off the path to the bug;
//  - half of a group that failed. On a slice this bisection is Binary
//    Reduction: it ends at the first unit that must stay, which is pinned,
//    and whose closure is alive from then on;
//  - the units of all passes that promise most, as many as pays (ProbDD).
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_AUTO_PLANNER_H
#define PMA_RUNTIME_SEARCH_AUTO_PLANNER_H

#include "runtime/search/auto/Beliefs.h"
#include "runtime/search/auto/Screen.h"
#include "runtime/search/core/Graph.h"

namespace pma {

/// Whether there are so many workers that a test in vain hardly counts.
inline bool isWide(const Session &S) {
  return S.slots() >= tuning::WideWorkers;
}

/// Valid for one stage; make a new one whenever that changes.
class Planner {
public:
  /// Without \p Screening, every unit is taken to be valid.
  Planner(const Stage &Current, Beliefs &Learned, Session &S,
          const Screen *Screening = nullptr);

  /// The best candidate worth more than \p Floor that keeps clear of those in
  /// flight. Only with \p Sweep does it go on until the test has failed on
  /// every unit.
  std::optional<Plan> next(llvm::ArrayRef<const Plan *> InFlight, double Floor,
                           bool Sweep);
  /// Work for a worker that would be idle: the best single unit that is not in
  /// flight by itself, though it may overlap those that are.
  std::optional<Plan> nextSpare(llvm::ArrayRef<const Plan *> InFlight,
                                double Floor, bool Sweep);
  /// An untried unit that adds tokens, the least first.
  std::optional<Plan> nextGrowth() const;

  /// Whether the roots reach nearly all of the program.
  bool isMostlyAlive() const;

  /// The members that still exist.
  std::vector<UnitIndex> unitsOf(llvm::ArrayRef<Member> Members) const;
  std::vector<UnitIndex> unitsOf(const Plan &P) const;
  /// Takes out the others.
  void dropGone(std::vector<Member> &Members) const;
  /// Whether \p Members can be cut before \p Place.
  bool canCut(llvm::ArrayRef<Member> Members, size_t Place) const;

  /// Some of \p Members is at fault: blames it, or keeps them for bisection.
  void suspect(std::vector<Member> Members, Moment When, Basis How,
               bool AreValid = false);
  void blame(llvm::ArrayRef<Member> Members, Moment When, Basis How,
             double Weight = 1);
  /// Keeps the dead \p Units alive, and takes them and all that they keep alive
  /// out of \p P and of the riders.
  void revive(llvm::ArrayRef<UnitIndex> Units, Plan &P);
  /// The tokens that \p Units remove or free.
  double gainOf(llvm::ArrayRef<UnitIndex> Units) const;

private:
  struct Item {
    UnitIndex Unit;
    Member::Role As = Member::Fresh;
    bool Overrule = false, IsFreeing = false;
    /// The chance is that of passing the test, if it passes the screen.
    double Gain = 0, Chance = 0, Valid = 1;
    /// The gain for each test's time that it is expected to waste. It is worth
    /// adding to a candidate that gains less than this.
    double Rank = 0;
  };
  /// What the candidates in flight have taken.
  struct Claims {
    explicit Claims(const Stage &Current)
        : Units(Current.units().size()), Tokens(Current.tokens().size()),
          Rewritten(Tokens) {}
    llvm::BitVector Units, Tokens;
    /// The tokens of units that do more than delete a part of the tree.
    llvm::BitVector Rewritten;
  };

  bool isOffered(UnitIndex U) const;
  void findLive();
  void doubtRoots();
  void findApproach();
  void findFocus();
  double gainOf(UnitIndex U) const;
  bool edits(UnitIndex U, const Trail::Places &Sorted) const {
    return editsAny(Current.units()[U], Current.tokens(), Sorted);
  }
  bool isOnPath(UnitIndex U) const { return edits(U, Learned.Diagnosed.Path); }
  bool isMentioned(UnitIndex U) const {
    return edits(U, Learned.Diagnosed.Mentioned);
  }
  bool isEntry(UnitIndex U) const {
    return Current.units()[U].pass().has(OnPath);
  }
  bool isDoubtful(const Item &I) const;
  void assessFresh(Item &I, const Suspicion &Needed) const;
  std::optional<Item> assess(UnitIndex U, const Suspicion &Needed);
  void reassess();
  bool claim(UnitIndex U, Claims &Taken) const;
  std::vector<Member> dead(const Claims &Taken) const;

  Member memberOf(const Item &I) const {
    return {Current.keyOf(I.Unit), float(-std::log(I.Chance)), I.As,
            I.IsFreeing};
  }
  Plan planOf(std::vector<Member> Members, double Chance) const;
  std::optional<Plan> planFresh(const Claims &Taken, double Floor, bool Sweep,
                                double LeastChance);
  Plan planSlice(const Claims &Taken) const;
  Plan planOffPath(const Claims &Taken) const;
  Plan planHalf(size_t &Group) const;
  Plan planBest(Claims Taken, bool Sweep) const;

  const Stage &Current;
  Beliefs &Learned;
  Session &S;
  const Screen *Screening;
  Graph Links;
  std::vector<UnitIndex> Roots;
  llvm::BitVector Live;
  /// The units through which the roots reach the code that the bug needs.
  llvm::BitVector Approach;
  /// The units inside the bodies that the diagnostic names, and how many tokens
  /// the program has for each of theirs.
  llvm::BitVector Focus;
  double FreedPerFocusToken = 0;
  /// The units on offer, best first; stale after the test rejects something.
  std::vector<Item> Items;
  /// The failures since the items were assessed, each weighed by its cost.
  double FailuresUnassessed = 0;
  bool LiveIsStale = true, ItemsAreStale = true;
  /// Units that were judged at this step since the items were assessed.
  llvm::BitVector Judged;
};

} // namespace pma

#endif
