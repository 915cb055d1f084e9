//===- Lit.cpp - A regression test for lit --------------------------------===//
//
// The RUN lines keep to what lit's own shell has: no `$?`, `!` or subshell.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Steps.h"
#include "driver/bug/report/Regression.h"
#include "runtime/recipe/Script.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

static std::string substitutionFor(const Finding &F) {
  const CompileCommand &Command = F.Command;
  if (Command.isTool())
    return "%{tool}";
  if (F.Compiler.isClang())
    return Command.isCC1()   ? "%clang_cc1"
           : Command.isCXX() ? "%clangxx"
                             : "%clang";
  return Command.isCXX() ? "%gxx" : "%gcc";
}

/// Runs \p Command, and succeeds if its status meets \p Condition of `test`.
static std::string withStatus(StringRef Condition, StringRef Command) {
  return formatv("sh -c '\"$@\"; test $? {0}' - {1}", Condition, Command);
}

static Words runLinesOfProgram(const Finding &F,
                               const Expectation::Behaviour &Right) {
  std::string Run = formatv("timeout {0} ", ProgramSeconds);
  for (const std::string &Word : Right.Launcher)
    Run += litQuote(Word) + " ";
  Run += "'%t'";
  if (Right.Status)
    Run = withStatus("-eq " + itostr(Right.Status), Run);
  if (F.SelfChecking)
    return {Run};
  return {Run + " > '%t.out'", "printf %%b " +
                                   litQuote(escapedForPrintf(Right.Output)) +
                                   " | cmp - '%t.out'"};
}

static Words runLinesOf(const Finding &F, const Expectation &Right) {
  std::string Compile = commandIn(
      {litQuote, substitutionFor(F), "'%t'", "'%s'", "'%S'/"}, F, Right);
  if (Right.Seconds > 0)
    Compile = formatv("timeout {0} {1}", Right.Seconds, Compile);
  if (Right.Bytes)
    Compile = formatv("sh -c 'ulimit -d {0}; exec \"$@\"' - {1}",
                      Right.Bytes >> 10, Compile);
  if (Right.Compile != Expectation::Accepts)
    Compile = withStatus(
        Right.Compile == Expectation::Rejects ? "-eq 1" : "-le 1", Compile);
  if (!Right.Forbidden.empty())
    return {Compile + " > '%t.log' 2>&1",
            "not grep -E -e " + litQuote(Right.Forbidden) + " '%t.log'"};
  Words Lines{Compile};
  if (!Right.Instruction.empty()) {
    Lines.push_back("sed -En " + litQuote(InstructionFilter) +
                    " '%t' > '%t.txt'");
    Lines.push_back((Right.HasInstruction ? "grep -E -e " : "not grep -E -e ") +
                    litQuote(Right.Instruction) + " '%t.txt'");
  }
  if (Right.Run)
    append_range(Lines, runLinesOfProgram(F, *Right.Run));
  return Lines;
}

static std::string litConfigOf(const Finding &F) {
  return formatv(R"py(# {0}. Runs the tests outside a compiler's tree:
#   lit regression{3} -Dcompiler=PROGRAM
import os
import shutil

import lit.formats
import lit.TestRunner

config.name = "regression"
config.suffixes = ["{3}", ".ll"]
config.excludes = ["reduced{3}", "regression-dg.c", "regression-dg.C", "before.ll", "after.ll"]
# Neither are the results that a later run has set aside.
config.excludes += [name for name in os.listdir(os.path.dirname(__file__)) if name.startswith("earlier-")]
config.test_format = lit.formats.ShTest()
compiler = shutil.which(lit_config.params.get("compiler", ""))
if not compiler:
    lit_config.fatal("name the compiler to test with -Dcompiler=PROGRAM")
compiler = os.path.abspath(compiler)
# lit puts a path into a command as it is, so a quote in a folder's name would end
# the word. A test runs in its own folder, and needs no such path.
config.substitutions += [("%s", "./%basename_t"), ("%S", "."), ("%t", "Output/%basename_t.tmp")]
# In the compiler's path, lit would act on what follows a `%`. Some versions also
# halve each pair of backslashes.
word = "'" + compiler.replace("'", "'\"'\"'").replace("%", "%''") + "'"
if lit.TestRunner.applySubstitutions(["x"], [("x", "\\\\")]) == ["\\"]:
    word = word.replace("\\", "\\\\")
config.substitutions.append(("{1}", word + "{2}"))
# The opt and llc of a Clang lie beside it.
tools = os.path.dirname(os.path.realpath(compiler))
config.environment["PATH"] = tools + os.pathsep + os.environ["PATH"]
config.environment["LC_ALL"] = "C"
config.environment["LLVM_DISABLE_SYMBOLIZATION"] = "1"
)py",
                 GeneratedMark, substitutionFor(F),
                 F.Command.isCC1() ? " -cc1" : "",
                 sys::path::extension(F.Command.Sources.front()));
}

Error pma::writeLit(Bug &B) {
  const std::optional<Expectation> Right = B.Is->expectation(B);
  if (!Right)
    return Error::success();
  // C89 has no `//`.
  bool OldC = any_of(B.Command.flagWords(), [](StringRef Flag) {
    return is_contained({"-ansi", "-std=c89", "-std=c90"}, Flag);
  });
  const std::string Start = OldC ? "" : "// ";
  std::string Text = formatv("{0} {1}.\n", OldC ? "/*" : "//", GeneratedMark);
  for (const std::string &Line : runLinesOf(B, *Right))
    Text += Start + "RUN: " + Line + "\n";
  // Otherwise lit would take a string in the code for a directive.
  Text += Start + "END.\n";
  Text += (OldC ? "*/\n\n" : "\n") + regressionSource(B).str();
  return joinErrors(B.Folder.write(B.nameFor("regression"), Text),
                    B.Folder.write("lit.cfg", litConfigOf(B)));
}
