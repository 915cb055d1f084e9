//===- Stage.h - A program, its tokens and its units ------------*- C++ -*-===//
//
// Tokens have identities that survive edits, and a unit is named by the tokens
// at the ends of its edits. So what was learned about a unit still holds after
// other units are applied, and after the next parse.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_CORE_STAGE_H
#define PMA_RUNTIME_SEARCH_CORE_STAGE_H

#include "runtime/search/core/Session.h"
#include "llvm/ADT/DenseMap.h"

namespace pma {

using UnitKey = uint64_t;

class Stage {
public:
  /// Has no units until refresh is called.
  explicit Stage(std::shared_ptr<const Program> Text);

  const Program &program() const { return *Text; }
  const Tokens &tokens() const { return Toks; }
  const UnitList &units() const { return Parsed.Units; }
  UnitKey keyOf(UnitIndex U) const { return Keys[U]; }
  /// NoUnit if the unit is gone.
  UnitIndex find(UnitKey Key) const;
  /// Whether the unit leaves alone what the user wants kept.
  bool isAllowed(UnitIndex U) const;
  /// Whether the units were found on this very text.
  bool isFresh() const { return Fresh; }
  bool hasAST() const { return Parsed.HasAST; }

  /// Finds the units of \p Passes anew.
  void refresh(FrontEnd &Parser, PassSet Passes);
  /// The same for a search, which may have the first units already.
  void refresh(Session &S, PassSet Passes);
  /// The same without the parser.
  void refreshLexically(const Session &S, PassSet Passes);

  /// The units of the probe passes \p Kinds, which do not join the others.
  UnitList probes(FrontEnd &Parser, PassSet Kinds) const {
    return Parser.analyze(Toks, Kinds, Parsed.Masks).Units;
  }
  /// Takes in units of one edit that a run of the program has decided on, in
  /// the place of earlier ones. No parse would find them again, so they stay.
  void setMeasured(UnitList Units);

  /// The candidate that applies \p Chosen, named after the one at \p Leader.
  Trial trial(llvm::ArrayRef<UnitIndex> Chosen, size_t Leader = 0,
              OffsetMap *Map = nullptr) const;
  /// The same without its text.
  Trial describe(llvm::ArrayRef<UnitIndex> Chosen, size_t Leader = 0) const;
  /// Whether \p Chosen together add no errors.
  Validity screen(FrontEnd &Parser, llvm::ArrayRef<UnitIndex> Chosen) const;

  /// The same with the new errors, placed in this stage's text: all of them, or
  /// at least the first \p Enough.
  Diagnosis diagnose(FrontEnd &Parser, llvm::ArrayRef<UnitIndex> Chosen,
                     uint32_t Enough = 0) const;

  bool hasErrors() const { return !Parsed.Errors.empty(); }
  /// Asks for the errors of this very text, which candidates may then keep.
  /// Returns true if there are new ones.
  bool updateErrors(FrontEnd &Parser);

  /// Applies \p Chosen, and carries over the units that still make sense.
  /// Returns the new place of each old token, or NoToken.
  std::vector<TokenIndex> advance(llvm::ArrayRef<UnitIndex> Chosen);
  /// The same for \p Other, which has grown from a copy of an earlier stage.
  std::vector<TokenIndex> placesIn(const Stage &Other) const;
  /// What the last advance did to the bytes.
  const OffsetMap &lastChange() const { return LastChange; }

private:
  Program apply(llvm::ArrayRef<UnitIndex> Chosen, OffsetMap *Map) const;
  std::vector<Span> masksAfter(const OffsetMap &Map) const;
  std::vector<Span> prunedBy(llvm::ArrayRef<UnitIndex> Chosen) const;
  std::vector<uint32_t> errorsAfter(llvm::ArrayRef<UnitIndex> Chosen) const;
  void carryUnits(const OffsetMap &Map);
  void addLexical(PassSet Passes, bool HasTree);
  void addMeasured();
  void nameUnits();

  std::shared_ptr<const Program> Text;
  Tokens Toks;
  std::vector<uint32_t> Identities;
  Analysis Parsed;
  UnitList Measured;
  OffsetMap LastChange;
  std::vector<UnitKey> Keys;
  llvm::DenseMap<UnitKey, UnitIndex> ByKey;
  /// Shared with copies, so that no identity is given out twice.
  std::shared_ptr<uint32_t> NextIdentity;
  std::vector<std::string> Preserved;
  std::vector<Span> Protected;
  bool Fresh = false, AttachComments = false;
};

} // namespace pma

#endif
