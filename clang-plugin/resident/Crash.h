//===- Crash.h - Says where Clang was when it died --------------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_CRASH_H
#define PMA_CLANG_PLUGIN_RESIDENT_CRASH_H

#include "clang-plugin/index/Index.h"
#include "runtime/units/UnitSink.h"

namespace clang {
class CompilerInstance;
} // namespace clang

namespace pma {

/// From now on a fatal signal, or SIGALRM, sends a failed ParseReply to the
/// standard output and ends the process.
void reportCrashes();

/// While this lives, that reply tells what was going on.
class CrashScope {
public:
  /// The place that \p Compiler had reached.
  CrashScope(clang::CompilerInstance &Compiler, const FileLocator &Locate);
  /// The pass that \p Sink was serving.
  explicit CrashScope(const UnitSink &Sink);
  CrashScope(const CrashScope &) = delete;
  CrashScope &operator=(const CrashScope &) = delete;
  ~CrashScope();
};

} // namespace pma

#endif
