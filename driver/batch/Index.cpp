//===- Index.cpp - The distinct bugs of a batch ---------------------------===//

#include "driver/batch/Batch.h"
#include "driver/output/Console.h"
#include "runtime/recipe/Script.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

/// The cases of one bug. The first has the smallest result.
using SameBug = std::vector<const BatchCase *>;

/// Wrong code without a guilty pass is known only by what it reduces to.
static bool showSameBug(const CaseState &A, const CaseState &B) {
  return ((A.IsCrash || !A.GuiltyPass.empty()) && A.Signature == B.Signature) ||
         (A.Status == CaseState::Reduced && A.ResultDigest == B.ResultDigest);
}

static std::vector<SameBug> distinctBugs(ArrayRef<BatchCase> Cases) {
  SameBug Order;
  for (const BatchCase &Case : Cases)
    if (Case.State.Status != CaseState::Failed)
      Order.push_back(&Case);
  auto Rank = [](const BatchCase *Case) {
    return std::pair(Case->State.Status != CaseState::Reduced,
                     Case->State.Tokens);
  };
  stable_sort(Order, [&](auto *A, auto *B) { return Rank(A) < Rank(B); });
  std::vector<SameBug> Bugs;
  for (const BatchCase *Case : Order) {
    auto Found = find_if(Bugs, [&](const SameBug &Known) {
      return any_of(Known, [&](const BatchCase *Other) {
        return showSameBug(Case->State, Other->State);
      });
    });
    if (Found != Bugs.end())
      Found->push_back(Case);
    else if (Case->State.Status == CaseState::Reduced)
      Bugs.push_back({Case});
  }
  return Bugs;
}

/// \p Text as one line in which Markdown finds no markup.
static std::string asMarkdown(StringRef Text) {
  std::string Escaped;
  for (char C : printable(Text)) {
    if (StringRef("\\`*_[]<>|&#~$").contains(C))
      Escaped += '\\';
    Escaped += C == '\n' ? ' ' : C;
  }
  return Escaped;
}

static std::string linkTo(StringRef Label, const BatchCase &Case,
                          const Twine &File) {
  std::string Target;
  for (char C : ("cases/" + Case.Name + "/" + File).str())
    Target += isAlnum(C) || StringRef("/._-").contains(C)
                  ? std::string(1, C)
                  : "%" + toHex(uint8_t(C));
  return "[" + asMarkdown(Label) + "](" + Target + ")";
}

static std::string sectionOf(const SameBug &Cases, size_t Number) {
  const BatchCase &Best = *Cases.front();
  std::string Text =
      formatv("## Bug {0}: {1}\n\n{2} tokens: {3}, {4}, {5}\n\n| Case | Result "
              "|\n|---|---|\n",
              Number, asMarkdown(Best.State.Signature), Best.State.Tokens,
              linkTo("code", Best, "reduced" + Best.State.Extension),
              linkTo("report", Best, "report.md"),
              linkTo("lit test", Best, "regression" + Best.State.Extension));
  for (const BatchCase *Case : Cases) {
    const BatchCase *First = *find_if(Cases, [&](const BatchCase *Other) {
      return Other->State.ResultDigest == Case->State.ResultDigest;
    });
    std::string Result =
        Case->State.Status != CaseState::Reduced ? "not reduced"
        : First != Case ? "the same as " + asMarkdown(First->Name)
                        : linkTo(std::to_string(Case->State.Tokens) + " tokens",
                                 *Case, "report.md");
    Text += "| " + asMarkdown(Case->Name) + " | " + Result + " |\n";
  }
  return Text + "\n";
}

Expected<std::string> pma::writeIndex(OutputFolder &Folder,
                                      ArrayRef<BatchCase> Cases) {
  if (Error Err = Folder.checkNotForeign("index.md"))
    return Err;
  auto Count = [&](CaseState::Stage Status) {
    return size_t(count_if(Cases, [&](const BatchCase &Case) {
      return Case.State.Status == Status;
    }));
  };
  std::vector<SameBug> Bugs = distinctBugs(Cases);
  size_t Reduced = Count(CaseState::Reduced), Failed = Count(CaseState::Failed);
  std::string Summary =
      formatv("cases: {0} reduced, {1} failed, {2} left; distinct bugs: {3}",
              Reduced, Failed, Cases.size() - Reduced - Failed, Bugs.size());
  std::string Text =
      formatv("<!-- {0}. -->\n# Bugs\n\n{1}\n\n", GeneratedMark, Summary);
  for (auto [I, Found] : enumerate(Bugs))
    Text += sectionOf(Found, I + 1);
  if (Failed)
    Text += "## Cases that failed\n\n| Case | Why |\n|---|---|\n";
  for (const BatchCase &Case : Cases)
    if (Case.State.Status == CaseState::Failed)
      Text += "| " + asMarkdown(Case.Name) + " | " +
              asMarkdown(StringRef(Case.State.Message).take_front(400)) +
              " |\n";
  if (Error Err = Folder.write("index.md", Text))
    return Err;
  return Summary;
}
