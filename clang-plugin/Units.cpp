#include "clang-plugin/Units.h"
#include "clang-plugin/index/Dependencies.h"
#include "clang-plugin/index/Hazards.h"
#include "clang-plugin/passes/Pass.h"

using namespace pma;

void pma::collectUnits(clang::ASTContext &Ctx, const Tokens &Toks,
                       FileLocator Locate, PassSet Passes, UnitSink &Sink,
                       llvm::ArrayRef<Span> Masks, ExternalSymbols *Symbols) {
  bool Detailed = (Passes & ~passesUpTo(Coarse)).any();
  Index Ix(Ctx, Toks, std::move(Locate), Detailed);
#define AST_PASS(Id, ...)                                                      \
  if (Passes[size_t(Pass::Id)]) {                                              \
    Sink.startPass(Pass::Id);                                                  \
    find##Id(Ix, Sink);                                                        \
  }
#include "runtime/units/Passes.def"
  Sink.startPass(Pass::Declarations);
  linkDependencies(Ix, Masks, Sink);
  if (Symbols)
    Symbols->add(Ix);
  markHazards(Ix, Sink);
}
