#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Names.h"
#include "runtime/lexical/Outline.h"

using namespace pma;

UnitList pma::addLexicalUnits(const Tokens &Toks, PassSet Passes,
                              UnitList Known, bool HasTree) {
  UnitSink Sink(Toks, std::move(Known));
#define LEXICAL_PASS(Id, ...)                                                  \
  if (Passes[size_t(Pass::Id)]) {                                              \
    Sink.startPass(Pass::Id);                                                  \
    find##Id(Toks, Sink);                                                      \
  }
#include "runtime/units/Passes.def"
  if (Passes[size_t(Pass::Rename)]) {
    Sink.startPass(Pass::Rename);
    shortenNames(Toks, Sink);
    if (!HasTree)
      renameSpellings(Toks, Toks.files(), {}, Sink);
  }
  return std::move(Sink).finish();
}
