//===- ListSearch.h - The published algorithms, over plain lists -*- C++
//-*-===//
//
// These know nothing of programs. A subset holds the elements that are kept.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_PUBLISHED_LISTSEARCH_H
#define PMA_RUNTIME_SEARCH_PUBLISHED_LISTSEARCH_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include <functional>
#include <optional>
#include <vector>

namespace pma {

using Subset = llvm::BitVector;

/// Answers a sequence of questions, possibly several at a time.
class Oracle {
public:
  /// Gives the next subset to test, or nothing after the last.
  using Questions = llvm::function_ref<std::optional<Subset>()>;
  using Failures = llvm::function_ref<void(const Subset &)>;

  virtual ~Oracle() = default;
  /// The earliest subset that passes. Each one before it that was tested is
  /// given to \p Failed.
  virtual std::optional<Subset> firstPassing(Questions Next,
                                             Failures Failed) = 0;
  virtual bool stopped() { return false; }
};

/// Zeller and Hildebrandt's ddmin. It never asks about the empty set.
Subset ddmin(Subset Kept, Oracle &Test);

/// CHISEL's ddmin: chunks and their complements, in the order that a decision
/// tree over the verdicts so far thinks best.
Subset chisel(Subset Kept, Oracle &Test);

/// The beliefs of ProbDD (Wang et al.) that each element is needed.
class Necessity {
public:
  /// Without \p Weights all elements count alike.
  Necessity(size_t Size, double Prior, llvm::ArrayRef<double> Weights)
      : Beliefs(Size, Prior), Weights(Weights) {}

  double operator[](size_t I) const { return Beliefs[I]; }
  /// \p Kept less the deletion that promises most; nothing if all is needed.
  std::optional<Subset> next(const Subset &Kept) const;
  void failed(const Subset &Kept, const Subset &Tested);

private:
  std::vector<double> Beliefs;
  llvm::ArrayRef<double> Weights;
};

Subset probdd(Subset Kept, Oracle &Test, llvm::ArrayRef<double> Weights);

/// Probabilistic Monotonicity Assessment, as Tao and Xue published it.
class PMAOracle final : public Oracle {
public:
  /// \p M is the count behind the confidence, which outlives one list.
  PMAOracle(Oracle &Inner, int &M, std::function<double()> Draw,
            std::function<void(const Subset &)> Skipped)
      : Inner(Inner), M(M), Draw(std::move(Draw)), Skipped(std::move(Skipped)) {
  }

  std::optional<Subset> firstPassing(Questions Next, Failures Failed) override;
  bool stopped() override { return Inner.stopped(); }

  /// Tests that failed, without and with a failed superset.
  size_t Unforeseen = 0, ByChance = 0;

private:
  bool hasFailedSuperset(const Subset &T) const;

  Oracle &Inner;
  int &M;
  std::function<double()> Draw;
  std::function<void(const Subset &)> Skipped;
  std::vector<Subset> Recorded;
};

} // namespace pma

#endif
