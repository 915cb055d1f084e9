//===- UnitSink.h - Where passes put their units ----------------*- C++ -*-===//
//
// Passes speak in tokens. The sink turns that into bytes, weighs each unit,
// drops repeats, and at the end works out parents and dependencies.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_UNITS_UNITSINK_H
#define PMA_RUNTIME_UNITS_UNITSINK_H

#include "runtime/text/Tokens.h"
#include "runtime/units/Unit.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/Twine.h"

namespace pma {

/// The edits of one unit, as a pass gathers them. Malformed code and macros
/// yield spans that are empty or out of range: these spoil the rewrite, so a
/// pass need not check each one.
class Rewrite {
public:
  explicit Rewrite(const Tokens &Toks) : Toks(&Toks) {}

  Rewrite &replace(Span S, const llvm::Twine &Text);
  Rewrite &replace(TokenIndex I, const llvm::Twine &Text) {
    return replace({I, I + 1}, Text);
  }
  Rewrite &remove(Span S) { return replace(S, ""); }
  Rewrite &remove(TokenIndex I) { return replace(I, ""); }
  /// Like remove, but an empty span is no fault.
  Rewrite &removeIfAny(Span S) { return S ? remove(S) : *this; }
  /// Removes an item of a list together with one of its commas.
  Rewrite &removeItem(Span S);
  /// The same in a list that starts with a colon, which goes with the last
  /// item.
  Rewrite &removeClause(Span S);
  /// Removes all of \p Outer but \p Inner.
  Rewrite &keepOnly(Span Outer, Span Inner);
  Rewrite &insertBefore(TokenIndex I, const llvm::Twine &Text);
  Rewrite &insertAfter(TokenIndex I, const llvm::Twine &Text);
  Rewrite &replaceBytes(Span Bytes, const llvm::Twine &Text);
  /// Removes these bytes and no others, and puts no space in their place.
  Rewrite &cutBytes(Span Bytes);
  Rewrite &spoil();
  Rewrite &observe(Observes Kind) {
    Value = Kind;
    return *this;
  }

  llvm::ArrayRef<Edit> edits() const { return Edits; }
  /// The text of \p S with the edits so far, for code that is moved.
  std::string preview(Span S) const;

private:
  friend class UnitSink;
  const Tokens *Toks;
  llvm::SmallVector<Edit, 1> Edits;
  bool Spoiled = false;
  Observes Value = Observes::Nothing;
};

class UnitSink {
public:
  /// New units follow \p Earlier, which must be finished and stay as they are.
  explicit UnitSink(const Tokens &Toks, UnitList Earlier = {});

  void startPass(Pass P) { Current = P; }
  Pass currentPass() const { return Current; }
  /// Those added so far, which have no links yet.
  llvm::ArrayRef<Unit> units() const { return Units; }
  Rewrite rewrite() const { return Rewrite(Toks); }

  void add(const Rewrite &R);
  void remove(Span S) { add(rewrite().remove(S)); }
  void removeItem(Span S) { add(rewrite().removeItem(S)); }
  void replace(Span S, const llvm::Twine &Text) {
    add(rewrite().replace(S, Text));
  }
  void keepOnly(Span Outer, Span Inner) {
    add(rewrite().keepOnly(Outer, Inner));
  }

  /// Dependencies link the innermost structural units around two tokens.
  void need(TokenIndex From, TokenIndex To) { Needs.emplace_back(From, To); }
  void use(TokenIndex From, TokenIndex To) { Uses.emplace_back(From, To); }
  void root(TokenIndex At) { use(NoToken, At); }

  /// An edit to \p S makes a run erratic, unless the token \p Dependent goes
  /// too.
  void steadies(Span S, TokenIndex Dependent) {
    if (S && Dependent != NoToken)
      Hazards.emplace_back(S, Dependent);
  }

  UnitList finish() &&;

private:
  using Link = std::pair<TokenIndex, TokenIndex>;
  int32_t weigh(llvm::ArrayRef<Edit> Edits) const;
  std::vector<UnitIndex> assignParents();
  void markHazards();
  void linkRewrites(llvm::ArrayRef<UnitIndex> Owners);

  const Tokens &Toks;
  UnitList Units;
  size_t FirstNew;
  Pass Current = {};
  llvm::DenseSet<uint64_t> Seen;
  std::vector<Link> Needs, Uses;
  std::vector<std::pair<Span, TokenIndex>> Hazards;
};

} // namespace pma

#endif
