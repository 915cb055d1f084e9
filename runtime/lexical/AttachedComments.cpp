//===- AttachedComments.cpp - Comments that go with their code ------------===//

#include "runtime/lexical/Lexical.h"

using namespace llvm;
using namespace pma;

static bool isBlankGap(StringRef Text, uint32_t From, uint32_t To,
                       size_t LineEnds) {
  StringRef Gap = Text.slice(From, To);
  return Gap.ltrim().empty() && Gap.count('\n') <= LineEnds;
}

static bool isFirstOnLine(StringRef Text, uint32_t Offset) {
  return Text.take_front(Offset).rtrim(" \t").ends_with("\n");
}

/// Adds the comment that ends the line, if \p Code starts it.
static void addTrailing(const Tokens &Toks, Span &Code) {
  StringRef Text = Toks.program().text();
  const Span *After = partition_point(
      Toks.comments(), [&](Span C) { return C.Begin < Code.End; });
  if (After != Toks.comments().end() && isFirstOnLine(Text, Code.Begin) &&
      isBlankGap(Text, Code.End, After->Begin, 0))
    Code.End = After->End;
}

/// A file's first comment, often its licence, follows no line end and stays.
static void addLeading(const Tokens &Toks, Span &Code) {
  StringRef Text = Toks.program().text();
  for (const Span *Next = partition_point(
           Toks.comments(), [&](Span C) { return C.End <= Code.Begin; });
       Next != Toks.comments().begin() && isFirstOnLine(Text, Next[-1].Begin) &&
       isBlankGap(Text, Next[-1].End, Code.Begin, 1);
       --Next)
    Code.Begin = Next[-1].Begin;
}

void pma::attachComments(const Tokens &Toks, UnitList &Units) {
  for (Unit &U : Units) {
    // What stands above an #if tells of the code in it, which may stay.
    bool IsWhole = U.pass().isStructural() || U.Kind == Pass::Unexecuted ||
                   U.Kind == Pass::Directives;
    for (Edit &E : U.Edits) {
      if (E.Text.empty() && (IsWhole || U.Kind == Pass::Conditionals))
        addTrailing(Toks, E.Range);
      if (E.Text.empty() && IsWhole)
        addLeading(Toks, E.Range);
    }
  }
}
