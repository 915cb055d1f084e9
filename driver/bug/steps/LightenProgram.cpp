//===- LightenProgram.cpp - Makes builds quick before they multiply -------===//
//
// To find the guards takes a dozen builds, and with `<print>` each takes
// seconds. So the library's output goes first, if the two builds then still
// differ.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Steps.h"
#include "driver/input/ParserFlags.h"
#include "runtime/check/Evaluator.h"
#include "runtime/lexical/Lexical.h"
#include "runtime/support/Paths.h"
#include "runtime/support/Process.h"

using namespace llvm;
using namespace pma;

/// Edits that turn all of the library's output into calls of printf.
static std::vector<Edit> editsOfPrints(Bug &B, const Tokens &Toks) {
  std::vector<InputFile> Files;
  for (const std::string &Name : B.Names)
    Files.push_back({Name, absolutePath(B.Folder.pathOf(Name)), Name});
  std::unique_ptr<FrontEnd> Parser = makeResidentFrontEnd(
      {guessReadings(Files, quoteAll(B.Good->words()), B.C.ParserFlags),
       [](const Twine &) {},
       [&] { return interruptingSignal() || now() >= B.Box.Deadline; }});
  std::vector<Edit> Edits;
  for (const Unit &U :
       Parser->analyze(Toks, PassSet().set(size_t(Pass::Prints)), {}).Units)
    Edits.push_back(U.primary());
  return Edits;
}

/// Edits that delete the #include lines of headers for output.
static std::vector<Edit> editsOfHeaders(const Tokens &Toks) {
  std::vector<Edit> Edits;
  for (Span Line : directivesOf(Toks))
    if (Toks[Line.Begin + 1] == "include" && Toks[Line.Begin + 2] == "<" &&
        Toks.isAny(Line.Begin + 3,
                   {"print", "format", "iostream", "ostream", "iomanip"}))
      Edits.push_back({Toks.bytes(Line), ""});
  return Edits;
}

static bool adoptIfBuildsDiffer(Bug &B, const std::vector<Edit> &Edits) {
  const Program Text = splice(B.Files, {pointer_iterator(Edits.begin()),
                                        pointer_iterator(Edits.end())});
  const std::vector<TestRun> Runs = B.Box.evaluateAll(
      {{.What = B.Symptom.What}, {.What = B.Symptom.Reference}}, Text);
  if (!holds(B.Symptom, Runs[0].Seen, Runs[1].Seen))
    return false;
  B.Files = Text;
  B.Wrong = Runs[0].Seen;
  B.Right = Runs[1].Seen;
  B.Seconds = B.Symptom.Cost = Runs[0].Seconds + Runs[1].Seconds;
  return true;
}

Error pma::lightenProgram(Bug &B) {
  const Program Before = B.Files;
  const Tokens Toks(Before);
  const std::vector<Edit> Headers = editsOfHeaders(Toks);
  if (Headers.empty() || !B.C.UseParser ||
      !B.C.Search.Passes[size_t(Pass::Prints)] ||
      !protectedBytes(Toks, B.C.Search.Preserved).empty())
    return Error::success();
  const std::vector<Edit> Prints = editsOfPrints(B, Toks);
  std::vector<Edit> Both = Prints;
  append_range(Both, Headers);
  if (!Prints.empty() && !adoptIfBuildsDiffer(B, Both))
    adoptIfBuildsDiffer(B, Prints);
  return Error::success();
}
