//===- Splices.cpp - Simpler splices and reflections ----------------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/NewSyntax.h"

using namespace llvm;
using namespace pma;

static void simplifySplice(const Tokens &Toks, Span Splice, UnitSink &Sink) {
  const Span Operand = operandOfSplice(Splice);
  const Span Whole{Splice.Begin - (Toks[Splice.Begin - 1] == "typename"),
                   Splice.End};
  if (const Span Reflection = reflectionBehind(Toks, Splice)) {
    Sink.replace(Whole, Toks.text(operandOfReflection(Reflection)));
    // The variable that held the reflection can go in the same step.
    if (Reflection != Operand)
      Sink.add(Sink.rewrite()
                   .replace(Operand, Toks.text(Reflection))
                   .remove(fragmentAround(Toks, Reflection.Begin)));
  }
  if (Toks.isAny(Splice.Begin - 1, {".", "->"}))
    return Sink.remove({Splice.Begin - 1, Splice.End});
  for (StringRef Simple : {"int", "0"})
    Sink.replace(Whole, Simple);
  Sink.replace(Operand, "^^int");
}

void pma::findSplices(const Tokens &Toks, UnitSink &Sink) {
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    if (const Span Splice = spliceAt(Toks, I))
      simplifySplice(Toks, Splice, Sink);
    const Span Reflection = reflectionAt(Toks, I);
    if (!Reflection)
      continue;
    for (StringRef Simple : {"int", "::"})
      Sink.replace(operandOfReflection(Reflection), Simple);
    // This is how the library spells std::meta::info.
    if (Toks[I - 2] == "decltype" && Toks[Reflection.End] == ")")
      Sink.replace({I - 2, Reflection.End + 1}, "auto");
  }
}
