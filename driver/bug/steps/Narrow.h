//===- Narrow.h - Small searches among flags and passes ---------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_STEPS_NARROW_H
#define PMA_DRIVER_BUG_STEPS_NARROW_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include <vector>

namespace pma {

/// Takes from \p Items all that \p Suffices can do without. Most of a long list
/// is noise, so runs of items go first.
template <typename T, typename Test>
void dropRuns(std::vector<T> &Items, Test Suffices) {
  for (size_t Length = Items.size(); Length; Length /= 2)
    for (size_t Start = 0; Start < Items.size();) {
      std::vector<T> Fewer = llvm::ArrayRef(Items).take_front(Start);
      llvm::append_range(Fewer, llvm::ArrayRef(Items).drop_front(
                                    std::min(Start + Length, Items.size())));
      if (Suffices(Fewer))
        Items = std::move(Fewer);
      else
        Start += Length;
    }
}

/// The least number up to \p Last that has a property, given that \p Last and
/// all numbers between have it. \p Have is asked about \p Width numbers at
/// once.
inline size_t
firstThat(size_t Last, size_t Width,
          llvm::function_ref<std::vector<bool>(llvm::ArrayRef<size_t>)> Have) {
  for (size_t First = 0; First < Last;) {
    size_t Span = Last - First, Count = std::min(Width, Span);
    std::vector<size_t> Numbers;
    for (size_t I = 1; I <= Count; ++I)
      Numbers.push_back(First + (Span + 1) * I / (Count + 1) - 1);
    for (auto [Number, Has] : llvm::zip(Numbers, Have(Numbers))) {
      if (Has) {
        Last = Number;
        break;
      }
      First = Number + 1;
    }
  }
  return Last;
}

} // namespace pma

#endif
