#include "driver/bug/report/Sections.h"
#include "driver/bug/Privacy.h"
#include "driver/bug/report/Regression.h"
#include "driver/bug/report/Tracker.h"
#include "runtime/recipe/Stack.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;
using Sections = std::vector<Section>;

/// Claims that follow each other under one heading make one section.
static void addClaim(Sections &All, StringRef Heading, const Claim &Said) {
  if (All.back().Heading != Heading)
    All.push_back({Heading.str()});
  All.back().Text += Said.text() + "\n";
}

static void addCase(const Bug &B, Sections &All) {
  const char *Language = B.Command.isCXX() ? "cpp" : "c";
  append_range(All, Sections{{"Verdict", B.Fault.text()},
                             {"Title", trackerTitle(B)},
                             {"Keywords", join(trackerKeywords(B), ", ")},
                             {"Component", trackerComponent(B)},
                             {"Version", B.Compiler.Version},
                             {"Target", B.Compiler.Target},
                             {"Command", commandForReport(B.Command), "sh"}});
  for (auto [I, Name] : enumerate(B.Names))
    All.push_back({Name, B.Files.file(I).str(), Language});
  if (B.C.wants(Extra::Explorer))
    All.push_back(
        {"Open this in Compiler Explorer", explorerLink(B), "", Section::Link});
  if (B.SelfChecking)
    All.push_back({"The same as a test that aborts in the bad build",
                   regressionSource(B).str(), Language});
}

static void addSymptom(const Finding &F, Sections &All) {
  auto Readable = [](StringRef Piece) {
    return Piece.starts_with("_Z") ? plainName(Piece) : Piece.str();
  };
  if (F.Symptom.Wants == Expect::Crashes)
    All.push_back(
        {"Signature", join(map_range(F.Symptom.Texts, Readable), "\n")});
  for (const auto &[Heading, Quoted] : F.Quotes)
    All.push_back({Heading, Quoted});
  for (const auto &[Heading, Said] : F.Claims)
    addClaim(All, Heading, Said);
  All.push_back({"Stack", F.Stack, "", Section::Folded});
  for (const auto &[Name, Contents] : F.Attachments)
    if (Name == "reduced.ll")
      All.push_back(
          {Name, StringRef(Contents).split('\n').second.str(), "llvm"});
}

static void addValidity(const Finding &F, Sections &All) {
  if (F.Validator)
    All.push_back({"Accepted by", commandForReport(*F.Validator)});
  for (const Probe &Blemish : F.Blemishes)
    addClaim(
        All, "Validity",
        Claim("Put in doubt by " + Blemish.Subject + ":\n" + Blemish.Detail,
              Blemish));
  if (F.Validator || !F.IsPossiblyValid)
    return;
  addClaim(All, "Validity",
           Claim::notKnown("Not known: no other installed compiler was seen to "
                           "accept this code."));
  if (F.AcceptsWritten)
    addClaim(All, "Validity",
             Claim(nameOfProgram(*F.AcceptsWritten) +
                       " accepts the source that it comes from.",
                   Probe{Probe::Absent, nameOfProgram(*F.AcceptsWritten)}));
}

static std::string rowsOfOthers(const Finding &F) {
  std::string Rows;
  for (const Opinion &Other : F.Others)
    Rows += Other.Subject + "\t" +
            (!Other.tells() ? "cannot tell: it " + Other.Detail
             : Other.shows() && F.Fault.blame() != Judgement::Compiler
                 ? "does the same"
                 : Other.Detail) +
            "\n";
  return Rows;
}

Sections pma::sectionsOf(const Bug &B) {
  Sections All;
  addCase(B, All);
  addSymptom(B, All);
  All.push_back(
      {"Checked",
       join(map_range(B.Guards, std::mem_fn(&Check::Sentence)), "\n")});
  addValidity(B, All);
  All.push_back({"Not checked", join(B.Unchecked, "\n")});
  All.push_back({"Cut short by the time limit", join(B.Unfinished, "\n")});
  if (B.C.wants(Extra::Survey))
    for (const Claim &Said : claimsOnVersions(B))
      addClaim(All, "Versions", Said);
  All.push_back({"Other compilers, with the same flags", rowsOfOthers(B), "",
                 Section::Table});
  erase_if(All, [](const Section &S) { return S.Text.empty(); });
  return All;
}
