//===- Tree.h - The texts that the search works on --------------*- C++ -*-===//
//
// The root has passed the test. Each other node is its parent with a move
// applied, and is either being tested or is assumed to pass:
//
//   root --- assumed --- assumed (the tip) --- running --- running
//     |                     |
//   running               running
//
// The assumed nodes form one path, the trunk. A node that passes becomes the
// root, and so proves all of its ancestors. Tests elsewhere go on, and if one
// passes later, its move is made again on the newer text. A node that fails
// casts doubt on its ancestors too.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_TREE_H
#define PMA_RUNTIME_SEARCH_TREE_H

#include "runtime/search/strategies/Strategy.h"

namespace pma {

struct Node {
  /// Null for a text that has passed the test.
  std::shared_ptr<Node> Parent;
  /// How it comes from its parent, and who has offered that.
  std::optional<Offer> How;
  Strategy *By = nullptr;
  /// The chance that it passes if its parent does.
  double Chance = 1;
  /// Its units. Null until moves from it are wanted.
  std::shared_ptr<Prospects> Here;
  std::optional<TestId> Test;
  /// The size of the root when the node was made.
  uint32_t RootSize = 0;
  /// It or an ancestor has failed.
  bool HasFailed = false;
  /// Its strategy has been told that its move passes.
  bool IsCredited = false;

  /// The chance that it passes, given what is known of its ancestors.
  double chanceOfPath() const;
  bool descendsFrom(const Node &Ancestor) const;
};
using NodeRef = std::shared_ptr<Node>;

class Tree {
public:
  explicit Tree(Toolkit &Tools);

  const NodeRef &root() const { return Root; }
  const NodeRef &tip() const { return Tip; }
  const std::map<TestId, NodeRef> &running() const { return Running; }
  /// Whether the root is larger than the best text.
  bool isOnDetour() const { return Detour.has_value(); }
  /// Whether a detour has had as many failures as it may.
  bool isOutOfBudget() const { return Detour && Detour->FailuresLeft == 0; }

  /// Adds the node that \p How leads to.
  NodeRef add(const NodeRef &Parent, Offer How, Strategy &By) const;
  /// Gives \p N its units, unless it has them.
  void expand(Node &N);
  /// Gives \p N the units of \p Text, which is its own with a new parse.
  void replaceUnits(Node &N, ParsedText Text);
  /// Makes \p N, a child of the tip, the tip.
  void assume(const NodeRef &N);
  void startTest(const NodeRef &N);
  void learn(TestOutcome Outcome);

  /// Goes back to the best text. Returns false if the root is that already.
  bool leaveDetour();

private:
  void passed(const NodeRef &N);
  void failed(const NodeRef &N, TestOutcome Outcome);
  void refute(Node &N);
  bool replacesRoot(const Node &N) const;
  void makeRoot(const NodeRef &N);
  void keepOrGoOnDetour(const NodeRef &N);
  void cancelMootTests();
  void followSymptom();

  Toolkit &Tools;
  NodeRef Root, Tip;
  std::map<TestId, NodeRef> Running;
  struct WayBack {
    NodeRef Best;
    Anchors Kept;
    /// The move that has made the text larger.
    std::vector<Member> Growth;
    /// The texts that have been the root since.
    std::vector<Moment> Texts;
    unsigned FailuresLeft = 0;
  };
  std::optional<WayBack> Detour;
};

} // namespace pma

#endif
