//===- Markdown.cpp - report.md -------------------------------------------===//

#include "driver/bug/Steps.h"
#include "driver/bug/report/Sections.h"
#include "driver/bug/report/Tracker.h"
#include "driver/output/Console.h"
#include "runtime/recipe/Script.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

/// \p Text in a fence that nothing in it can close.
static std::string fenced(StringRef Text, StringRef Language = "") {
  std::string Fence = "```";
  while (Text.contains(Fence))
    Fence += '`';
  return Fence + Language.str() + "\n" + printable(Text.rtrim()) + "\n" +
         Fence + "\n\n";
}

/// \p Text, in which nothing is taken for markup. A heading may hold a pattern.
static std::string escaped(StringRef Text) {
  std::string Plain;
  for (char C : printable(Text))
    Plain += StringRef("\\`*_[]<>|&").contains(C) ? std::string{'\\', C}
             : C == '\n'                          ? " "
                                                  : std::string{C};
  return Plain;
}

static std::string inMarkdown(const Section &S) {
  switch (S.Shown) {
  case Section::Quoted:
    return "## " + S.Heading + "\n\n" + fenced(S.Text, S.Language);
  case Section::Folded:
    return "<details>\n<summary>" + S.Heading + "</summary>\n\n" +
           fenced(S.Text) + "</details>\n\n";
  case Section::Link:
    return "[" + S.Heading + "](" + S.Text + ")\n\n";
  case Section::Table:
    break;
  }
  std::string Table =
      "## " + S.Heading + "\n\n| Compiler | Result |\n|---|---|\n";
  for (StringRef Row : split(StringRef(S.Text).rtrim(), '\n'))
    Table += formatv("| {0} | {1} |\n", Row.split('\t').first,
                     Row.split('\t').second);
  return Table;
}

Error pma::writeMarkdown(Bug &B) {
  std::string Text =
      formatv("<!-- {0}. -->\n# {1}\n\n", GeneratedMark, escaped(headingOf(B)));
  for (const Section &S : sectionsOf(B))
    Text += inMarkdown(S);
  if (Error Err = B.Folder.write("report.md", Text))
    return Err;
  errs() << printable(B.Fault.text()) << "\nThe report is "
         << printable(B.Folder.pathOf("report.md")) << '\n';
  if (B.Folder.isAsLeft(PlainReport))
    errs() << "For GCC's Bugzilla, paste "
           << printable(B.Folder.pathOf(PlainReport)) << '\n';
  return Error::success();
}
