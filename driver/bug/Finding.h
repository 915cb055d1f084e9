//===- Finding.h - What is known of a bug -----------------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_FINDING_H
#define PMA_DRIVER_BUG_FINDING_H

#include "driver/bug/Guard.h"
#include "driver/bug/Probe.h"
#include "runtime/recipe/CompileCommand.h"
#include "runtime/text/Program.h"
#include "llvm/Support/VersionTuple.h"

namespace pma {

class Kind;

/// What a compiler says of itself.
struct Identity {
  enum Family : uint8_t { Unknown, GCC, Clang };
  Family Is = Unknown;
  /// The lines that name its version, and for GCC how it was configured.
  std::string Version;
  llvm::VersionTuple Number;
  std::string Target;
  /// It was built with assertions, or with more checks than a release has.
  bool HasChecks = false;

  bool isClang() const { return Is == Clang; }
};

/// What another compiler does with the same flags.
struct Opinion : Probe {
  /// It is no version of the failing compiler, so it shares few of its bugs.
  bool IsOfOtherFamily = false;
  bool RejectsCode = false;
  /// Empty unless it is another version of the failing compiler.
  llvm::VersionTuple Number;
};

/// The pass in which things first go wrong.
struct GuiltyPass {
  enum Phase : uint8_t { Unknown, FrontEnd, IPA, Tree, RTL };
  std::string Name;
  /// Of LLVM's phases, only the front end is told apart.
  Phase In = Unknown;
  /// The least -opt-bisect-limit that shows the bug, if that is known.
  int Number = 0;
};

/// All that is known of a bug. Each step makes it richer.
struct Finding {
  const Kind *Is = nullptr;
  /// The command that shows the bug in Files, and one that does not.
  CompileCommand Command;
  std::optional<CompileCommand> Good;
  /// Of a bug that shows in the compile: a command that accepts the code.
  std::optional<CompileCommand> Validator;
  /// Without one: a command that accepts the source as it was written, if any;
  /// and whether nothing has shown the code to be invalid.
  std::optional<CompileCommand> AcceptsWritten;
  bool IsPossiblyValid = false;
  Program Files;
  /// What the command does wrong, and what keeps a candidate a fair example.
  Check Symptom;
  std::vector<Check> Guards;
  /// The text of --match, as our runs print it. The symptom may ask for more.
  std::string Match;
  /// The guards that have neither held on a text nor judged the result. The
  /// first choice of each is the one that may yet join the search.
  std::vector<Guard> Waiting;
  /// What the last test that passed took.
  double Seconds = 0;
  /// Of wrong code: what the two builds of Files do, and how long one may run.
  std::optional<Observation> Right, Wrong;
  double RunSeconds = 0;
  /// The command of --run, if even programs for this machine need it.
  Words Wrapper;
  /// Files, rewritten to abort where they would print something wrong.
  std::optional<Program> SelfChecking;

  Identity Compiler;
  /// What the compiler last printed, and its frames fit to be read.
  std::string Output, Stack;
  /// Whether the result shows the symptom.
  Probe Reproduction;
  /// Whether another compiler than the failing one finds an error in it.
  Probe Errors;
  /// What guards have found in it, by their Guard::Weight.
  std::vector<Probe> Blemishes, Objections;
  /// Whether it shows the symptom with one more flag.
  std::vector<Probe> WithFlag;
  GuiltyPass Guilty;
  std::vector<Opinion> Others;
  Judgement Fault = Judgement::notKnown("The result was not judged.");
  /// Each with the heading under which it stands.
  std::vector<std::pair<std::string, Claim>> Claims;
  /// Headings with the text to quote below, and names of files with their text.
  std::vector<std::pair<std::string, std::string>> Quotes, Attachments;
  /// The steps that the time limit has cut short.
  Words Unfinished;
  /// The guards that could not judge the result, each with the reason.
  Words Unchecked;

  /// Another compiler accepts the result, and no guard has found a fault in it.
  bool isValid() const {
    return Errors.isAbsent() && Blemishes.empty() && Objections.empty() &&
           Waiting.empty();
  }
  bool hasGuard(llvm::StringRef Name) const {
    return llvm::any_of(Guards,
                        [&](const Check &Guard) { return Guard.Name == Name; });
  }
  /// The opinion of the newest compiler of the other family, if there is one.
  const Opinion *rival() const {
    auto Found = llvm::find_if(Others, std::mem_fn(&Opinion::IsOfOtherFamily));
    return Found == Others.end() ? nullptr : &*Found;
  }
  /// The command whose flags say what the code means.
  const CompileCommand &reference() const {
    return Validator ? *Validator : Good ? *Good : Command;
  }
  /// Whether the symptom shows only as the program is linked.
  bool links() const { return Command.Action == LinkAction; }
  static inline const Words LinkAction{"-o", "program"};
  /// What a compile writes, if it may name other files after that.
  static constexpr const char *OutputFile = "output.tmp";
};

} // namespace pma

#endif
