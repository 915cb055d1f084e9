//===- PlainText.cpp - report.txt, for GCC's Bugzilla ---------------------===//
//
// Bugzilla shows a comment as it is typed, so fences and tables would be noise.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Steps.h"
#include "driver/bug/report/Sections.h"
#include "driver/bug/report/Tracker.h"
#include "driver/output/Console.h"
#include "runtime/recipe/Script.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

static std::string inPlainText(const Section &S) {
  std::string Text = StringRef(S.Text).rtrim().str();
  if (S.Shown == Section::Table)
    Text = join(to_vector(split(Text, '\t')), ": ");
  // Bugzilla's form calls the title so.
  const std::string Label = S.Heading == "Title" ? "Summary" : S.Heading;
  const bool IsBlock = StringRef(Text).contains('\n') || !S.Language.empty();
  return Label + (IsBlock ? ":\n" : ": ") + printable(Text) + "\n\n";
}

Error pma::makePlainReport(Bug &B) {
  if (B.Compiler.Is != Identity::GCC)
    return Error::success();
  std::string Text = printable(headingOf(B)) + "\n\n";
  for (const Section &S : sectionsOf(B))
    Text += inPlainText(S);
  B.Attachments.emplace_back(PlainReport, Text + GeneratedMark.str() + ".\n");
  return Error::success();
}
