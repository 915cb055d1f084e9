//===- DejaGnu.cpp - A regression test for GCC's suite --------------------===//

#include "driver/bug/Steps.h"
#include "driver/bug/guards/Guards.h"
#include "driver/bug/report/Regression.h"
#include "driver/input/CompilerDefaults.h"
#include "runtime/recipe/Script.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"
#include <set>

using namespace llvm;
using namespace pma;

/// \p Text as a word in a directive.
static std::string tclQuote(StringRef Text) {
  std::string Quoted = "\"";
  for (auto [I, Byte] : enumerate(Text)) {
    // Nor may it end the comment that it stands in.
    bool EndsComment = Byte == '/' && I && Text[I - 1] == '*';
    if (StringRef("\\\"$[]").contains(Byte))
      Quoted += {'\\', Byte};
    else if (isPrint(Byte) && !EndsComment && Byte != '{' && Byte != '}')
      Quoted += Byte;
    else
      raw_string_ostream(Quoted) << format("\\%03o", uint8_t(Byte));
  }
  return Quoted + '"';
}

/// Boards differ in their line ends, and some drop the last.
static std::string patternOf(StringRef Output) {
  Words Lines;
  for (StringRef Line : split(Output.rtrim('\n'), '\n'))
    Lines.push_back(Regex::escape(Line));
  return "^" + join(Lines, "\\r?\\n") + "[\\r\\n]*$";
}

/// To DejaGnu, a program passes only if it exits with 0.
static std::string codeExpecting(int Status) {
  return formatv(R"(
/* The right exit status is {0}. */
int test_on_exit(void (*)(int, void *), void *) __asm__("on_exit");
int test_flush(void *) __asm__("fflush");
void test_exit(int) __asm__("_exit");
static void test_status(int status, void *unused) {{
  test_flush(unused);
  test_exit((status & 255) != {0});
}
__attribute__((constructor)) static void test_start(void) {{
  test_on_exit(test_status, 0);
}
)",
                 Status);
}

/// \p Pattern, which grep matches with one instruction, as Tcl matches it with
/// the whole assembly.
static std::string patternOfInstruction(StringRef Pattern) {
  std::string Tcl = Pattern.consume_front("^") ? "(?n)^\\s*" : "(?n)";
  for (; !Pattern.empty(); Pattern = Pattern.drop_front())
    if (Pattern.size() > 1 && Pattern.consume_front("\\"))
      Tcl += StringRef("b<>").contains(Pattern[0])
                 ? "\\y"
                 : "\\" + Pattern.take_front().str();
    else
      Tcl += Pattern[0] == ' ' ? "\\s+" : Pattern.take_front();
  return Tcl;
}

/// Any output counts as a failure, so all warnings go that are not the bug.
static Words optionsOf(const Finding &F, const Expectation &Right) {
  std::set<std::string> OfBug, Others;
  if (!F.Match.empty() && Right.Compile != Expectation::Rejects)
    for (StringRef Line : split(F.Output, '\n'))
      if (Line.contains("warning: ") || !warningOf(Line).empty())
        (Regex(Right.Forbidden).match(Line) ? OfBug : Others)
            .insert(warningOf(Line));
  // Given no standard, g++.dg would try several, C++98 among them.
  Words Flags = withoutInstallation(withStandard(F.Command)).flagWords();
  if (OfBug.empty())
    Flags.emplace_back("-w");
  else
    for (const std::string &Kind : Others)
      if (!Kind.empty() && !OfBug.count(Kind))
        Flags.push_back("-Wno-" + Kind);
  return Flags;
}

/// Whether a compiler without the bug is likely to print errors.
static bool drawsErrors(const Finding &F, const Expectation &Right) {
  if (Right.Compile != Expectation::AcceptsOrRejects || F.Validator ||
      (F.IsPossiblyValid && F.Match.empty()))
    return false;
  if (F.Others.empty())
    return StringRef(F.Output).contains(": error: ");
  return any_of(F.Others, std::mem_fn(&Opinion::RejectsCode));
}

Error pma::writeDejaGnu(Bug &B) {
  const std::optional<Expectation> Right = B.Is->expectation(B);
  if (!B.C.DejaGnu || !Right)
    return Error::success();
  if (Right->Bytes || B.Command.isTool()) {
    B.notice("no DejaGnu test: it can neither bound memory nor run a tool");
    return Error::success();
  }
  std::string Text = formatv("/* {0}. */\n", GeneratedMark),
              Code = regressionSource(B).str();
  auto Add = [&](const std::string &Directive) {
    Text += "/* { " + Directive + " } */\n";
  };
  // Line 0 stands for any line.
  const std::string Anywhere = " \"\" { target *-*-* } 0";
  Add(Right->Run                             ? "dg-do run"
      : B.links()                            ? "dg-do link"
      : is_contained(B.Command.Action, "-c") ? "dg-do assemble"
                                             : "dg-do compile");
  Add("dg-options " + tclQuote(join(optionsOf(B, *Right), " ")));
  if (B.Names.size() > 1)
    Add("dg-additional-sources " + tclQuote(join(drop_begin(B.Names), " ")));
  if (Right->Run && !B.SelfChecking)
    Add("dg-output " + tclQuote(patternOf(Right->Run->Output)));
  if (Right->Run && Right->Run->Status)
    Code += codeExpecting(Right->Run->Status);
  if (Right->Seconds > 0)
    Add("dg-timeout " + utostr(uint64_t(std::max(1.0, Right->Seconds))));
  if (!Right->Instruction.empty())
    Add("dg-final { scan-assembler" +
        std::string(Right->HasInstruction ? " " : "-not ") +
        tclQuote(patternOfInstruction(Right->Instruction)) + " }");
  // Unless errors are expected, any output fails the test, as a crash's does.
  const bool DrawsErrors = drawsErrors(B, *Right);
  if (Right->Compile == Expectation::Rejects)
    Add("dg-error \"\"" + Anywhere);
  else if (!Right->Forbidden.empty() && (DrawsErrors || !B.Match.empty()))
    Add("dg-bogus " + tclQuote(Right->Forbidden) + Anywhere);
  if (DrawsErrors)
    Add("dg-excess-errors \"the code may be invalid\"");
  return B.Folder.write(B.dejaGnuName(), Text + "\n" + Code);
}
