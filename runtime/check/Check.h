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

namespace pma {

struct Ending {
  enum Kind : uint8_t { Exited, Signalled, TimedOut, NotStarted, OutOfMemory };
  Kind How = Exited;
  /// The exit status or the signal.
  int Code = 0;

  bool succeeded() const { return How == Exited && Code == 0; }
  bool operator==(const Ending &) const = default;
};

/// One of the programs that a compiler's driver starts.
struct Subcommand {
  Words Command;
  /// If given, the input for which it may wait as a resident.
  std::string ResidentAt;

  bool operator==(const Subcommand &) const = default;
};

/// Quicker ways to the same build. What they give is provisional, and test.sh
/// has none of them.
struct Shortcuts {
  /// If there are any, they run in the place of the driver.
  std::vector<Subcommand> Steps;
  /// The source whose leading includes may be precompiled, if any.
  std::string Precompiled;
  /// The compiler is stopped once it has printed all of these, if any.
  Words StopAt;

  bool operator==(const Shortcuts &) const = default;
};

/// What a program that we have built may touch.
struct Rights {
  /// It has all of the user's, and the user's environment.
  bool IsUnconfined = false;
  /// Otherwise, the folders that it may write to besides its own.
  Words Writable;
};

/// What a compile has taken.
struct Expense {
  double CPUSeconds = 0;
  /// The time in which all of its processes slept, as in a deadlock.
  double IdleSeconds = 0;
  uint64_t Bytes = 0;

  /// How long it takes where it never has to wait for a core.
  double seconds() const { return CPUSeconds + IdleSeconds; }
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
  /// Sanitizers and emulators reserve more memory than the limit allows.
  bool ReservesMemory = false;
  /// Sanitizers name places in the source, which takes long.
  bool Symbolizes = false;
  /// An emulator's command, to which the program is added.
  Words Launcher;
  Shortcuts Quick;
  Rights May;
  /// The command's first word is the path of one of our own helpers.
  bool IsHelper = false;
  /// Unless 0, the compiler is stopped once its Expense has reached one of
  /// these.
  double MostSeconds = 0;
  uint64_t MostBytes = 0;
};

/// What a build did.
struct Observation {
  Ending Compile;
  /// Missing if there was no program to run.
  std::optional<Ending> Run;
  /// What the compiler printed, or else the program's errors; and its output.
  std::string Log, Output;
  double RunSeconds = 0;
  /// The idle time is only measured in a build that has MostSeconds.
  Expense Spent;

  /// Our own parser succeeds even if it has found errors.
  bool hasCompiled() const;
  /// Whether the program ended by itself, with any status.
  bool hasExited() const { return Run && Run->How == Ending::Exited; }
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
  /// It reaches its MostSeconds, or without those its time limit.
  Hangs,
  /// It reaches its MostBytes.
  UsesMemory,
  /// It prints assembly, in which an instruction matches the text.
  Emits,
  /// It prints assembly with instructions, of which none matches the text.
  Omits,
  // The rest compare the program with the reference, which must exit by itself.
  SameBehaviour,
  OtherOutput,
  OtherStatus,
  /// It hangs, or dies of a signal, as Check::Abnormal says.
  AbnormalEnd
};

/// When a search runs a check. All hold on each text that is saved.
enum class When : uint8_t {
  /// On each candidate.
  Always,
  /// On each that is not large, until it has long refused none.
  WhileItRefuses,
  /// At checkpoints. After it has failed at one, as above.
  AtCheckpoints,
  /// At checkpoints, from the first text on which it holds.
  OnceItHolds,
  /// The same for a check that is too slow to be tried on a large text.
  OnceSmall
};

struct Check {
  /// With the name and the sentence that go with \p Wants.
  static Check that(Expect Wants, Build What, Words Texts = {});
  bool compares() const { return Wants >= Expect::SameBehaviour; }
  bool isAboutExpense() const {
    return Wants == Expect::Hangs || Wants == Expect::UsesMemory;
  }
  bool needsSuccess() const {
    return Wants == Expect::Compiles || Wants >= Expect::Emits;
  }
  bool waits() const { return Runs >= When::OnceItHolds; }

  Expect Wants = Expect::Compiles;
  Build What;
  Words Texts;
  /// For its function in test.sh, and for people.
  std::string Name, Sentence;
  Build Reference;
  Ending Abnormal;
  /// About how long it takes, beside the others.
  double Cost = 1;
  /// Whatever else it wants, it fails if the log holds one of these.
  Words Forbidden;
  When Runs = When::Always;
  /// It also fails on an error in the code, unless that holds an allowed text.
  bool RefusesErrors = false;
  Words AllowedErrors;
  /// Unless 0, it fails on more errors than this.
  uint32_t MostErrors = 0;
  /// Unless 0, the reference must compile, and the build must also take this
  /// many times its seconds or its bytes.
  double Ratio = 0;
};

/// Matches what stands before the message in a line that reports an error in
/// the code. A crash has other words there, or no place.
constexpr const char *ErrorLabel = ":[0-9]+: (fatal )?error: ";
/// The message of each such line in \p Log.
std::vector<llvm::StringRef> errorsIn(llvm::StringRef Log);

/// Whether \p Pattern, for `grep -E`, is well formed. If not, \p Why says why.
bool isPattern(const std::string &Pattern, std::string &Why);
/// The lines of \p Assembly that are instructions, without their comments and
/// with single spaces. With \p Pattern, only those that match it.
Words instructionsIn(llvm::StringRef Assembly, const std::string &Pattern = "");
/// The script with which `sed -En` prints each instruction as it stands, and as
/// above. A pattern may match either form.
constexpr const char *InstructionFilter =
    "/^[[:blank:]]+[[:alpha:]][^:[:blank:]]*([[:blank:]]|$)/{"
    "s,[[:blank:]]+(#[[:blank:]]|//|; |@ ).*,,;p;"
    "s/[[:blank:]]+/ /g;s/^ //;s/ $//;p;}";

/// The limits of a program, in bytes.
constexpr uint64_t MostMemory = 2ULL << 30, MostOutput = 2 << 20;
/// What a sanitizer finds ends the program by a signal, never with a status.
constexpr const char *SanitizerOptions =
    "abort_on_error=1:hard_rss_limit_mb=2048:"
    "detect_leaks=0:detect_invalid_pointer_pairs=2:"
    "detect_stack_use_after_return=1:symbolize=";
/// A confined program gets these settings, and those of the sanitizers. They
/// say nothing of the user.
constexpr const char *ConfinedSettings[] = {
    "LC_ALL=C", "PATH=/usr/local/bin:/usr/bin:/bin", "TMPDIR=."};

} // namespace pma

#endif
