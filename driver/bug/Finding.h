//===- Finding.h - What is known of a bug -----------------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_FINDING_H
#define PMA_DRIVER_BUG_FINDING_H

#include "runtime/check/Check.h"
#include "runtime/recipe/CompileCommand.h"
#include "runtime/text/Program.h"
#include "llvm/Support/VersionTuple.h"

namespace pma {

/// What a compiler says of itself.
struct Identity {
  /// All that `--version` prints.
  std::string Version;
  bool IsClang = false;
  /// Empty unless it is GCC or Clang.
  llvm::VersionTuple Number;
  std::string Target;
};

/// What another compiler does with the same flags.
struct Opinion {
  enum Outcome : uint8_t {
    Fails,
    Works,
    TimesOut,
    /// With another signature.
    Crashes,
    Rejects,
    /// The code is not known to be valid.
    RightlyRejects
  };
  std::string Name;
  Outcome Result = Works;
  /// Empty unless it is another version of the failing compiler.
  llvm::VersionTuple Number;
};

/// The pass in which things first go wrong.
struct GuiltyPass {
  std::string Name;
  /// How it was found, or why there is none.
  std::string Reason;
  /// The least -opt-bisect-limit that shows the bug, if that is known.
  int Number = 0;
};

/// All that is known of a bug. Each step makes it richer.
struct Finding {
  /// The command that shows the bug in Files, and one that does not.
  CompileCommand Command;
  std::optional<CompileCommand> Good;
  /// Of a crash: a command that accepts the code.
  std::optional<CompileCommand> Validator;
  /// Without one: the compiler that accepts the source as it was written, if
  /// any; and whether nothing has shown the code to be invalid.
  std::string WrittenIsAcceptedBy;
  bool IsPossiblyValid = false;
  Program Files;
  /// What the command does wrong, and what keeps a candidate a fair example.
  builtin::Check Symptom;
  std::vector<builtin::Check> Guards;
  /// The text of --match, as our runs print it. The symptom may ask for more.
  std::string Match;
  /// Guards, with their titles, that may yet hold once the program is small.
  std::vector<std::pair<std::string, builtin::Check>> Waiting;
  /// What the last test that passed took.
  double Seconds = 0;
  /// Of wrong code: what the two builds of Files do, and how long one may run.
  std::optional<builtin::Observation> Right, Wrong;
  double RunSeconds = 0;
  /// Files, rewritten to abort where they would print something wrong.
  std::optional<Program> SelfChecking;

  Identity Compiler;
  /// Of a crash: what the compiler last printed, and its frames fit to be read.
  std::string Output, Stack;
  GuiltyPass Guilty;
  std::vector<Opinion> Others;
  /// Headings with the text to quote below, and names of files with their text.
  std::vector<std::pair<std::string, std::string>> Evidence, Attachments;
  /// The steps that the time limit has cut short.
  Words Unfinished;
  /// The guards that were left out, each with the reason.
  Words Unchecked;

  bool isWrongCode() const { return Symptom.compares(); }
  /// The command whose flags say what the code means.
  const CompileCommand &reference() const {
    return Validator ? *Validator : Good ? *Good : Command;
  }
  /// Whether a regression test can be written.
  bool knowsRightResult() const {
    return !isWrongCode() || (Right && Right->Run);
  }
  /// The first file of such a test, and what its program must print.
  llvm::StringRef regressionSource() const {
    return (SelfChecking ? *SelfChecking : Files).file(0);
  }
  llvm::StringRef regressionOutput() const {
    return SelfChecking ? llvm::StringRef() : Right->Output;
  }
  /// Whether the compiler crashes only as it links.
  bool links() const { return Command.Action == LinkAction; }
  static inline const Words LinkAction{"-o", "program"};
  /// What a compile writes, if it may name other files after that.
  static constexpr const char *OutputFile = "output.tmp";
};

} // namespace pma

#endif
