//===- RelayedCall.h - The compile that a relay stands for ------*- C++ -*-===//

#ifndef PMA_RUNTIME_WORKER_RELAYEDCALL_H
#define PMA_RUNTIME_WORKER_RELAYEDCALL_H

#include "runtime/resident/Residents.h"

namespace pma {

/// What the process \p Relay would run, as /proc tells it. Nothing, unless a
/// resident can do that.
std::optional<Invocation> invocationOf(pid_t Relay,
                                       const resident::Streams &Streams);

/// Whether a script can learn nothing from \p What but its status. It writes no
/// file, and prints only to /dev/null or to the script's own \p Output.
bool tellsOnlyStatus(const Invocation &What, int Output);

} // namespace pma

#endif
