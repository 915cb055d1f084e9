//===- SlowPass.h - Reads what -ftime-report prints -------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_STEPS_SLOWPASS_H
#define PMA_DRIVER_BUG_STEPS_SLOWPASS_H

#include "llvm/ADT/StringRef.h"
#include <optional>

namespace pma {

struct TimedPass {
  std::string Name;
  double Seconds = 0;
};

/// Of the passes in a \p Report of GCC or Clang. Totals, and the timers that
/// only hold others, do not count.
std::optional<TimedPass> slowestPassIn(llvm::StringRef Report);

} // namespace pma

#endif
