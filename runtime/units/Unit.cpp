#include "runtime/units/Unit.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace pma;

UnitList pma::takeUnits(UnitList &Units, function_ref<bool(Unit &)> Goes) {
  UnitList Gone;
  std::vector<UnitIndex> Places(Units.size(), NoUnit);
  UnitIndex Count = 0;
  for (UnitIndex I = 0; I < Units.size(); ++I) {
    if (Goes(Units[I])) {
      Gone.push_back(std::move(Units[I]));
      continue;
    }
    if (Count != I)
      Units[Count] = std::move(Units[I]);
    Places[I] = Count++;
  }
  Units.resize(Count);
  for (Unit &U : concat<Unit>(Units, Gone)) {
    if (U.Parent != NoUnit)
      U.Parent = Places[U.Parent];
    for (auto *Links : {&U.Needs, &U.Uses}) {
      for (UnitIndex &Link : *Links)
        Link = Places[Link];
      erase(*Links, NoUnit);
    }
  }
  return Gone;
}
