//===- Lit.cpp - A regression test for lit --------------------------------===//

#include "driver/bug/Bug.h"
#include "runtime/recipe/Recipe.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

static std::string replaceAll(StringRef Text, StringRef Old, StringRef New) {
  return join(to_vector(split(Text, Old)), New);
}

/// \p Text as a shell word in a RUN line.
static std::string litQuote(StringRef Text) {
  // A RUN line cannot hold a line end.
  return replaceAll(replaceAll(quote(Text), "%", "%%"), "\n", "'$'\\n''");
}

static StringRef substitutionFor(const CompileCommand &Command) {
  if (isClang(Command.program()))
    return Command.isCC1()   ? "%clang_cc1"
           : Command.isCXX() ? "%clangxx"
                             : "%clang";
  return Command.isCXX() ? "%gxx" : "%gcc";
}

/// `%clang FLAGS` or `%gcc FLAGS`, and then \p Action and the files.
static std::string litCommand(const CompileCommand &Command, StringRef Action) {
  CompileCommand Generic = Command;
  Generic.Compiler = {""};
  Generic.Action = {"\1"};
  Generic.Sources.erase(Generic.Sources.begin());
  std::string Line = substitutionFor(Command).str();
  Words All = Generic.words();
  for (const std::string &Word : drop_begin(All))
    Line += Word == "\1"
                ? (" " + Action + " '%s'").str()
                : (is_contained(Generic.Sources, Word) ? " '%S'/" : " ") +
                      litQuote(Word);
  return Line;
}

static Words runLinesOf(const Finding &F) {
  std::string Compile = litCommand(
      F.Command,
      F.isWrongCode() || F.links() ? "-o '%t'" : join(F.Command.Action, " "));
  if (F.isWrongCode()) {
    std::string Escaped, Emulator;
    for (const std::string &Word : F.Symptom.What.Launcher)
      Emulator += litQuote(Word) + " ";
    for (char Byte : F.regressionOutput())
      raw_string_ostream(Escaped)
          << (isPrint(Byte) && Byte != '\\' ? format("%c", Byte)
                                            : format("\\0%03hho", Byte));
    return {Compile,
            formatv("timeout 10 {0}'%t' >'%t'.out; test $? -eq {1}", Emulator,
                    F.Right->Run->Code),
            "printf %%b " + litQuote(Escaped) + " | cmp - '%t'.out"};
  }
  if (F.Symptom.Wants == builtin::Expect::Hangs)
    return {formatv("timeout {0} {1}; test $? -ne 124", F.Symptom.What.Seconds,
                    Compile)};
  bool Prints = F.Symptom.Wants == builtin::Expect::Prints;
  if (!F.Guards.empty() && !Prints)
    return {Compile};
  return {Compile + " >'%t'.log 2>&1; test $? -le 1",
          Prints ? "! grep -F -e " + litQuote(F.Symptom.Texts.front()) +
                       " '%t'.log"
                 : "! grep -E 'internal compiler error|confused by "
                   "earlier|PLEASE submit' '%t'.log"};
}

static std::string litConfigOf(const Finding &F) {
  return formatv(R"(# {0}. Runs the regression test outside a compiler's tree:
#   lit regression.* -Dcompiler=PROGRAM
import os
import shlex

import lit.formats

config.name = "regression"
config.suffixes = ["{3}"]
config.test_format = lit.formats.ShTest(execute_external=True)
config.environment["PATH"] = os.environ["PATH"]
config.environment["LLVM_DISABLE_SYMBOLIZATION"] = "1"
if "compiler" not in lit_config.params:
    lit_config.fatal("name the compiler to test with -Dcompiler=PROGRAM")
config.substitutions.append(("{1}", shlex.quote(lit_config.params["compiler"]) + "{2}"))
)",
                 GeneratedMark, substitutionFor(F.Command),
                 F.Command.isCC1() ? " -cc1" : "",
                 sys::path::extension(F.Command.Sources.front()));
}

Error pma::writeLit(Bug &B) {
  if (!B.knowsRightResult())
    return Error::success();
  // C89 has no `//`.
  bool OldC = any_of(B.Command.flagWords(), [](StringRef Flag) {
    return is_contained({"-ansi", "-std=c89", "-std=c90"}, Flag);
  });
  std::string Text = formatv("{0} {1}.\n", OldC ? "/*" : "//", GeneratedMark);
  for (const std::string &Line : runLinesOf(B))
    Text += OldC ? "RUN: " + replaceAll(Line, "*/", "*''/") + "\n"
                 : "// RUN: " + Line + "\n";
  Text += (OldC ? "*/\n\n" : "\n") + B.regressionSource().str();
  return joinErrors(B.write(B.nameFor("regression"), Text),
                    B.write("lit.cfg", litConfigOf(B)));
}
