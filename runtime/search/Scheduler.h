//===- Scheduler.h - Keeps the workers busy ---------------------*- C++ -*-===//
//
// A free worker gets the move that is worth most: its expected gain, times the
// chance that the text which it starts from passes. In the place of a new move,
// it may confirm the trunk, or start on the text of a running test.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_SCHEDULER_H
#define PMA_RUNTIME_SEARCH_SCHEDULER_H

#include "runtime/search/Tree.h"

namespace pma {

class Scheduler {
public:
  /// Parses the best text of \p S.
  explicit Scheduler(Session &S);

  /// Goes on until no strategy has a move left, or the session may not go on.
  void run();

private:
  /// An offer, and what it is worth where its text stands in the tree.
  struct Choice {
    NodeRef At;
    Strategy *By;
    Turn When;
    Offer What;
    double Worth;
  };

  void fill();
  bool step();
  std::vector<TestOutcome> gather();
  Position positionOf(const Node &N) const;
  double chanceThatAChildPasses(const Node &N) const;
  bool isDue(Turn When, const Node &N) const;
  std::optional<Choice> bestChoiceAt(const NodeRef &N);
  std::optional<Choice> bestChoice();
  bool mayAssume(const Choice &C) const;
  double costOf(const Choice &C) const;
  void take(Choice C);
  bool isMuchAtStake(llvm::ArrayRef<NodeRef> Stretch) const;
  NodeRef toConfirm(bool IsIdle) const;
  NodeRef toForecast(const std::optional<Choice> &Otherwise) const;
  bool widen();
  bool wantsCoverage() const;
  void measure(ParsedText Text);

  Session &S;
  Toolkit Tools;
  Tree Texts;
  std::vector<std::pair<Turn, std::unique_ptr<Strategy>>> Strategies;
  /// When each running test began.
  std::map<TestId, double> Started;
};

} // namespace pma

#endif
