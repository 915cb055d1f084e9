//===- ProbDD.cpp - Probabilistic delta debugging -------------------------===//

#include "runtime/search/published/ListSearch.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace pma;

/// ProbDD's own prior, unless that would expect more survivors than these.
constexpr double ProbDDPrior = 0.1, ProbDDSurvivors = 10;

std::optional<Subset> Necessity::next(const Subset &Kept) const {
  auto WeightOf = [&](unsigned I) { return Weights.empty() ? 1 : Weights[I]; };
  std::vector<unsigned> Order;
  copy_if(Kept.set_bits(), std::back_inserter(Order),
          [&](unsigned I) { return Beliefs[I] < 1; });
  if (Order.empty())
    return std::nullopt;
  stable_sort(Order, [&](unsigned A, unsigned B) {
    return WeightOf(A) * (1 - Beliefs[A]) > WeightOf(B) * (1 - Beliefs[B]);
  });
  double Gain = 0, Chance = 1, Best = 0;
  size_t Length = 0;
  for (auto [Place, I] : enumerate(Order)) {
    Gain += WeightOf(I);
    Chance *= 1 - Beliefs[I];
    if (Gain * Chance >= Best) {
      Best = Gain * Chance;
      Length = Place + 1;
    }
  }
  Subset Tested = Kept;
  for (unsigned I : ArrayRef(Order).take_front(Length))
    Tested.reset(I);
  return Tested;
}

void Necessity::failed(const Subset &Kept, const Subset &Tested) {
  Subset Deleted = Subset(Kept).reset(Tested);
  double Chance = 1;
  for (unsigned I : Deleted.set_bits())
    Chance *= 1 - Beliefs[I];
  for (unsigned I : Deleted.set_bits())
    Beliefs[I] = Deleted.count() == 1 ? 1 : Beliefs[I] / (1 - Chance);
}

Subset pma::probdd(Subset Kept, Oracle &Test, ArrayRef<double> Weights) {
  Necessity Learned(Kept.size(),
                    std::min(ProbDDPrior, ProbDDSurvivors / (Kept.count() + 1)),
                    Weights);
  while (!Test.stopped()) {
    // Questions asked ahead assume that those before them fail.
    Necessity Assumed = Learned;
    auto Next = [&] {
      std::optional<Subset> Tested = Assumed.next(Kept);
      if (Tested)
        Assumed.failed(Kept, *Tested);
      return Tested;
    };
    std::optional<Subset> Passed = Test.firstPassing(
        Next, [&](const Subset &Tested) { Learned.failed(Kept, Tested); });
    if (!Passed)
      break;
    Kept = std::move(*Passed);
  }
  return Kept;
}
