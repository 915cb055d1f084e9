//===- Landlock.h - The kernel's interface to Landlock ----------*- C++ -*-===//
//
// A build must work on kernels that are newer than its headers, and those may
// lack some or all of <linux/landlock.h>. The kernel never changes these
// values.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_WORKER_LANDLOCK_H
#define PMA_RUNTIME_WORKER_LANDLOCK_H

#include <cstdint>

namespace pma::landlock {

/// The numbers of the system calls.
constexpr long CreateRuleset = 444, AddRule = 445, RestrictSelf = 446;
/// With this flag, CreateRuleset only returns the version.
constexpr unsigned AskForVersion = 1;

/// Ways to change files. Bits 4 to 12 remove and make each kind of file.
constexpr uint64_t WriteFile = 1 << 1, RemoveOrMake = 0x1ff << 4,
                   MoveBetweenFolders = 1 << 13, Truncate = 1 << 14,
                   ControlDevice = 1 << 15;
constexpr uint64_t ScopeOfSignals = 1 << 1;

/// What a ruleset refuses, unless a rule allows it.
struct Ruleset {
  uint64_t Files, Network, Scopes;
};

struct [[gnu::packed]] PathRule {
  static constexpr int Type = 1;
  uint64_t Allowed;
  int32_t File;
};

} // namespace pma::landlock

#endif
