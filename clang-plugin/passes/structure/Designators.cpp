//===- Designators.cpp - Shorter designated initializers ------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findDesignators(const Index &Ix, UnitSink &Sink) {
  const Tokens &Toks = Ix.Toks;
  for (const DesignatedInitExpr *E : Ix.all<DesignatedInitExpr>()) {
    Span Whole = Ix.spanOf(E), Value = withoutDesignators(Ix, Whole);
    if (Value == Whole)
      continue;
    TokenIndex Equals = Value.Begin - 1;
    List Inner = Toks[Value.Begin] == "{" ? listAt(Ix, Value.Begin) : List();
    bool IsNested = !Inner.Items.empty() &&
                    withoutDesignators(Ix, Inner.Items[0]) != Inner.Items[0];
    // `.a = {.b = 1}` to `.a.b = 1`.
    if (IsNested && Inner.Items.size() == 1)
      Sink.add(
          Sink.rewrite().keepOnly({Equals, Value.End}, Inner.Items.front()));
    // The inner designators would then name the parts of another type.
    if (IsNested)
      continue;
    // Without braces, a value goes to the first scalar at its place.
    Sink.remove({Whole.Begin, Value.Begin});
    TokenIndex Last =
        Toks.closes(Equals - 1) ? Toks.partner(Equals - 1) : Equals - 2;
    if (Last > Whole.Begin)
      Sink.remove({Last, Equals});
  }
}
