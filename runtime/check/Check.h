//===- Check.h - What a candidate must do, as data --------------*- C++ -*-===//
//
// A built-in test is a list of checks, which may run in any order. Workers run
// it (Evaluator.h), and test.sh is printed from the same list (ShellPrinter.h).
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_CHECK_CHECK_H
#define PMA_RUNTIME_CHECK_CHECK_H

#include "runtime/recipe/Shell.h"
#include <optional>

namespace pma::builtin {

struct Ending {
  enum Kind : uint8_t { Exited, Signalled, TimedOut };
  Kind How = Exited;
  /// The exit status or the signal.
  int Code = 0;

  bool succeeded() const { return How == Exited && Code == 0; }
  bool operator==(const Ending &) const = default;
};

/// A compiler's command, and perhaps a run of the program that it makes.
struct Build {
  Words Command;
  /// Of the program, and of the files NAME.log and NAME.out.
  std::string Name = "compiler";
  /// The time limit of the compiler, or 0 if it has only that of the test.
  double Seconds = 0;
  /// The time limit of the program, or 0 if it is not run.
  double RunSeconds = 0;
  /// Sanitizers reserve terabytes, so such a program gets no limit on memory.
  bool IsSanitized = false;
  /// Their reports name places in the source, which takes long.
  bool Symbolizes = false;
};

/// What a build did.
struct Observation {
  Ending Compile;
  /// Missing if there was no program to run.
  std::optional<Ending> Run;
  /// What the compiler printed, or else the program's errors; and its output.
  std::string Log, Output;
  double RunSeconds = 0;

  bool behavesLike(const Observation &Other) const {
    return Run == Other.Run && Output == Other.Output;
  }
};

enum class Expect : uint8_t {
  Compiles,
  /// The compiler fails, and prints all the texts; with none, it crashes at
  /// all.
  Crashes,
  /// It prints them, whether or not it fails.
  Prints,
  Hangs,
  // The rest compare the program with the reference, which must exit by itself.
  SameBehaviour,
  OtherOutput,
  OtherStatus,
  /// It hangs, or dies of a signal, as Check::Abnormal says.
  AbnormalEnd
};

struct Check {
  /// With the name and the sentence that go with \p Wants.
  static Check that(Expect Wants, Build What, Words Texts = {});
  bool compares() const { return Wants >= Expect::SameBehaviour; }

  Expect Wants = Expect::Compiles;
  Build What;
  Words Texts;
  /// For its function in test.sh, and for people.
  std::string Name, Sentence;
  Build Reference;
  Ending Abnormal;
  /// About how long it takes, beside the others.
  double Cost = 1;
};

/// The limits of a program, in bytes.
constexpr uint64_t MostMemory = 2ULL << 30, MostOutput = 2 << 20;
/// What a sanitizer finds ends the program by a signal, never with a status.
constexpr const char *SanitizerOptions =
    "abort_on_error=1:hard_rss_limit_mb=2048:"
    "detect_leaks=0:detect_stack_use_after_return=1:symbolize=";

} // namespace pma::builtin

#endif
