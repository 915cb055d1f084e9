#include "runtime/search/core/UnitSupply.h"
#include "runtime/search/core/Tester.h"
#include "runtime/search/core/Tuning.h"
#include "runtime/support/Clock.h"

using namespace llvm;
using namespace pma;

Tier pma::tierFor(uint32_t Size) {
  return Size < tuning::FineTierBelow     ? Fine
         : Size < tuning::MediumTierBelow ? Medium
                                          : Coarse;
}

/// Whether lexical units are to go first, or to go on.
bool UnitSupply::isParserTooSlow(const ParsedText &Text) {
  const double Expected = tuning::ParseModel.of(Text.program().bytes());
  const uint32_t Size = Text.tokens().size();
  // A small text may be only a guess, so it decides nothing for the large ones.
  if (S.Options.Deterministic || S.FirstUnits ||
      !S.Options.Passes[size_t(Pass::Chunks)] ||
      Expected <= tuning::SlowParseSeconds ||
      Expected <= tuning::SlowParseTests * S.tests().times().usual())
    return false;
  if (!Halved || hasHalved(Halved->Size, Size))
    Halved = {now(), Size};
  MayPutOff &= now() - Halved->Time < tuning::ParsesForLexical * Expected;
  return MayPutOff;
}

void UnitSupply::parse(ParsedText &Text) {
  const uint32_t Size = Text.tokens().size();
  const double Start = now();
  Text.Level = std::max(Text.Level, tierFor(Size));
  Text.IsParsePutOff = isParserTooSlow(Text);
  if (Text.IsParsePutOff)
    Text.refreshLexically(S, passesUpTo(Text.Level));
  else
    Text.refresh(S, passesUpTo(Text.Level));
  LastParse = {S.Options.Deterministic
                   ? tuning::ParseModel.of(Text.program().bytes())
                   : now() - Start,
               S.tests().times().total(), Size};
}

ParsedText UnitSupply::after(const ParsedText &Parent,
                             ArrayRef<UnitIndex> Chosen) {
  ParsedText Next = Parent.after(Chosen);
  const uint32_t Size = Next.tokens().size();
  const double InTests = S.tests().times().total() - LastParse.SecondsInTests +
                         S.tests().times().usual();
  if (Next.Level == Last || Size > Parent.tokens().size() ||
      hasHalved(LastParse.Size, Size) ||
      parseSeconds(Size) <= tuning::ParseShare * InTests)
    parse(Next);
  else
    Next.inheritUnits(Parent);
  return Next;
}

std::optional<ParsedText> UnitSupply::widened(const ParsedText &Text) {
  if (isComplete(Text))
    return std::nullopt;
  ParsedText Wider = Text;
  if (Text.isFresh() && !Text.IsParsePutOff)
    Wider.Level = Tier(Text.Level + 1);
  MayPutOff &= !Text.IsParsePutOff;
  parse(Wider);
  return Wider;
}

double UnitSupply::leastValue(const ParsedText &Text) const {
  const uint32_t Size = Text.tokens().size();
  if (Text.Level == Coarse && Size < tuning::LargeText && Text.hasAST())
    return tuning::LeastCoarseShare * Size;
  return Text.Level < Fine || !Text.isFresh() ? tuning::LeastShare * Size : 0;
}
