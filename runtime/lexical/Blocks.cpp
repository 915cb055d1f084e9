//===- Blocks.cpp - Statements, with the blocks that they head ------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"

using namespace llvm;
using namespace pma;

static void removeParts(const OtherFile &F, const Statement &Block,
                        UnitSink &Sink) {
  bool MayBeEmpty =
      F.Rules.EmptyBody.empty() || F.Rules.Blocks != Language::Indentation;
  for (auto [I, Branch] : enumerate(Block.Arms)) {
    auto [Head, Body] = Branch;
    if (I > 0)
      Sink.remove({Head.Begin, Body.End + (F.Toks[Body.End] == "}" &&
                                           F.Toks[Head.End - 1] == "{")});
    if (MayBeEmpty)
      Sink.remove(Body);
    if (!F.Rules.EmptyBody.empty())
      Sink.replace(Body, F.Rules.EmptyBody);
  }
}

void pma::findBlocks(const Tokens &Toks, UnitSink &Sink) {
  for (const OtherFile &F : otherFiles(Toks))
    for (const Statement &S : outlineOf(F)) {
      Sink.remove(S.Whole);
      removeParts(F, S, Sink);
    }
}
