//===- UnitSupply.h - When to parse, and for which passes -------*- C++ -*-===//
//
// Finer passes make many units, so a text gets them only once it is small, or
// once the coarser ones have nothing left to offer.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_CORE_UNITSUPPLY_H
#define PMA_RUNTIME_SEARCH_CORE_UNITSUPPLY_H

#include "runtime/search/core/ParsedText.h"

namespace pma {

/// The finest passes that a text of \p Size tokens starts with.
Tier tierFor(uint32_t Size);

class UnitSupply {
public:
  explicit UnitSupply(Session &S) : S(S) {}

  /// Finds the units of \p Text anew, of finer passes too if it is small.
  void parse(ParsedText &Text);
  /// \p Parent with \p Chosen applied. It is parsed if that pays, and otherwise
  /// inherits its units.
  ParsedText after(const ParsedText &Parent, llvm::ArrayRef<UnitIndex> Chosen);
  /// For a text whose units are used up: \p Text with more of them, from a
  /// fresh parse or from finer passes. Nothing, if it has them all.
  std::optional<ParsedText> widened(const ParsedText &Text);
  /// Whether there are no more units than \p Text has.
  bool isComplete(const ParsedText &Text) const {
    return Text.Level == Last && Text.isFresh() && !Text.IsParsePutOff;
  }
  /// A move that is expected to remove fewer tokens waits for more units.
  double leastValue(const ParsedText &Text) const;
  /// What it is expected to take to parse a text of \p Size tokens.
  double parseSeconds(uint32_t Size) const {
    return LastParse.Seconds * Size / std::max(LastParse.Size, 1U);
  }

private:
  bool isParserTooSlow(const ParsedText &Text);

  Session &S;
  struct {
    double Seconds = 0, SecondsInTests = 0;
    uint32_t Size = 0;
  } LastParse;
  struct Progress {
    double Time;
    uint32_t Size;
  };
  /// While the parser is left out: when the text last fell to half its size.
  std::optional<Progress> Halved;
  bool MayPutOff = true;
};

} // namespace pma

#endif
