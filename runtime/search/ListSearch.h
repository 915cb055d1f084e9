//===- ListSearch.h - The published algorithms, over plain lists -*- C++ -*-==//
//
// These know nothing of programs. A subset holds the elements that are kept.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_LISTSEARCH_H
#define PMA_RUNTIME_SEARCH_LISTSEARCH_H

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
  /// The earliest subset that passes. Each one before it is given to
  /// \p Failed.
  virtual std::optional<Subset> firstPassing(Questions Next,
                                             Failures Failed) = 0;
  virtual bool stopped() { return false; }
};

/// Zeller and Hildebrandt's ddmin. It never asks about the empty set.
Subset ddmin(Subset Kept, Oracle &Test);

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
