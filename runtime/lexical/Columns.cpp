//===- Columns.cpp - Items of lists that go together ----------------------===//
//
// Lists of one length are often the rows of a table, or a list of names and the
// lists of their values. An item can then go only from all of them at once.
//
//===----------------------------------------------------------------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"
#include <map>

using namespace llvm;
using namespace pma;

void pma::findColumns(const Tokens &Toks, UnitSink &Sink) {
  for (const OtherFile &F : otherFiles(Toks)) {
    std::map<size_t, std::vector<std::vector<Span>>> RowsByLength;
    for (TokenIndex I = F.Whole.Begin; I < F.Whole.End; ++I) {
      if (!Toks.opens(I))
        continue;
      const Span Inside{I + 1, Toks.partner(I)};
      std::vector<Span> Row = Toks.splitAtCommas(Inside, /*AnglesToo=*/false);
      if (Row.size() < 2 || Toks.find(Inside, ";") != NoToken)
        continue;
      // A list in a row would go with its item, or else be cut twice.
      auto &Rows = RowsByLength[Row.size()];
      if (!Rows.empty() && Rows.back().back().End > I)
        Rows.pop_back();
      Rows.push_back(std::move(Row));
    }
    for (const auto &[Length, Rows] : RowsByLength)
      for (size_t Column = 0; Rows.size() > 1 && Column < Length; ++Column) {
        Rewrite R = Sink.rewrite();
        for (const std::vector<Span> &Row : Rows)
          R.removeItem(Row[Column]);
        Sink.add(R);
      }
  }
}
