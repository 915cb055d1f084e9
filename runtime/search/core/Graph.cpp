#include "runtime/search/core/Graph.h"
#include "runtime/search/core/Tuning.h"
#include "llvm/ADT/SCCIterator.h"

using namespace llvm;
using namespace pma;

namespace {

/// Adapts lists of links to scc_iterator.
struct Vertex {
  SmallVector<const Vertex *, 4> Next;
};

} // namespace

template <> struct llvm::GraphTraits<const Vertex *> {
  using NodeRef = const Vertex *;
  using ChildIteratorType = const NodeRef *;
  static NodeRef getEntryNode(NodeRef N) { return N; }
  // NOLINTBEGIN(readability-identifier-naming): GraphTraits fixes the names.
  static ChildIteratorType child_begin(NodeRef N) { return N->Next.begin(); }
  static ChildIteratorType child_end(NodeRef N) { return N->Next.end(); }
  // NOLINTEND(readability-identifier-naming)
};

Graph::Graph(const UnitList &Units)
    : Keeps(Units.size()), Uses(Units.size()), Children(Units.size()),
      Cycles(Units.size()), Retained(Units.size()), Shares(Units.size()),
      Needed(Units.size()) {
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
  std::vector<Vertex> Nodes(Units.size() + 1);
  for (auto [I, U] : enumerate(Units)) {
    for (UnitIndex J : concat<UnitIndex>(Keeps[I], Uses[I]))
      Nodes[I].Next.push_back(&Nodes[J]);
    if (U.pass().isStructural())
      Nodes.back().Next.push_back(&Nodes[I]);
  }
  // Starting from the front of the file keeps neighbours together.
  stable_sort(Nodes.back().Next, [&](const Vertex *A, const Vertex *B) {
    return Units[A - Nodes.data()].extent().Begin <
           Units[B - Nodes.data()].extent().Begin;
  });
  uint32_t Number = 0;
  const Vertex *Entry = &Nodes.back();
  for (auto Cycle = scc_begin(Entry); !Cycle.isAtEnd(); ++Cycle, ++Number)
    for (const Vertex *N : *Cycle) {
      size_t I = N - Nodes.data();
      if (N == Entry)
        continue;
      Cycles[I] = Number;
      if (Units[I].pass().has(OnDemand))
        Order.push_back(I);
    }
  std::reverse(Order.begin(), Order.end());
}

/// Each unit's tokens are split evenly among the units that need it or, if
/// there are none, that use it; and so on, back to the roots.
void Graph::findRetained(const UnitList &Units) {
  BitVector Live(Units.size());
  mark(Roots, Live);
  std::vector<Links> Holds(Units.size());
  std::vector<uint32_t> Holders(Units.size());
  for (UnitIndex U : Live.set_bits()) {
    copy_if(Keeps[U], std::back_inserter(Holds[U]),
            [&](UnitIndex V) { return V != Units[U].Parent; });
    for (UnitIndex V : Holds[U])
      ++Holders[V];
  }
  std::vector<uint32_t> Needers = Holders;
  for (UnitIndex U : Live.set_bits())
    for (UnitIndex V : Uses[U])
      if (!Needers[V]) {
        Holds[U].push_back(V);
        ++Holders[V];
      }

  // In post-order, so that a link which closes a cycle carries nothing.
  std::vector<double> Held(Units.size()), Inside(Units.size());
  BitVector Seen(Units.size());
  std::vector<std::pair<UnitIndex, size_t>> Path;
  auto Enter = [&](UnitIndex U) {
    if (!Seen[U])
      Path.emplace_back(U, 0);
    Seen.set(U);
  };
  for (UnitIndex Start :
       concat<const UnitIndex>(std::as_const(Roots), std::as_const(Order)))
    for (Enter(Start); !Path.empty();) {
      auto [U, Next] = Path.back();
      if (Path.back().second++ < Holds[U].size()) {
        Enter(Holds[U][Next]);
        continue;
      }
      Path.pop_back();
      double Own = Units[U].Weight;
      for (UnitIndex Child : Children[U])
        Own -= Units[Child].Weight;
      Held[U] = Inside[U] = std::max(Own, 0.0);
      for (UnitIndex V : Holds[U]) {
        Held[U] += Held[V] / Holders[V];
        Inside[U] += Units[V].Parent == U ? Inside[V] / Holders[V] : 0;
      }
      Retained[U] = Held[U] - Inside[U];
      Shares[U] = Held[U] / std::max(Holders[U], 1U);
    }
}

void Graph::mark(ArrayRef<UnitIndex> From, BitVector &Marked) const {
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
    Reach(Uses[U]);
  }
}
