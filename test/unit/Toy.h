//===- Toy.h - A language of definitions, and its parser --------*- C++ -*-===//
//
// Each line is `vN = vA + vB ;`, and may use only names from earlier lines.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_TEST_UNIT_TOY_H
#define PMA_TEST_UNIT_TOY_H

#include "runtime/units/UnitSink.h"
#include "test/unit/Fakes.h"
#include "llvm/ADT/StringMap.h"

namespace pma {

inline std::string nameOf(size_t Line) { return "v" + std::to_string(Line); }

/// Each line uses up to two of the ten before it.
inline std::string randomToy(std::mt19937 &Random, unsigned Lines) {
  std::string Text;
  for (unsigned I = 0; I < Lines; ++I) {
    Text += nameOf(I) + " = 1";
    for (unsigned Uses = I ? Random() % 3 : 0; Uses--;)
      Text += " + " + nameOf(I - 1 - Random() % std::min(I, 10U));
    Text += " ;\n";
  }
  return Text;
}

/// Calls \p Visit with each use of a name, and its definition or NoToken.
template <typename Visitor> void forEachUse(const Tokens &Toks, Visitor Visit) {
  llvm::StringMap<TokenIndex> Defined;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks[I + 1] == "=")
      Defined[Toks[I]] = I;
    else if (Toks.isName(I))
      Visit(I, Defined.contains(Toks[I]) ? Defined[Toks[I]] : NoToken);
}

struct ToyParser final : FrontEnd {
  static std::vector<Diagnostic> errorsOf(const Program &P) {
    Tokens Toks(P);
    std::vector<Diagnostic> Errors;
    forEachUse(Toks, [&](TokenIndex Use, TokenIndex Definition) {
      if (Definition == NoToken)
        Errors.push_back(
            {1, true, Toks.bytes(Use).Begin, "no '" + Toks[Use].str() + "'"});
    });
    return Errors;
  }

  Analysis analyze(const Tokens &Toks, PassSet, llvm::ArrayRef<Span>) override {
    UnitSink Sink(Toks);
    Sink.startPass(Pass::Declarations);
    for (TokenIndex I = 0; I < Toks.size(); ++I)
      if (Toks[I + 1] == "=")
        Sink.remove({I, Toks.find({I, Toks.size()}, ";") + 1});
    Sink.startPass(Pass::Operands);
    forEachUse(Toks, [&](TokenIndex Use, TokenIndex Definition) {
      Sink.remove({Use - 1, Use + 1});
      if (HasLinks && Definition != NoToken)
        Sink.need(Use, Definition);
    });
    return {true, std::move(Sink).finish(), std::vector<uint32_t>(Misreads)};
  }
  Diagnosis diagnose(const Program &P, llvm::ArrayRef<uint32_t>,
                     llvm::ArrayRef<Span>, uint32_t) override {
    ++Parses;
    std::vector<Diagnostic> Errors = errorsOf(P);
    if (Misreads)
      Errors.push_back({2, true, NoOffset, "cannot read this"});
    return {Errors.empty() ? Validity::Valid : Validity::Invalid, Errors};
  }

  /// Without them, only its errors tell what a line needs.
  bool HasLinks = true;
  /// It has an error in each text, and another one in each candidate.
  bool Misreads = false;
  unsigned Parses = 0;
};

inline SearchOptions toyOptions(unsigned Seed) {
  return {.Seed = Seed,
          .Passes = PassSet()
                        .set(size_t(Pass::Declarations))
                        .set(size_t(Pass::Operands))};
}

/// A session on a toy program, whose test has passed.
struct Toy {
  explicit Toy(llvm::StringRef Text, Predicate Passes = {}, unsigned Slots = 1,
               unsigned Seed = 0)
      : Pool(std::move(Passes), Slots, Seed),
        S(Pool, Parser, Watcher, toyOptions(Seed), Program(Text)) {
    S.Options.Deterministic = true;
    S.tests().assumePassed(0);
  }

  FakeWorkers Pool;
  ToyParser Parser;
  Observer Watcher;
  Session S;
};

} // namespace pma

#endif
