//===- AttachedComments.cpp - Comments that go with their code ------------===//

#include "runtime/lexical/Lexical.h"

using namespace llvm;
using namespace pma;

/// \p Code with the comments directly above it, and the one that ends its line.
static Span withComments(const Tokens &Toks, Span Code) {
  StringRef Text = Toks.program().text();
  auto Joins = [&](uint32_t From, uint32_t To, size_t LineEnds) {
    StringRef Gap = Text.slice(From, To);
    return Gap.ltrim().empty() && Gap.count('\n') <= LineEnds;
  };
  auto StartsLine = [&](uint32_t Offset) {
    return Text.take_front(Offset).rtrim(" \t").ends_with("\n");
  };
  ArrayRef<Span> Comments = Toks.comments();
  const Span *After =
      partition_point(Comments, [&](Span C) { return C.Begin < Code.End; });
  if (After != Comments.end() && StartsLine(Code.Begin) &&
      Joins(Code.End, After->Begin, 0))
    Code.End = After->End;
  // A file's first comment, often its licence, follows no line end and stays.
  for (const Span *Above = partition_point(
           Comments, [&](Span C) { return C.End <= Code.Begin; });
       Above != Comments.begin() && StartsLine(Above[-1].Begin) &&
       Joins(Above[-1].End, Code.Begin, 1);
       --Above)
    Code.Begin = Above[-1].Begin;
  return Code;
}

void pma::attachComments(const Tokens &Toks, UnitList &Units) {
  for (Unit &U : Units) {
    Edit &First = U.Edits.front();
    if (First.Text.empty() &&
        (U.pass().isStructural() || U.Kind == Pass::Unexecuted ||
         U.Kind == Pass::Directives))
      First.Range = withComments(Toks, First.Range);
  }
}
