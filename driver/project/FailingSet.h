//===- FailingSet.h - Finds the few items that make a test fail -*- C++ -*-===//

#ifndef PMA_DRIVER_PROJECT_FAILINGSET_H
#define PMA_DRIVER_PROJECT_FAILINGSET_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"
#include <vector>

namespace pma {

/// A set of the numbers below \p Count for which \p Fails holds, but for no
/// smaller part. It must hold for all of them, and not for none.
///
/// This is Binary Reduction (Kalhauge and Palsberg, FSE 2019). The shortest
/// failing prefix ends in an item that is needed, and the others lie before it.
/// So each item of the result costs log2(Count) tests, and one more.
inline std::vector<size_t>
failingSet(size_t Count,
           llvm::function_ref<bool(llvm::ArrayRef<size_t>)> Fails) {
  std::vector<size_t> Needed;
  auto FailsWithFirst = [&](size_t Length) {
    auto Set = llvm::to_vector(llvm::seq(Length));
    llvm::append_range(Set, Needed);
    return Fails(Set);
  };
  while (Count && (Needed.empty() || !FailsWithFirst(0))) {
    size_t Passing = 0;
    while (Count - Passing > 1) {
      const size_t Middle = (Passing + Count) / 2;
      (FailsWithFirst(Middle) ? Count : Passing) = Middle;
    }
    Needed.insert(Needed.begin(), --Count);
  }
  return Needed;
}

} // namespace pma

#endif
