#include "driver/builtin/BugFolder.h"
#include "driver/Reduction.h"
#include "driver/builtin/Compilers.h"
#include "driver/output/Console.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;

static std::string replaceAll(StringRef Text, StringRef Old, StringRef New) {
  return join(to_vector(split(Text, Old)), New);
}

std::string pma::litQuote(StringRef Text) {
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

std::string pma::litCommand(const CompileCommand &Command, StringRef Action) {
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

Expected<BugFolder> BugFolder::open(const Config &C, const Words &Sources) {
  BugFolder Folder(C);
  for (auto [I, Source] : enumerate(Sources)) {
    StringRef Extension =
        languageOf(Source).empty() ? ".c" : sys::path::extension(Source);
    Folder.Names.push_back(formatv(
        "reduced{0}{1}", I ? "-" + std::to_string(I + 1) : "", Extension));
  }
  Words Targets = Folder.Names;
  for (StringRef Stem : {"regression", "regression-dg"})
    Targets.push_back((Stem + sys::path::extension(Targets.front())).str());
  append_range(Targets, Words{"test.sh", "crash.sh", "report.md", "lit.cfg"});
  for (const std::string &Name : Targets) {
    std::string Target = Folder.pathOf(Name);
    // A reduced file has no room for the mark, so its test vouches for it.
    // Nothing vouches for a source.
    bool IsSource = any_of(Sources, [&](StringRef Source) {
      return fs::equivalent(Source, Target);
    });
    std::string Witness =
        IsSource ? ""
                 : Folder.pathOf(is_contained(Folder.Names, Name) ? "test.sh"
                                                                  : Name);
    if (Error Err = checkReplaceable(Target, Witness))
      return Err;
  }
  return Folder;
}

Error BugFolder::write(StringRef Name, StringRef Text) const {
  if (Error Err = makeFolder(Path))
    return Err;
  return writeFile(pathOf(Name), Text, Name.ends_with(".sh") ? 0755 : 0644);
}

Expected<Program> BugFolder::reduce(const Program &Files,
                                    BuiltinTest &Test) const {
  if (Error Err = write("test.sh", Test.text()))
    return Err;
  Words Paths;
  for (auto [I, Name] : enumerate(Names)) {
    if (Error Err = write(Name, Files.file(I)))
      return Err;
    Paths.push_back(pathOf(Name));
  }
  Expected<Workspace> W = Workspace::open(Paths, /*Flatten=*/true);
  if (!W)
    return W.takeError();
  Config Inner = *C;
  Inner.Backup = Config::NoBackup;
  Inner.Search.ValidOnly = Test.WantsValidCode && !C->Search.Thorough;
  if (Error Err = runReduction(Inner, *W, Test))
    return Err;
  return W->contents();
}

/// \p Text in a fence that nothing in it can close.
static std::string fenced(StringRef Text, StringRef Language = "") {
  std::string Fence = "```";
  while (Text.contains(Fence))
    Fence += '`';
  return Fence + Language.str() + "\n" + printable(Text.rtrim()) + "\n" +
         Fence + "\n\n";
}

static std::string reportOf(const Finding &F, const Program &Files) {
  std::string Text =
      formatv("<!-- {0}. -->\n# {1}\n\n## Version\n\n{2}## Command\n\n{3}",
              GeneratedMark, F.Title, fenced(F.Version),
              fenced(quoteAll(F.Command.words()), "sh"));
  for (auto [I, Name] : enumerate(F.Command.Sources))
    Text += "## " + Name + "\n\n" +
            fenced(Files.file(I), F.Command.isCXX() ? "cpp" : "c");
  for (const auto &[Heading, Quoted] : F.Evidence)
    Text += "## " + Heading + "\n\n" + fenced(Quoted);
  if (!F.Others.empty())
    Text += "## Other compilers, with the same flags\n\n| Compiler | Result "
            "|\n|---|---|\n";
  for (const auto &[Compiler, Result] : F.Others)
    Text += "| " + Compiler + " | " + Result + " |\n";
  return Text;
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

Error BugFolder::writeReport(const Finding &F, const Program &Files) const {
  // C89 has no `//`.
  Words Flags = F.Command.flagWords();
  bool OldC = any_of(Flags, [](StringRef Flag) {
    return is_contained({"-ansi", "-std=c89", "-std=c90"}, Flag);
  });
  std::string Lit = formatv("{0} {1}.\n", OldC ? "/*" : "//", GeneratedMark);
  for (const std::string &Line : F.RunLines)
    Lit += OldC ? "RUN: " + replaceAll(Line, "*/", "*''/") + "\n"
                : "// RUN: " + Line + "\n";
  Lit += OldC ? "*/\n" : "";
  std::string Extension = sys::path::extension(Names.front()).str();
  std::vector<std::pair<std::string, std::string>> Outputs{
      {"regression" + Extension, Lit + "\n" + Files.file(0).str()},
      {"lit.cfg", litConfigOf(F)},
      {"report.md", reportOf(F, Files)}};
  if (C->DejaGnu) {
    Words Directives = F.Directives;
    Directives.insert(Directives.begin() + 1,
                      "dg-options " + tclQuote(join(Flags, " ")));
    if (Names.size() > 1)
      Directives.push_back("dg-additional-sources " +
                           tclQuote(join(drop_begin(Names), " ")));
    std::string Text = formatv("/* {0}. */\n", GeneratedMark);
    for (const std::string &Directive : Directives)
      Text += "/* { " + Directive + " } */\n";
    Outputs.emplace_back("regression-dg" + Extension,
                         Text + "\n" + Files.file(0).str());
  }
  for (const auto &[Name, Text] : Outputs)
    if (Error Err = write(Name, Text))
      return Err;
  errs() << "The report is " << printable(pathOf("report.md")) << '\n';
  return Error::success();
}

std::string pma::tclQuote(StringRef Text) {
  std::string Quoted = "\"";
  for (auto [I, Byte] : enumerate(Text)) {
    // Nor may it end the comment that it stands in.
    bool EndsComment = Byte == '/' && I && Text[I - 1] == '*';
    if (isPrint(Byte) && !EndsComment && !StringRef("\\\"$[]{}").contains(Byte))
      Quoted += Byte;
    else
      raw_string_ostream(Quoted) << format("\\%03o", uint8_t(Byte));
  }
  return Quoted + '"';
}
