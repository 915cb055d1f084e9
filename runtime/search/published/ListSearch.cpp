#include "runtime/search/published/ListSearch.h"
#include "llvm/ADT/STLExtras.h"
#include <cmath>
#include <deque>

using namespace llvm;
using namespace pma;

/// C(M) of Tao and Xue.
static double confidenceAt(double M) { return 1 / (1 + std::exp(-M)); }

Subset pma::ddmin(Subset Kept, Oracle &Test) {
  size_t N = 2;
  while (Kept.count() > 1 && !Test.stopped()) {
    std::vector<unsigned> Elements(Kept.set_bits_begin(), Kept.set_bits_end());
    auto Try = [&](bool Complements) {
      size_t Part = 0;
      auto Next = [&]() -> std::optional<Subset> {
        if (Part == N)
          return std::nullopt;
        Subset T = Complements ? Kept : Subset(Kept.size());
        for (size_t I = Part * Elements.size() / N;
             I < (Part + 1) * Elements.size() / N; ++I)
          T.flip(Elements[I]);
        ++Part;
        return T;
      };
      return Test.firstPassing(Next, [](const Subset &) {});
    };
    if (std::optional<Subset> Part = Try(/*Complements=*/false)) {
      Kept = std::move(*Part);
      N = 2;
    } else if (auto Rest = N > 2 ? Try(/*Complements=*/true) : std::nullopt) {
      Kept = std::move(*Rest);
      N = std::max<size_t>(N - 1, 2);
    } else if (N >= Elements.size()) {
      break;
    } else {
      N = std::min(2 * N, Elements.size());
    }
  }
  return Kept;
}

bool PMAOracle::hasFailedSuperset(const Subset &T) const {
  // BitVector::test asks whether T has a bit that its argument lacks.
  return any_of(Recorded, [&](const Subset &F) { return !T.test(F); });
}

std::optional<Subset> PMAOracle::firstPassing(Questions Next, Failures Failed) {
  // Failures come back in the order of the questions.
  std::deque<bool> CouldSkip;
  auto NextToRun = [&]() -> std::optional<Subset> {
    while (std::optional<Subset> T = Next()) {
      if (bool Enabled = hasFailedSuperset(*T);
          !Enabled || confidenceAt(M) <= Draw()) {
        CouldSkip.push_back(Enabled);
        return T;
      }
      Skipped(*T);
    }
    return std::nullopt;
  };
  std::optional<Subset> Passed =
      Inner.firstPassing(NextToRun, [&](const Subset &T) {
        ++(CouldSkip.front() ? ByChance : Unforeseen);
        CouldSkip.pop_front();
        Recorded.push_back(T);
        Failed(T);
      });
  if (Passed)
    M += hasFailedSuperset(*Passed) ? -1 : 1;
  return Passed;
}
