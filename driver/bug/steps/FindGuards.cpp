//===- FindGuards.cpp - Checks against undefined behaviour ----------------===//
//
// Two builds of a program with undefined behaviour may differ and both be
// right. So candidates must get past warnings, sanitizers and a second good
// compiler, each as far as it holds on the original.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Bug.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

using Commands = std::vector<CompileCommand>;
using RunOf = function_ref<TestRun(const CompileCommand &)>;

/// \p Compiler with the dialect and libraries of \p Good.
static CompileCommand commandLike(const CompileCommand &Good,
                                  StringRef Compiler, const Words &Flags) {
  static const Regex Semantic(
      "^-(std=|x|l|L|pthread|fwrapv|fno-strict-|fcommon|march=)");
  CompileCommand Command{{Compiler.str()}, {}, {}, Good.Sources};
  copy_if(Good.Flags, std::back_inserter(Command.Flags), [](const Words &Flag) {
    return isDialectFlag(Flag.front()) || isPreprocessorFlag(Flag.front()) ||
           Semantic.match(Flag.front());
  });
  Command.Flags.push_back(Flags);
  return Command;
}

/// A build by each of \p Compilers, those with gold first: linking takes longer
/// than compiling a small program, and gold halves that.
static Commands buildsBy(const CompileCommand &Good, const Words &Compilers,
                         const Words &Flags) {
  Commands Quick, Plain;
  for (const std::string &Compiler : Compilers)
    Plain.push_back(commandLike(Good, Compiler, Flags));
  if (sys::findProgramByName("ld.gold"))
    Quick = Plain;
  for (CompileCommand &Command : Quick)
    Command.Flags.push_back({"-pipe", "-fuse-ld=gold"});
  append_range(Quick, Plain);
  return Quick;
}

/// Warnings that point to undefined behaviour, as GCC or Clang names them.
static Words dangerousWarnings(bool ForClang, bool ForCXX) {
  Words Names{"uninitialized",
              "return-type",
              "format",
              "array-bounds",
              "shift-count-overflow",
              "shift-count-negative",
              "int-to-pointer-cast",
              "nonnull",
              "main"};
  append_range(Names,
               ForClang ? Words{"return-stack-address", "unsequenced",
                                "excess-initializers", "zero-length-array",
                                "pointer-integer-compare", "main-return-type",
                                "incompatible-library-redeclaration",
                                "deprecated-non-prototype", "division-by-zero",
                                "null-dereference", "conditional-uninitialized"}
                        : Words{"return-local-addr", "sequence-point",
                                "div-by-zero", "builtin-declaration-mismatch"});
  if (!ForCXX)
    append_range(Names, Words{"incompatible-pointer-types", "int-conversion",
                              "implicit-int", "implicit-function-declaration",
                              "pointer-to-int-cast"});
  return Names;
}

static Words warningFlags(StringRef Compiler, const Words &Kinds) {
  Words Flags{"-Wno-unused-value"};
  for (const std::string &Kind : Kinds)
    Flags.push_back("-Werror=" + Kind);
  // Dropping a `const` is harmless, and reduction does it all the time.
  if (isClang(Compiler))
    Flags.emplace_back(
        "-Wno-error=incompatible-pointer-types-discards-qualifiers");
  return Flags;
}

/// Flags that refuse the kinds of dangerous warning that the original lacks.
static Words warningsFor(Bug &B, StringRef Compiler) {
  auto BuildFor = [&](const Words &Kinds) {
    CompileCommand Command =
        commandLike(*B.Good, Compiler, warningFlags(Compiler, Kinds));
    // GCC finds some only as it generates code.
    Command.Action = {isClang(Compiler) ? "-fsyntax-only" : "-S", "-O0"};
    return builtin::Build{Command.words()};
  };
  Words Kinds = dangerousWarnings(isClang(Compiler), B.Good->isCXX());
  for (size_t Before = 0;
       Kinds.size() != std::exchange(Before, Kinds.size());) {
    TestRun Run = B.observe(BuildFor(Kinds)).front();
    if (Run.passed())
      return warningFlags(Compiler, Kinds);
    StringRef Log = Run.Seen.Log;
    erase_if(Kinds, [&](const std::string &Kind) {
      return Log.contains("[-Werror=" + Kind + "]") ||
             Log.contains("[-Werror,-W" + Kind + "]");
    });
  }
  // The messages name narrower kinds than ours, so each is asked about alone.
  std::vector<builtin::Build> Builds;
  for (const std::string &Kind : Kinds)
    Builds.push_back(BuildFor({Kind}));
  Words Absent;
  for (auto [Kind, Run] : zip(Kinds, B.observe(Builds)))
    if (Run.passed())
      Absent.push_back(Kind);
  return warningFlags(Compiler, Absent);
}

namespace {

struct Sanitizers {
  StringRef CheckName;
  std::string Kinds;
  Commands Choices;
};

} // namespace

static void addAgreement(Bug &B, StringRef Name, std::string Sentence,
                         const CompileCommand &Command, double Seconds) {
  B.Guards.push_back({builtin::Expect::SameBehaviour,
                      runOf(Command, Name, B.RunSeconds),
                      {},
                      Name.str(),
                      std::move(Sentence),
                      B.Symptom.Reference,
                      {},
                      Seconds});
}

// GCC links its address sanitizer far sooner, and Clang finds more undefined
// behaviour.
static std::vector<Sanitizers> sanitizersFor(const Bug &B) {
  const CompileCommand &Good = *B.Good;
  Words Compilers = installedCompilers(Good.isCXX()), Clangs;
  llvm::copy_if(Compilers, std::back_inserter(Clangs), isClang);
  // The memory sanitizer takes all that the C++ library writes for garbage.
  bool UsesLibrary = Good.isCXX() && B.Files.text().contains("std");
  if (UsesLibrary)
    B.notice("-fsanitize=memory cannot check code that uses the C++ library");
  auto Make = [&](StringRef Name, const std::string &Kinds, const Words &By) {
    return Sanitizers{
        Name, Kinds,
        buildsBy(Good, By,
                 {"-O0", "-fsanitize=" + Kinds, "-fno-sanitize-recover=all"})};
  };
  return {Make("is_safe", "address,undefined", Compilers),
          Make("is_defined", UsesLibrary ? "undefined" : "memory,undefined",
               Clangs)};
}

/// The first choice that builds checks its compiler's warnings too.
static Error addSanitizers(Bug &B, const Sanitizers &With, RunOf Try) {
  for (CompileCommand Command : With.Choices) {
    TestRun Run = Try(Command);
    if (!Run.Seen.Run)
      continue;
    if (!Run.Seen.behavesLike(*B.Right)) {
      Command.Flags.push_back({"-g"});
      builtin::Build Again = runOf(Command, "it", B.RunSeconds);
      Again.Symbolizes = true;
      builtin::Observation Seen = B.observe(Again).front().Seen;
      return failure(
          "the original has undefined behaviour, so the builds may differ. "
          "Under -fsanitize=" +
          With.Kinds + ", " +
          (Seen.Log.empty()
               ? describeProgram(Seen)
               : "it reports:\n" +
                     StringRef(Seen.Log).take_front(1500).rtrim().str()));
    }
    Command.Flags.push_back(warningsFor(B, Command.program()));
    addAgreement(
        B, With.CheckName,
        formatv("-fsanitize={0} finds nothing, and {1} has no new warning of a "
                "dangerous kind.",
                With.Kinds, isClang(Command.program()) ? "Clang" : "GCC"),
        Command, Run.Seconds);
    return Error::success();
  }
  B.notice("no compiler here has -fsanitize=" + With.Kinds +
           "; check the result for undefined behaviour");
  return Error::success();
}

static Commands secondOpinions(const CompileCommand &Good,
                               const CompileCommand &Bad) {
  std::string Level = "-O0";
  for (const Words &Flag : Bad.Flags)
    if (StringRef(Flag.front()).starts_with("-O"))
      Level = Flag.front();
  Words Compilers = installedCompilers(Good.isCXX());
  erase_if(Compilers,
           [&](StringRef Name) { return isSameProgram(Name, Bad.program()); });
  // One of the other family shares the fewest bugs with the bad compiler.
  std::stable_partition(
      Compilers.begin(), Compilers.end(),
      [&](StringRef Name) { return isClang(Name) != isClang(Bad.program()); });
  return buildsBy(Good, Compilers, {"-w", Level});
}

Error pma::findGuards(Bug &B) {
  std::vector<Sanitizers> Groups = sanitizersFor(B);
  Commands Opinions = secondOpinions(*B.Good, B.Command);
  // The first choices usually work, so they are built at once.
  std::vector<builtin::Build> Likely;
  for (const Commands *Choices :
       {&Groups[1].Choices, &Groups[0].Choices, &Opinions})
    if (!Choices->empty())
      Likely.push_back(runOf(Choices->front(), "it", B.RunSeconds));
  std::vector<TestRun> Runs = B.observe(Likely);
  auto Try = [&](const CompileCommand &Command) {
    builtin::Build Wanted = runOf(Command, "it", B.RunSeconds);
    for (auto [Build, Run] : zip(Likely, Runs))
      if (Build.Command == Wanted.Command)
        return Run;
    return B.observe(Wanted).front();
  };
  for (const Sanitizers &Group : Groups)
    if (Error Err = addSanitizers(B, Group, Try))
      return Err;
  if (B.Guards.empty()) {
    CompileCommand Command = commandLike(*B.Good, B.Good->program(),
                                         warningsFor(B, B.Good->program()));
    Command.Action = {"-fsyntax-only"};
    B.Guards.push_back(
        {.What = {Command.words()},
         .Name = "has_no_new_warnings",
         .Sentence = "There is no new warning of a dangerous kind.",
         .Cost = B.Symptom.Cost});
  }
  for (const CompileCommand &Command : Opinions)
    if (TestRun Run = Try(Command); Run.Seen.behavesLike(*B.Right)) {
      addAgreement(B, "is_confirmed",
                   "A second good compiler agrees, when it optimizes too.",
                   Command, Run.Seconds);
      break;
    }
  return Error::success();
}
