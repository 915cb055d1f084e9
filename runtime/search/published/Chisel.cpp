//===- Chisel.cpp - CHISEL's delta debugging ------------------------------===//

#include "runtime/search/published/ListSearch.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace pma;

/// CHISEL's tree is trained less often with each this many samples.
constexpr size_t ChiselSamples = 100;

namespace {

/// A decision tree that predicts from the deleted elements whether a test
/// passes. It splits by Gini impurity, down to single samples.
class Predictor {
public:
  explicit Predictor(size_t Elements) : DeletedIn(Elements) {}

  void add(const Subset &Kept, bool Passes) {
    for (auto [I, Column] : enumerate(DeletedIn))
      Column.push_back(!Kept[I]);
    Passed.push_back(Passes);
  }

  void train() {
    Nodes.assign(1, {});
    std::vector<std::pair<size_t, BitVector>> Pending{
        {0, BitVector(Passed.size(), true)}};
    while (!Pending.empty()) {
      auto [Index, Samples] = std::move(Pending.back());
      Pending.pop_back();
      Nodes[Index].Chance =
          double((BitVector(Samples) &= Passed).count()) / Samples.count();
      std::optional<size_t> Element = bestSplit(Samples);
      if (!Element)
        continue;
      Nodes[Index].Element = *Element;
      Nodes[Index].IfKept = Nodes.size();
      Pending.emplace_back(Nodes.size(),
                           BitVector(Samples).reset(DeletedIn[*Element]));
      Pending.emplace_back(Nodes.size() + 1, Samples &= DeletedIn[*Element]);
      Nodes.resize(Nodes.size() + 2);
    }
  }

  double chanceOf(const Subset &Kept) const {
    const Node *N = &Nodes.front();
    while (N->IfKept)
      N = &Nodes[N->IfKept + !Kept[N->Element]];
    return N->Chance;
  }

private:
  struct Node {
    double Chance = 0;
    /// IfKept is 0 in a leaf. The other child comes right after it.
    size_t Element = 0, IfKept = 0;
  };

  std::optional<size_t> bestSplit(const BitVector &Samples) const {
    auto Impurity = [](double Passes, double All) {
      return All > 0 ? Passes * (All - Passes) / All : 0;
    };
    BitVector Side = Samples;
    double All = Samples.count(), Passes = (Side &= Passed).count();
    double Least = Impurity(Passes, All) - 1e-9;
    std::optional<size_t> Best;
    for (size_t I = 0; I < DeletedIn.size() && Least > 0; ++I) {
      double Deleted = ((Side = Samples) &= DeletedIn[I]).count();
      double DeletedPasses = (Side &= Passed).count();
      double After = Impurity(DeletedPasses, Deleted) +
                     Impurity(Passes - DeletedPasses, All - Deleted);
      if (After < Least) {
        Least = After;
        Best = I;
      }
    }
    return Best;
  }

  /// For each element, the samples that delete it.
  std::vector<BitVector> DeletedIn;
  BitVector Passed;
  std::vector<Node> Nodes;
};

} // namespace

/// What is kept when a full chunk of \p Size goes, or all but one.
static std::vector<Subset> candidatesOf(const Subset &Kept, size_t Size) {
  std::vector<unsigned> Elements(Kept.set_bits_begin(), Kept.set_bits_end());
  std::vector<Subset> Without, Only;
  for (size_t Start = 0; Start + Size <= Elements.size(); Start += Size) {
    Subset Chunk(Kept.size());
    for (unsigned I : ArrayRef(Elements).slice(Start, Size))
      Chunk.set(I);
    Without.push_back(Subset(Kept).reset(Chunk));
    if (Chunk != Kept)
      Only.push_back(std::move(Chunk));
  }
  append_range(Without, Only);
  return Without;
}

Subset pma::chisel(Subset Kept, Oracle &Test) {
  Predictor Tree(Kept.size());
  Tree.add(Subset(Kept.size()), /*Passes=*/true);
  // As in CHISEL, a deletion that has failed stays failed when others pass.
  DenseSet<Subset> Tried;
  for (size_t Size = (Kept.count() + 1) / 2; Size && !Test.stopped();) {
    if (Tried.size() % (Tried.size() / ChiselSamples + 1) == 0)
      Tree.train();
    std::vector<std::pair<double, Subset>> Ranked;
    for (Subset &Candidate : candidatesOf(Kept, Size))
      Ranked.emplace_back(-Tree.chanceOf(Candidate), std::move(Candidate));
    stable_sort(Ranked, less_first());
    auto Place = Ranked.begin();
    auto Next = [&]() -> std::optional<Subset> {
      for (; Place != Ranked.end(); ++Place)
        if (Tried.insert(Subset(Kept).reset(Place->second)).second)
          return Place->second;
      return std::nullopt;
    };
    if (auto Passed = Test.firstPassing(
            Next, [&](const Subset &T) { Tree.add(T, /*Passes=*/false); })) {
      Kept = std::move(*Passed);
      Tree.add(Kept, /*Passes=*/true);
      Size = (Kept.count() + 1) / 2;
    } else {
      Size = Size == 1 ? 0 : (Size + 1) / 2;
    }
  }
  return Kept;
}
