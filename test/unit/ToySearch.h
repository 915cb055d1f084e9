//===- ToySearch.h - The parts of a search on a toy program -----*- C++ -*-===//

#ifndef PMA_TEST_UNIT_TOYSEARCH_H
#define PMA_TEST_UNIT_TOYSEARCH_H

#include "runtime/search/Tree.h"
#include "test/unit/Toy.h"

namespace pma {

/// v1 needs v0, v3 needs v1, and nothing needs v2. Unit N deletes the line vN.
constexpr llvm::StringRef FourLines =
    "v0 = 1 ;\nv1 = 1 + v0 ;\nv2 = 1 ;\nv3 = 1 + v1 ;\n";

struct ToySearch : testing::Test {
  explicit ToySearch(llvm::StringRef Text = FourLines)
      : T(Text, [this](const Program &P) { return Passes(P); }, /*Slots=*/4) {}

  /// The position at the tip, where no test is running.
  Position position() {
    const std::shared_ptr<Prospects> &At = Texts.tip()->Here;
    Tools.Learned.overturn();
    Tools.update(*At);
    return {At, llvm::BitVector(At->Text.units().size()),
            llvm::BitVector(At->Text.tokens().size()), true};
  }
  const ParsedText &text() const { return Texts.tip()->Here->Text; }
  /// The member that deletes the line \p Name of the tip.
  Member line(llvm::StringRef Name, double Chance = 0.5) const {
    for (auto [I, U] : llvm::enumerate(text().units()))
      if (text().program().text(U.extent()).starts_with(Name))
        return Texts.tip()->Here->memberOf(I, Chance);
    ADD_FAILURE() << "no line is called " << Name.str();
    return {};
  }
  /// The first token of each member of \p M.
  static std::string namesIn(const Move &M) {
    std::string Names;
    for (UnitIndex U : M.units())
      Names += M.From->Text.program()
                   .text(M.From->Text.units()[U].extent())
                   .take_front(2);
    return Names;
  }
  bool hasFailed(llvm::StringRef Name) const {
    return !Tools.Learned.failuresOf(line(Name).Key).empty();
  }

  Predicate Passes = [](const Program &) { return true; };
  Toy T;
  Toolkit Tools{T.S};
  Tree Texts{Tools};
};

} // namespace pma

#endif
