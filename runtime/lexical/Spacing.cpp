//===- Spacing.cpp - The pass `format`, outside the C family --------------===//
//
// Deletions leave stray spaces and wrong indentation behind. No line is broken
// or joined.
//
//===----------------------------------------------------------------------===//

#include "runtime/lexical/Outline.h"
#include <numeric>

using namespace llvm;
using namespace pma;

/// For each token of \p F, the number of blocks around it.
static std::vector<unsigned> depthsOf(const OtherFile &F) {
  std::vector<int> Steps(F.Whole.size() + 1);
  auto Enter = [&](Span Body) {
    ++Steps[Body.Begin - F.Whole.Begin];
    --Steps[Body.End - F.Whole.Begin];
  };
  for (TokenIndex I = F.Whole.Begin; I < F.Whole.End; ++I)
    if (F.Toks.opens(I) && F.Toks.startsLine(I + 1))
      Enter({I + 1, F.Toks.partner(I)});
  if (F.Rules.Blocks == Language::KeywordPairs)
    for (const Statement &S : outlineOf(F))
      for (const Arm &Branch : S.Arms)
        Enter(Branch.Body);
  std::vector<unsigned> Depths;
  std::partial_sum(Steps.begin(), Steps.end(), std::back_inserter(Depths));
  return Depths;
}

static bool wantsSpaceBefore(const Tokens &Toks, TokenIndex I,
                             const DenseSet<TokenIndex> &Angles) {
  return !Toks.isAny(I - 1, {"(", "["}) &&
         !Toks.isAny(I, {")", "]", ",", ";"}) &&
         !(Toks[I - 1] == "<" && Angles.contains(I - 1)) &&
         !(Toks[I] == ">" && Angles.contains(I));
}

static void respace(Span Space, size_t Width, Rewrite &R) {
  if (Width)
    R.replaceBytes(Space, std::string(Width, ' '));
  else if (Space)
    R.cutBytes(Space);
}

static void tidy(const OtherFile &F, Rewrite &R) {
  const Tokens &Toks = F.Toks;
  std::vector<unsigned> Depths = depthsOf(F);
  DenseSet<TokenIndex> Angles;
  for (TokenIndex I = F.Whole.Begin; I < F.Whole.End; ++I) {
    if (TokenIndex Close = Toks.closingAngle(I); Close != NoToken)
      for (TokenIndex Angle : {I, Close})
        Angles.insert(Angle);
    Span Space = indentationOf(Toks, I);
    if (Toks.startsLine(I)) {
      size_t Width = size_t(F.Rules.IndentWidth) * Depths[I - F.Whole.Begin];
      if (F.Rules.IndentWidth && !Toks.inDirective(I))
        respace(Space, Width, R);
    } else if (Space && Space.Begin == Toks.bytes(I - 1).End &&
               // In fixed form, spaces pad a label to its columns.
               !(F.Rules.has(Language::FixedForm) && Toks.startsLine(I - 1) &&
                 Toks.isNumber(I - 1))) {
      respace(Space, wantsSpaceBefore(Toks, I, Angles), R);
    }
  }
}

void pma::tidySpacing(const Tokens &Toks, UnitSink &Sink) {
  for (const OtherFile &F : otherFiles(Toks)) {
    // In an unknown language, any space may matter.
    if (F.Rules.isLexedByClang())
      continue;
    Rewrite R = Sink.rewrite();
    tidy(F, R);
    Sink.add(R);
  }
}
