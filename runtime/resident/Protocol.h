//===- Protocol.h - What a resident compiler is told ------------*- C++ -*-===//
//
// The compiler's standard input is a socket. Once it has stopped, it sends a
// pid of 0. It answers each request with the pid of the copy that serves it.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_RESIDENT_PROTOCOL_H
#define PMA_RUNTIME_RESIDENT_PROTOCOL_H

#include <climits>

namespace pma::resident {

/// The variable of the environment that names the source to stop at.
constexpr const char *SourceVariable = "PMA_RESIDENT_AT";
/// If this one is set too, GCC gets as far as it can before it stops.
constexpr const char *WarmUpVariable = "PMA_RESIDENT_WARM_UP";

struct Request {
  char Folder[PATH_MAX];
  /// In that folder, the file to which output and errors are added.
  char Log[NAME_MAX];
};

} // namespace pma::resident

#endif
