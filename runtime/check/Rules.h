//===- Rules.h - Faults that no other tool finds ----------------*- C++ -*-===//

#ifndef PMA_RUNTIME_CHECK_RULES_H
#define PMA_RUNTIME_CHECK_RULES_H

#include "llvm/ADT/StringRef.h"

namespace pma {

struct Rule {
  /// Ends each line with which `pma-parser --rules` reports a breach.
  llvm::StringRef Tag;
  llvm::StringRef Forbids;
};

constexpr Rule OrderRule{"[order]", "operands whose order matters"},
    SubobjectRule{"[subobject]", "access outside a member or a subarray"},
    RestrictRule{"[restrict]", "overlap of a restrict pointer"},
    PurityRule{"[purity]", "false const or pure attribute"};
constexpr Rule Rules[] = {OrderRule, SubobjectRule, RestrictRule, PurityRule};

} // namespace pma

#endif
