//===- Shortcuts.h - Quicker ways to the builds of a test -------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_STEPS_SHORTCUTS_H
#define PMA_DRIVER_BUG_STEPS_SHORTCUTS_H

#include "driver/bug/Bug.h"

namespace pma {

void addShortcuts(Bug &B, llvm::MutableArrayRef<Check> Checks);

} // namespace pma

#endif
