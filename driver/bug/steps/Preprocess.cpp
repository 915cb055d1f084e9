#include "driver/bug/steps/Preprocess.h"
#include "driver/support/Files.h"
#include "runtime/lexical/Lexical.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;
using namespace pma;

/// The text goes to the run's output, and the messages to its log.
static TestRun runApart(Bug &B, const CompileCommand &Way) {
  TestRun Run = B.Box.runScript(
      quoteAll(compileOf(Way).Command) +
      " 2>log; status=$?; printf '\\0'; tr -d '\\0' <log; exit $status");
  if (size_t End = Run.Output.rfind('\0'); End != std::string::npos) {
    Run.Seen.Log = Run.Output.substr(End + 1);
    Run.Output.resize(End);
  }
  return Run;
}

/// Takes out of \p Log the lines with which -H lists headers, and returns
/// those.
static StringSet<> takeHeaders(std::string &Log) {
  StringSet<> Headers;
  std::string Rest;
  // GCC ends with a list of the headers that lack a guard.
  for (StringRef Line :
       split(StringRef(Log).split("Multiple include guards").first, '\n'))
    if (StringRef Path = Line.ltrim('.');
        Path != Line && Path.consume_front(" "))
      Headers.insert(Path);
    else
      Rest += Line.str() + "\n";
  Log = Rest;
  return Headers;
}

/// \p Text without its comments, but for those in code that is to be kept.
static std::string withoutOtherComments(StringRef Text) {
  const Program Whole(Text);
  const Tokens Toks(Whole);
  const std::vector<Span> Kept = protectedBytes(Toks, {});
  std::vector<Edit> Edits;
  for (Span Comment : Toks.comments())
    if (none_of(Kept, [&](Span Region) { return Region.contains(Comment); }))
      Edits.push_back({Comment, ""});
  return splice(Whole, {pointer_iterator(Edits.begin()),
                        pointer_iterator(Edits.end())})
      .file(0)
      .str();
}

Expected<TestRun> pma::preprocess(Bug &B, CompileCommand Way,
                                  const std::string &Source) {
  Way.Sources = {Source};
  TestRun Run = runApart(B, withFlags(Way, {"-H"}));
  if (Error Err = checkInputSize(Source, B.Files.bytes() + Run.Output.size()))
    return Err;
  StringSet<> Read = takeHeaders(Run.Seen.Log);
  Read.insert(Source);
  // GCC does not list these.
  for (const Words &Flag : Way.Flags)
    if (nameOf(Flag) == "-include")
      Read.insert(Flag.back());
  bool HasMarks = false;
  for (StringRef File : Read.keys()) {
    if (!B.Input || File != Source)
      keepAsPrivateAs(File);
    HasMarks |= StringRef(expectedToOptional(readFile(File)).value_or(""))
                    .contains(KeepMark);
  }
  if (!HasMarks || !Run.passed())
    return Run;
  Run = runApart(B, withFlags(Way, {"-C"}));
  Run.Output = withoutOtherComments(Run.Output);
  return Run;
}
