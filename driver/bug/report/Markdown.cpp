//===- Markdown.cpp - report.md -------------------------------------------===//

#include "driver/bug/Bug.h"
#include "driver/bug/report/Tracker.h"
#include "driver/bug/steps/Privacy.h"
#include "driver/output/Console.h"
#include "runtime/recipe/Recipe.h"
#include "runtime/recipe/Stack.h"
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

static std::string section(const std::string &Heading, StringRef Quoted,
                           StringRef Language = "") {
  return Quoted.empty() ? ""
                        : "## " + Heading + "\n\n" + fenced(Quoted, Language);
}

/// It says no more than the guards have checked.
static std::string headingOf(const Finding &F) {
  const bool IsUnconfirmed = any_of(F.Guards, [](const builtin::Check &Guard) {
    return Guard.Name == "is_not_warned_of";
  });
  std::string Does = F.isWrongCode()                      ? "miscompiles "
                     : F.Symptom.Wants == Expect::Hangs   ? "hangs on "
                     : F.Symptom.Wants == Expect::Crashes ? "crashes on "
                     : IsUnconfirmed ? "is alone in a warning about "
                                     : "prints a message about ";
  return (isClang(F.Command.program()) ? "Clang " : "GCC ") + Does +
         (F.Validator ? "valid " : "") + (F.Command.isCXX() ? "C++" : "C");
}

static std::string sectionsOnCase(const Bug &B) {
  const char *Language = B.Command.isCXX() ? "cpp" : "c";
  std::string Text = section("Title", trackerTitle(B)) +
                     section("Keywords", join(trackerKeywords(B), ", ")) +
                     section("Version", B.Compiler.Version) +
                     section("Target", B.Compiler.Target) +
                     section("Command", commandForReport(B.Command), "sh");
  for (auto [I, Name] : enumerate(B.Names))
    Text += section(Name, B.Files.file(I), Language);
  if (std::string Link = B.C.wants(Extra::Explorer) ? explorerLink(B) : "";
      !Link.empty())
    Text += "[Open this in Compiler Explorer](" + Link + ")\n\n";
  if (B.SelfChecking)
    Text += section("The same as a test that aborts if it is miscompiled",
                    B.regressionSource(), Language);
  return Text;
}

static std::string sectionsOnBug(const Finding &F) {
  auto Readable = [](StringRef Piece) {
    return Piece.starts_with("_Z") ? plainName(Piece) : Piece.str();
  };
  std::string Text;
  if (F.Symptom.Wants == Expect::Crashes)
    Text +=
        section("Signature", join(map_range(F.Symptom.Texts, Readable), "\n"));
  Text += section("Guilty pass",
                  StringRef(F.Guilty.Name + "\n" + F.Guilty.Reason).trim());
  for (const auto &[Heading, Quoted] : F.Evidence)
    Text += section(Heading, Quoted);
  if (!F.Stack.empty())
    Text += "<details>\n<summary>Stack</summary>\n\n" + fenced(F.Stack) +
            "</details>\n\n";
  for (const auto &[Name, Contents] : F.Attachments)
    if (Name == "reduced.ll")
      Text += section(Name, StringRef(Contents).split('\n').second, "llvm");
  return Text;
}

static std::string sectionsOnChecks(const Finding &F) {
  std::string Text = section(
      "Checked",
      join(map_range(F.Guards, std::mem_fn(&builtin::Check::Sentence)), "\n"));
  if (F.Validator)
    Text += section("Accepted by", commandForReport(*F.Validator));
  else if (F.IsPossiblyValid)
    Text +=
        section("Validity",
                "Not known: no other installed compiler accepts this code." +
                    (F.WrittenIsAcceptedBy.empty()
                         ? ""
                         : "\n" + F.WrittenIsAcceptedBy +
                               " accepts the source that it comes from."));
  return Text + section("Not checked", join(F.Unchecked, "\n")) +
         section("Cut short by the time limit", join(F.Unfinished, "\n"));
}

static std::string tableOfOthers(const Finding &F) {
  const char *Outcomes[] = {"**shows the bug**",
                            F.isWrongCode() ? "correct"
                            : F.Symptom.Wants == Expect::Prints
                                ? "accepts, without the message"
                                : "accepts",
                            "times out",
                            "**crashes**, with another signature",
                            "rejects the code",
                            "rejects the code"};
  std::string Rows;
  for (const Opinion &Other : F.Others)
    Rows += "| " + Other.Name + " | " + Outcomes[Other.Result] + " |\n";
  return Rows.empty() ? ""
                      : "## Other compilers, with the same flags\n\n"
                        "| Compiler | Result |\n|---|---|\n" +
                            Rows;
}

Error pma::writeMarkdown(Bug &B) {
  std::string Text =
      formatv("<!-- {0}. -->\n# {1}\n\n", GeneratedMark, headingOf(B)).str() +
      sectionsOnCase(B) + sectionsOnBug(B) + sectionsOnChecks(B) +
      section("Versions", B.C.wants(Extra::Survey) ? describeVersions(B) : "") +
      tableOfOthers(B);
  if (Error Err = B.Folder.write("report.md", Text))
    return Err;
  errs() << "The report is " << printable(B.Folder.pathOf("report.md")) << '\n';
  return Error::success();
}
