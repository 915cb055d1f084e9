//===- KnownValues.cpp - A literal in the place of a name -----------------===//
//
// Nothing tells how values flow in a language that we do not know. But in a
// small file, the value that a name has is likely to be one of its literals.
//
//===----------------------------------------------------------------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;
using namespace pma;

void pma::findKnownValues(const Tokens &Toks, UnitSink &Sink) {
  constexpr size_t MaxLiterals = 4;
  for (const OtherFile &F : otherFiles(Toks)) {
    if (!F.Rules.isLexedByClang())
      continue;
    SmallSetVector<StringRef, MaxLiterals> Literals;
    for (TokenIndex I = F.Whole.Begin; I < F.Whole.End; ++I) {
      const bool HasSign = I > F.Whole.Begin && Toks[I - 1] == "-" &&
                           !Toks.isWord(I - 2) && !Toks.closes(I - 2);
      if (Toks.isNumber(I) || Toks.isString(I))
        Literals.insert(Toks.text({I - HasSign, I + 1}));
    }
    if (Literals.size() > MaxLiterals)
      continue;
    // The first mention of a name is taken to declare it.
    StringSet<> Seen;
    for (TokenIndex I = F.Whole.Begin; I < F.Whole.End; ++I)
      if (Toks.isName(I) && !Seen.insert(Toks[I]).second &&
          Toks[I - 1] != "." && !Toks.isAny(I + 1, {"(", "="}))
        for (StringRef Literal : Literals)
          // A dot right after a number would be a part of it.
          Sink.replace({I, I + 1}, Literal + (Toks[I + 1] == "." ? " " : ""));
  }
}
