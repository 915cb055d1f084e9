#include "runtime/search/auto/Backlog.h"
#include "runtime/search/core/Tuning.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;
using namespace pma;

void Backlog::planPassed(const Plan &P) {
  if (P.Merges || !P.Riders.empty()) {
    FailuresExpected = 1;
    DoubtRiders = false;
  }
  size_t Dead = count_if(concat<const Member>(P.Riders, P.Members),
                         std::mem_fn(&Member::isDead));
  SliceLength = std::max(SliceLength, tuning::SliceGrowth * Dead);
  SlicesPass |= P.isWholeSlice();
}

void Backlog::planFailed(const Plan &P, size_t Units, bool HadRiders) {
  if (P.isWholeSlice())
    SliceLength = std::max((P.Members.size() + 1) / 2,
                           std::min(SliceLength, Units) / tuning::SliceGrowth);
  SlicesPass &= none_of(P.Members, std::mem_fn(&Member::isDead));
  if (HadRiders && !P.IsSpare) {
    FailuresExpected *= std::min(tuning::MostExpectedFailure, 1 - P.Chance);
    DoubtRiders |= FailuresExpected < tuning::SurprisingChance;
  }
}

void Backlog::dismiss(ArrayRef<Member> Members) {
  DenseSet<UnitKey> Keys;
  for (const Member &M : Members)
    Keys.insert(M.Key);
  erase_if(Riders, [&](const Member &M) { return Keys.contains(M.Key); });
  if (Riders.empty()) {
    DoubtRiders = false;
    FailuresExpected = 1;
  }
}
