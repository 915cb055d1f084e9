//===- Markdown.cpp - report.md -------------------------------------------===//

#include "driver/bug/Bug.h"
#include "driver/output/Console.h"
#include "runtime/recipe/Recipe.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;
using builtin::Expect;

/// \p Text in a fence that nothing in it can close.
static std::string fenced(StringRef Text, StringRef Language = "") {
  std::string Fence = "```";
  while (Text.contains(Fence))
    Fence += '`';
  return Fence + Language.str() + "\n" + printable(Text.rtrim()) + "\n" +
         Fence + "\n\n";
}

static std::string titleOf(const Finding &F) {
  std::string Does = F.Symptom.Wants == Expect::Hangs ? "hangs on "
                     : F.Symptom.Wants == Expect::Prints
                         ? "gives a wrong message on "
                         : "crashes on ";
  return (isClang(F.Command.program()) ? "Clang " : "GCC ") +
         (F.isWrongCode()    ? "miscompiles "
          : F.Guards.empty() ? Does
                             : Does + "valid ") +
         (F.Command.isCXX() ? "C++" : "C");
}

Error pma::writeMarkdown(Bug &B) {
  std::string Text =
      formatv("<!-- {0}. -->\n# {1}\n\n", GeneratedMark, titleOf(B));
  auto Section = [&](const std::string &Heading, StringRef Quoted,
                     StringRef Language = "") {
    if (!Quoted.empty())
      Text += "## " + Heading + "\n\n" + fenced(Quoted, Language);
  };
  Section("Version", B.Version);
  Section("Command", quoteAll(B.Command.words()), "sh");
  for (auto [I, Name] : enumerate(B.Names))
    Section(Name, B.Files.file(I), B.Command.isCXX() ? "cpp" : "c");
  if (B.Symptom.Wants == Expect::Crashes)
    Section("Signature", describeSignature(B.Symptom.Texts, "\n"));
  for (const auto &[Heading, Quoted] : B.Evidence)
    Section(Heading, Quoted);
  if (B.SelfChecking)
    Section("The same as a test that aborts if it is miscompiled",
            B.regressionSource(), B.Command.isCXX() ? "cpp" : "c");
  if (B.isWrongCode())
    Section("Checked",
            join(map_range(B.Guards, std::mem_fn(&builtin::Check::Sentence)),
                 "\n"));
  else if (!B.Guards.empty())
    Section("Accepted by", quoteAll(B.Guards.front().What.Command));
  Section("Not checked", join(B.Unchecked, "\n"));
  Section("Cut short by the time limit", join(B.Unfinished, "\n"));
  if (!B.Others.empty())
    Text += "## Other compilers, with the same flags\n\n| Compiler | Result "
            "|\n|---|---|\n";
  for (const auto &[Compiler, Result] : B.Others)
    Text += "| " + Compiler + " | " + Result + " |\n";
  if (Error Err = B.write("report.md", Text))
    return Err;
  errs() << "The report is " << printable(B.pathOf("report.md")) << '\n';
  return Error::success();
}
