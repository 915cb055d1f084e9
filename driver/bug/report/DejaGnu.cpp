//===- DejaGnu.cpp - A regression test for GCC's suite --------------------===//

#include "driver/bug/guards/Guards.h"
#include "driver/bug/report/Regression.h"
#include "driver/input/CompilerDefaults.h"
#include "runtime/recipe/Recipe.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"
#include <set>

using namespace llvm;
using namespace pma;
using builtin::Expect;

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

/// Any output counts as a failure, so all warnings go that are not the bug.
static Words optionsOf(const Finding &F) {
  std::set<std::string> OfBug, Others;
  if (F.Symptom.Wants == Expect::Prints)
    for (StringRef Line : split(F.Output, '\n'))
      if (Line.contains("warning: ") || !warningOf(Line).empty())
        (Line.contains(lineOfMessage(F)) ? OfBug : Others)
            .insert(warningOf(Line));
  // Given no standard, g++.dg would try several, C++98 among them.
  Words Flags = withStandard(F.Command).flagWords();
  if (OfBug.empty())
    Flags.emplace_back("-w");
  else
    for (const std::string &Kind : Others)
      if (!Kind.empty() && !OfBug.count(Kind))
        Flags.push_back("-Wno-" + Kind);
  return Flags;
}

/// Whether a compiler without the bug is likely to print errors.
static bool drawsErrors(const Finding &F) {
  if (F.Validator || F.isWrongCode() ||
      (F.IsPossiblyValid && F.Symptom.Wants != Expect::Prints))
    return false;
  if (F.Others.empty())
    return StringRef(F.Output).contains(": error: ");
  return any_of(F.Others, [](const Opinion &Other) {
    return Other.Result >= Opinion::Rejects;
  });
}

Error pma::writeDejaGnu(Bug &B) {
  if (!B.C.DejaGnu || !B.knowsRightResult())
    return Error::success();
  std::string Text = formatv("/* {0}. */\n", GeneratedMark),
              Code = B.regressionSource().str();
  auto Add = [&](const std::string &Directive) {
    Text += "/* { " + Directive + " } */\n";
  };
  // Line 0 stands for any line.
  auto Forbid = [&](StringRef Pattern) {
    Add("dg-bogus " + tclQuote(Pattern) + " \"\" { target *-*-* } 0");
  };
  Add(B.isWrongCode()                        ? "dg-do run"
      : B.links()                            ? "dg-do link"
      : is_contained(B.Command.Action, "-c") ? "dg-do assemble"
                                             : "dg-do compile");
  Add("dg-options " + tclQuote(join(optionsOf(B), " ")));
  if (B.Names.size() > 1)
    Add("dg-additional-sources " + tclQuote(join(drop_begin(B.Names), " ")));
  if (B.isWrongCode()) {
    if (!B.SelfChecking)
      Add("dg-output " + tclQuote(patternOf(B.Right->Output)));
    if (int Status = B.Right->Run->Code)
      Code += codeExpecting(Status);
  } else if (B.Symptom.Wants == Expect::Hangs) {
    Add("dg-timeout " + utostr(uint64_t(std::ceil(B.Symptom.What.Seconds))));
  } else if (B.Symptom.Wants == Expect::Prints) {
    Forbid(Regex::escape(lineOfMessage(B)));
  } else if (drawsErrors(B)) {
    Forbid(AnyCrash);
  }
  if (drawsErrors(B))
    Add("dg-excess-errors \"the code is invalid\"");
  return B.Folder.write(B.dejaGnuName(), Text + "\n" + Code);
}
