//===- ParsedText.h - A text, its tokens and its units ----------*- C++ -*-===//
//
// Each token has a label, which it keeps in all texts that are made from this
// one. Labels rise from the front of a text to its back, and a new token gets
// one between those of its neighbours. A unit's key is made of the labels at
// the ends of its edits. So what was learned about a unit or a stretch of code
// holds for every text of the search, and after every parse.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_CORE_PARSEDTEXT_H
#define PMA_RUNTIME_SEARCH_CORE_PARSEDTEXT_H

#include "runtime/search/core/Session.h"
#include "llvm/ADT/DenseMap.h"

namespace pma {

using UnitKey = uint64_t;
using TokenLabel = uint64_t;
/// The tokens whose labels lie between these two, both included.
struct LabelRange {
  TokenLabel First = 1, Last = 0;
};

class ParsedText {
public:
  /// Has no units until it is given some.
  explicit ParsedText(std::shared_ptr<const Program> Text);

  const std::shared_ptr<const Program> &shared() const { return Text; }
  const Program &program() const { return *Text; }
  const Tokens &tokens() const { return Toks; }
  const UnitList &units() const { return Parsed.Units; }
  UnitKey keyOf(UnitIndex U) const { return Keys[U]; }
  /// NoUnit if this text has no such unit.
  UnitIndex find(UnitKey Key) const;
  llvm::ArrayRef<TokenLabel> labels() const { return Labels; }
  LabelRange labelsOf(Span S) const;
  Span tokensIn(LabelRange Range) const;
  /// Whether the unit leaves alone what the user wants kept.
  bool isAllowed(UnitIndex U) const;
  /// Whether the units were found on this very text.
  bool isFresh() const { return Fresh; }
  bool hasAST() const { return Parsed.HasAST; }

  /// Finds the units of \p Passes anew.
  void refresh(FrontEnd &Parser, PassSet Passes);
  /// Finds those that the options of \p S allow. The session may have the first
  /// units already.
  void refresh(Session &S, PassSet Passes);
  /// Finds only the units that need no parser.
  void refreshLexically(const Session &S, PassSet Passes);

  /// The units of the probe passes \p Kinds, which do not join the others.
  UnitList probes(FrontEnd &Parser, PassSet Kinds) const {
    return Parser.analyze(Toks, Kinds, Parsed.Masks).Units;
  }
  /// Takes in units of one edit that a run of the program has decided on, in
  /// the place of earlier ones. No parse would find them again, so they stay.
  void setMeasured(UnitList Units);

  /// The candidate that applies \p Chosen, named after the first of those.
  Trial trial(llvm::ArrayRef<UnitIndex> Chosen, OffsetMap *Map = nullptr) const;
  /// That candidate without its text.
  Trial describe(llvm::ArrayRef<UnitIndex> Chosen) const;
  /// The errors that \p Chosen add, placed in this text: all of them, or at
  /// least the first \p Enough.
  Diagnosis diagnose(FrontEnd &Parser, llvm::ArrayRef<UnitIndex> Chosen,
                     uint32_t Enough = 0) const;
  /// Whether \p Chosen together add no errors.
  Validity screen(FrontEnd &Parser, llvm::ArrayRef<UnitIndex> Chosen) const {
    return diagnose(Parser, Chosen, 1).Verdict;
  }
  bool hasErrors() const { return !Parsed.Errors.empty(); }
  /// Makes sure that the errors of this very text are known, since candidates
  /// may keep those. Returns true if it has found new ones.
  bool updateErrors(FrontEnd &Parser);

  /// The text with \p Chosen applied. It has no units yet.
  ParsedText after(llvm::ArrayRef<UnitIndex> Chosen) const;
  /// Takes over the units of \p Parent that still make sense, without a parse.
  /// This text must come from its `after`.
  void inheritUnits(const ParsedText &Parent);

  /// The finest passes that this text has units of.
  Tier Level = Coarse;
  /// The size of the text on which probes last ran; 0 if the test runs none.
  uint32_t MeasuredAt = NoToken;
  /// It has only lexical units, since a parse would take the time of many
  /// tests.
  bool IsParsePutOff = false;

private:
  Program apply(llvm::ArrayRef<UnitIndex> Chosen, OffsetMap *Map) const;
  std::vector<Span> masksAfter(const OffsetMap &Map) const;
  std::vector<Span> prunedBy(llvm::ArrayRef<UnitIndex> Chosen) const;
  std::vector<uint32_t> errorsAfter(llvm::ArrayRef<UnitIndex> Chosen) const;
  void labelTokens(const ParsedText &Parent);
  void addLexical(PassSet Passes, bool HasTree);
  void addMeasured();
  void nameUnits();

  std::shared_ptr<const Program> Text;
  Tokens Toks;
  std::vector<TokenLabel> Labels;
  Analysis Parsed;
  UnitList Measured;
  /// How this text was made from its parent.
  OffsetMap Change;
  std::vector<UnitKey> Keys;
  llvm::DenseMap<UnitKey, UnitIndex> ByKey;
  std::vector<std::string> Preserved;
  std::vector<Span> Protected;
  bool Fresh = false, AreErrorsKnown = false, AttachComments = false;
};

} // namespace pma

#endif
