//===- RangeFor.cpp - Writes out a call that a range `for` hides ----------===//
//
// The loop keeps five functions alive, of which a bug mostly needs one or two.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

void pma::findRangeFor(const Index &Ix, UnitSink &Sink) {
  for (const CXXForRangeStmt *For : Ix.all<CXXForRangeStmt>()) {
    const Expr *Range = For->getRangeInit();
    Span Whole = extentOf(Ix, For), Kept = Ix.spanOf(Range);
    if (!Kept || !Whole.contains(Kept) || Range->getType()->isArrayType())
      continue;
    StringRef Open = isPrimary(Range) ? "" : "(",
              Close = isPrimary(Range) ? "" : ")";
    auto Write = [&](StringRef Operator, StringRef Call) {
      Sink.add(Sink.rewrite()
                   .replace({Whole.Begin, Kept.Begin}, Operator + Open)
                   .replace({Kept.End, Whole.End}, Close + Call));
    };
    Write("", ".begin();");
    Write("", ".end();");
    Write("*", ".begin();");
    // The result of `begin` can be stepped only if it is of a class.
    if (const Expr *Step = For->getInc(); !isa_and_nonnull<UnaryOperator>(Step))
      Write("++", ".begin();");
  }
}
