//===- AutoSearch.h - The default search ------------------------*- C++ -*-===//
//
// Keeps the workers supplied with the planner's candidates, and acts on their
// verdicts. When the plans run out it widens the search, step by step: a fresh
// parse, finer passes, rewrites that grow, and last the sweep. Launch.cpp
// chooses what a free worker gets.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_AUTO_AUTOSEARCH_H
#define PMA_RUNTIME_SEARCH_AUTO_AUTOSEARCH_H

#include "runtime/search/auto/Lookahead.h"

namespace pma {

class AutoSearch {
public:
  explicit AutoSearch(Session &S) : S(S), Screening(S), Front(S, Screening) {}

  /// Starts the first tests while the original is still being checked.
  void takeHeadStart();
  void run();

private:
  /// One without members is run only to have its verdict cached.
  struct Test : Proposal {
    /// If set, the candidate is its end.
    std::optional<Lookahead> Ahead;
    /// With a lookahead, the units that were adopted while it ran.
    std::vector<Member> Missed;
    double Start = 0;
  };

  bool isHugeSlice(const Plan &P) const;
  bool hasManyWorkers() const { return S.slots() >= tuning::ManyWorkers; }
  /// --max-improvement bounds one step, so there may be no chain of them.
  bool mayChain() const {
    return S.Options.uses(Mechanism::Lookahead) &&
           S.Options.MaxImprovement == SIZE_MAX;
  }
  void addRiders(llvm::ArrayRef<Member> Members) {
    if (S.Options.uses(Mechanism::Merging))
      append_range(Learned.Riders, Members);
  }
  void catchUp();
  bool widen();
  std::optional<Session::Outcome> await();
  std::vector<Session::Outcome> gather();
  bool takeVerdicts();
  void descend();
  bool wantsCoverage() const;
  void measureCoverage();
  double leastGain() const;
  void launchMore(unsigned Slots);
  bool launchNext();
  void launch(Proposal Next, llvm::ArrayRef<const Plan *> InFlight);
  void launchReplay();
  bool launchForecast(double ToBeat);
  void tryFinishing();
  void submit(Test T);
  unsigned chainLength(const Proposal &Next) const;
  void learn(Test &T, Session::Outcome O);
  void learnFailure(const Test &T, Session::Outcome O);
  void adopt(const Proposal &Passed);
  void adoptChain(const Trial &Candidate, Lookahead Ahead,
                  llvm::ArrayRef<Member> Missed);
  void moveOn(const Trial &Candidate);
  bool exploreGrowth();

  Session &S;
  Screen Screening;
  Frontier Front;
  Stage &Current = Front.Current;
  Beliefs &Learned = Front.Learned;
  std::map<TestId, Test> Running;
  /// By the test that each expects to pass; null once it is used up.
  std::map<TestId, std::unique_ptr<Forecast>> Forecasts;
  /// The tests that began before there was a time limit, and when that ends.
  std::vector<TestId> Unlimited;
  double UnlimitedUntil = HUGE_VAL;

  bool Sweeping = false;
  /// The first large slice is tested together with the one that follows it.
  bool MaySliceTwice = true;
  /// Set while the text is larger than the best: failures left until giving up.
  std::optional<unsigned> FailuresLeft;
  /// How many steps to look ahead. It grows while tests pass.
  double StepsAhead = 0;
  /// The size at which coverage was last measured.
  uint32_t CoveredAt = NoToken;
  /// The step at which the finishing passes were last tried.
  std::optional<uint32_t> FinishedAt;
};

} // namespace pma

#endif
