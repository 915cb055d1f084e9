#include "runtime/search/Graph.h"
#include "llvm/ADT/SCCIterator.h"

using namespace llvm;
using namespace pma;

namespace {

/// Adapts lists of links to scc_iterator.
struct Node {
  SmallVector<const Node *, 4> Next;
};

} // namespace

template <> struct llvm::GraphTraits<const Node *> {
  using NodeRef = const Node *;
  using ChildIteratorType = const NodeRef *;
  static NodeRef getEntryNode(NodeRef N) { return N; }
  // NOLINTBEGIN(readability-identifier-naming): GraphTraits fixes the names.
  static ChildIteratorType child_begin(NodeRef N) { return N->Next.begin(); }
  static ChildIteratorType child_end(NodeRef N) { return N->Next.end(); }
  // NOLINTEND(readability-identifier-naming)
};

Graph::Graph(const UnitList &Units)
    : Keeps(Units.size()), Uses(Units.size()), Children(Units.size()),
      Cycles(Units.size()), Retained(Units.size()), Needed(Units.size()) {
  for (auto [I, U] : enumerate(Units)) {
    if (!U.pass().isStructural())
      continue;
    Keeps[I].append(U.Needs);
    Uses[I].append(U.Uses);
    if (U.Root || (U.Parent == NoUnit && U.pass().has(Contained)))
      Roots.push_back(I);
    if (U.Parent == NoUnit)
      continue;
    Keeps[I].push_back(U.Parent);
    Children[U.Parent].push_back(I);
    if (U.pass().has(Contained))
      Keeps[U.Parent].push_back(I);
  }
  findNeeded(Units);
  findOrder(Units);
  findRetained(Units);
}

void Graph::findNeeded(const UnitList &Units) {
  for (const Unit &User : Units)
    for (UnitIndex U : User.Needs)
      for (; U != NoUnit && !Units[U].extent().contains(User.extent());
           U = Units[U].Parent)
        Needed.set(U);
}

void Graph::findOrder(const UnitList &Units) {
  std::vector<Node> Nodes(Units.size() + 1);
  for (auto [I, U] : enumerate(Units)) {
    for (UnitIndex J : Keeps[I])
      Nodes[I].Next.push_back(&Nodes[J]);
    if (U.pass().isStructural())
      Nodes.back().Next.push_back(&Nodes[I]);
  }
  // Starting from the front of the file keeps neighbours together.
  stable_sort(Nodes.back().Next, [&](const Node *A, const Node *B) {
    return Units[A - Nodes.data()].extent().Begin <
           Units[B - Nodes.data()].extent().Begin;
  });
  uint32_t Number = 0;
  const Node *Entry = &Nodes.back();
  for (auto Cycle = scc_begin(Entry); !Cycle.isAtEnd(); ++Cycle, ++Number)
    for (const Node *N : *Cycle) {
      size_t I = N - Nodes.data();
      if (N == Entry)
        continue;
      Cycles[I] = Number;
      if (Units[I].pass().has(OnDemand))
        Order.push_back(I);
    }
  std::reverse(Order.begin(), Order.end());
}

/// Each unit's own tokens are split evenly among the units that reach it
/// first from the roots, and so on back to the roots.
void Graph::findRetained(const UnitList &Units) {
  constexpr uint32_t Unreached = ~uint32_t(0);
  std::vector<uint32_t> Depth(Units.size(), Unreached), Keepers(Units.size());
  std::vector<UnitIndex> Queue(Roots);
  for (UnitIndex U : Roots)
    Depth[U] = 0;
  auto Successors = [&](UnitIndex U) {
    return concat<const UnitIndex>(std::as_const(Keeps[U]),
                                   std::as_const(Uses[U]));
  };
  for (size_t Next = 0; Next < Queue.size(); ++Next)
    for (UnitIndex U = Queue[Next]; UnitIndex V : Successors(U)) {
      if (Depth[V] == Unreached) {
        Depth[V] = Depth[U] + 1;
        Queue.push_back(V);
      }
      Keepers[V] += Depth[V] > Depth[U];
    }
  std::vector<double> Held(Units.size()), Inside(Units.size());
  for (UnitIndex U : reverse(Queue)) {
    double Own = Units[U].Weight;
    for (UnitIndex Child : Children[U])
      Own -= Units[Child].Weight;
    Held[U] = Inside[U] = std::max(Own, 0.0);
    for (UnitIndex V : Successors(U)) {
      if (Depth[V] <= Depth[U])
        continue;
      Held[U] += Held[V] / Keepers[V];
      Inside[U] += Units[V].Parent == U ? Inside[V] / Keepers[V] : 0;
    }
    Retained[U] = Held[U] - Inside[U];
  }
}

void Graph::mark(ArrayRef<UnitIndex> From, bool FollowUses,
                 BitVector &Marked) const {
  std::vector<UnitIndex> Pending;
  auto Reach = [&](ArrayRef<UnitIndex> Targets) {
    for (UnitIndex U : Targets)
      if (!Marked[U]) {
        Marked.set(U);
        Pending.push_back(U);
      }
  };
  Reach(From);
  while (!Pending.empty()) {
    UnitIndex U = Pending.back();
    Pending.pop_back();
    Reach(Keeps[U]);
    if (FollowUses)
      Reach(Uses[U]);
  }
}

void Graph::markSubtree(UnitIndex U, BitVector &Marked) const {
  for (Links Pending{U}; !Pending.empty();) {
    UnitIndex Next = Pending.pop_back_val();
    if (!Marked[Next])
      Pending.append(Children[Next]);
    Marked.set(Next);
  }
}
