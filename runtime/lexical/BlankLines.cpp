//===- BlankLines.cpp - Blank lines ---------------------------------------===//

#include "runtime/lexical/Lexical.h"

using namespace llvm;
using namespace pma;

/// Removes the whole lines in \p Gap, which lies between tokens or comments.
static void removeFrom(const Program &P, Span File, Span Gap, UnitSink &Sink) {
  StringRef Space = P.text(Gap);
  size_t Begin = Gap.Begin == File.Begin ? 0 : Space.find('\n') + 1;
  size_t End = Gap.End == File.End ? Space.size() : Space.rfind('\n') + 1;
  // A gap with a backslash stays, since a blank line may be what ends a macro.
  if (Begin < End && (Begin || Gap.Begin == File.Begin) && Space.trim().empty())
    Sink.add(Sink.rewrite().cutBytes(
        {uint32_t(Gap.Begin + Begin), uint32_t(Gap.Begin + End)}));
}

void pma::findBlankLines(const Tokens &Toks, UnitSink &Sink) {
  const Program &P = Toks.program();
  ArrayRef<Span> Comments = Toks.comments();
  for (auto [File, Inside] : zip(P.files(), Toks.files())) {
    uint32_t Done = File.Begin;
    auto PassOver = [&, File = File](Span Next) {
      for (; !Comments.empty() && Comments[0].Begin < Next.Begin;
           Comments = Comments.drop_front())
        removeFrom(P, File,
                   {std::exchange(Done, Comments[0].End), Comments[0].Begin},
                   Sink);
      removeFrom(P, File, {std::exchange(Done, Next.End), Next.Begin}, Sink);
    };
    for (TokenIndex I = Inside.Begin; I < Inside.End; ++I)
      PassOver(Toks.bytes(I));
    PassOver({File.End, File.End});
  }
}
