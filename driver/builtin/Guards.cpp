//===- Guards.cpp - Checks against undefined behaviour --------------------===//
//
// Two builds of a program with undefined behaviour may differ and both be
// right. So candidates must get past warnings, sanitizers and a second good
// compiler, each as far as it holds on the original.
//
//===----------------------------------------------------------------------===//

#include "driver/builtin/Builds.h"
#include "driver/builtin/Compilers.h"
#include "driver/output/Console.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

using Commands = std::vector<CompileCommand>;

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
static Words warningsFor(Builds &All, const CompileCommand &Good,
                         StringRef Compiler) {
  auto ScriptFor = [&](const Words &Kinds) {
    CompileCommand Command =
        commandLike(Good, Compiler, warningFlags(Compiler, Kinds));
    // GCC finds some only as it generates code.
    Command.Action = {isClang(Compiler) ? "-fsyntax-only" : "-S", "-O0"};
    return scriptFor(Command.words());
  };
  Words Kinds = dangerousWarnings(isClang(Compiler), Good.isCXX());
  for (;;) {
    TestRun Run = All.Box.run(ScriptFor(Kinds), All.files());
    if (Run.passed())
      return warningFlags(Compiler, Kinds);
    StringRef Output = Run.Output;
    size_t Before = Kinds.size();
    erase_if(Kinds, [&](const std::string &Kind) {
      return Output.contains("[-Werror=" + Kind + "]") ||
             Output.contains("[-Werror,-W" + Kind + "]");
    });
    if (Kinds.size() == Before)
      break;
  }
  // The messages name narrower kinds than ours, so each is asked about by
  // itself.
  Words Scripts, Absent;
  for (const std::string &Kind : Kinds)
    Scripts.push_back(ScriptFor({Kind}));
  for (auto [Kind, Run] : zip(Kinds, All.Box.runAll(Scripts, All.files())))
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

// GCC links its address sanitizer far sooner, and Clang finds more undefined
// behaviour.
static std::vector<Sanitizers> sanitizersFor(const CompileCommand &Good,
                                             const Program &Files) {
  Words Compilers = installedCompilers(Good.isCXX()), Clangs;
  llvm::copy_if(Compilers, std::back_inserter(Clangs), isClang);
  // The memory sanitizer takes all that the C++ library writes for garbage.
  bool UsesLibrary = Good.isCXX() && Files.text().contains("std");
  if (UsesLibrary)
    Console().notice(
        "-fsanitize=memory cannot check code that uses the C++ library");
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
static Error addSanitizers(Builds &All, const CompileCommand &Good,
                           const Behaviour &Right, const Sanitizers &With,
                           std::vector<Guard> &Guards) {
  for (CompileCommand Command : With.Choices) {
    Behaviour B = All.of(Command);
    if (!B.Status)
      continue;
    if (!B.agrees(Right)) {
      B = All.symbolized(Command);
      return failure(
          "the original has undefined behaviour, so the builds may differ. "
          "Under -fsanitize=" +
          With.Kinds + ", " +
          (B.Log.empty()
               ? B.describe()
               : "it reports:\n" +
                     StringRef(B.Log).take_front(1500).rtrim().str()));
    }
    Command.Flags.push_back(warningsFor(All, Good, Command.program()));
    std::string Comment =
        formatv("-fsanitize={0} finds nothing, and {1} has no new warning of a "
                "dangerous kind.",
                With.Kinds, isClang(Command.program()) ? "Clang" : "GCC");
    Guards.push_back(
        {agreementCheck(With.CheckName, Comment, Command), B.Seconds});
    return Error::success();
  }
  Console().notice("no compiler here has -fsanitize=" + With.Kinds +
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

Expected<std::vector<Guard>> pma::findGuards(Builds &All,
                                             const CompileCommand &Good,
                                             const CompileCommand &Bad,
                                             const Behaviour &Right) {
  std::vector<Sanitizers> Groups = sanitizersFor(Good, All.files());
  Commands Opinions = secondOpinions(Good, Bad), Likely;
  for (const Commands *Choices :
       {&Groups[1].Choices, &Groups[0].Choices, &Opinions})
    append_range(Likely, ArrayRef(*Choices).take_front());
  All.prepare(Likely);

  std::vector<Guard> Guards;
  for (const Sanitizers &Group : Groups)
    if (Error Err = addSanitizers(All, Good, Right, Group, Guards))
      return Err;
  if (Guards.empty()) {
    CompileCommand Command = commandLike(
        Good, Good.program(), warningsFor(All, Good, Good.program()));
    Command.Action = {"-fsyntax-only"};
    Guards.push_back(
        {{"has_no_new_warnings", "There is no new warning of a dangerous kind.",
          acceptCheck(Command.words()).Body},
         Right.Seconds});
  }
  for (const CompileCommand &Command : Opinions)
    if (const Behaviour &B = All.of(Command); B.agrees(Right)) {
      Guards.push_back(
          {agreementCheck(
               "is_confirmed",
               "A second good compiler agrees, when it optimizes too.",
               Command),
           B.Seconds});
      break;
    }
  return Guards;
}
