//===- Expectation.h - A regression test, as data ---------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_EXPECTATION_H
#define PMA_DRIVER_BUG_EXPECTATION_H

#include "runtime/check/Check.h"

namespace pma {

/// A regular expression for the output of a compiler that has crashed. A test
/// fails on any crash, since a signature changes with the compiler.
constexpr const char *AnyCrash =
    "internal compiler error|confused by earlier|submit a (full )?bug report"
    "|error in backend|terminated with signal|failed due to signal"
    "|Sanitizer: |: runtime error: ";

/// What a compiler without the bug does with the result. The tests for lit,
/// DejaGnu and `git bisect` are all written from this.
struct Expectation {
  enum Ending : uint8_t {
    Accepts,
    /// It exits with 0 or 1, since the code may be invalid.
    AcceptsOrRejects,
    Rejects
  };
  Ending Compile = Accepts;
  /// A regular expression that its messages must not match, if any.
  std::string Forbidden;
  /// Unless 0, what the compile may take.
  double Seconds = 0;
  uint64_t Bytes = 0;
  /// If given, some instruction must match it, or none, as HasInstruction says.
  std::string Instruction;
  bool HasInstruction = false;

  /// Of wrong code: how the program is started, and what it does.
  struct Behaviour {
    Words Launcher;
    int Status = 0;
    std::string Output;
  };
  std::optional<Behaviour> Run;
};

} // namespace pma

#endif
