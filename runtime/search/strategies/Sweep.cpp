//===- Sweep.cpp - Tries every unit once more on the final text -----------===//
//
// The search ends only when each unit has failed on the final text. So the
// result is 1-minimal, however wrong the estimates were.
//
//===----------------------------------------------------------------------===//

#include "runtime/search/core/Tuning.h"
#include "runtime/search/strategies/Strategy.h"

using namespace llvm;
using namespace pma;

namespace {

class Sweep final : public Strategy {
public:
  using Strategy::Strategy;

  /// The likeliest unit goes first, since each success starts the sweep anew.
  /// Last come the audits: the test judges what the parser has refused.
  std::optional<Offer> offer(const Position &P) override {
    const Prospect *Likeliest = nullptr;
    auto Merit = [&](const Prospect &Next) {
      return std::pair(!isAudit(*P.At, Next.Unit), Next.Rank / Next.Gain);
    };
    for (const Prospect &Next : P.At->ranked())
      if ((!Likeliest || Merit(Next) > Merit(*Likeliest)) && isDue(P, Next))
        Likeliest = &Next;
    if (!Likeliest)
      return std::nullopt;
    Offer O = offerOf(P, {P.At->memberOf(*Likeliest)});
    if (isAudit(*P.At, Likeliest->Unit)) {
      O.What.Screened = Validity::Invalid;
      O.What.ErrorKind = P.At->failureHere(Likeliest->Unit)->ErrorKind;
      O.What.Members.front().Chance *= O.What.Members.front().Validity;
    }
    return O;
  }

  bool prepare(Offer &O) override {
    // The next worker need not audit the same kind of error.
    if (O.What.Screened == Validity::Invalid)
      Tools.Screening.startAudit(O.What.ErrorKind);
    return Strategy::prepare(O);
  }

private:
  static bool isAudit(const Prospects &At, UnitIndex U) {
    const Failure *Here = At.failureHere(U);
    return Here && Here->Why == Failure::Invalid;
  }

  /// Compilers differ in the keywords that they insist on, such as `typename`,
  /// but hardly in names or punctuation.
  static bool mayBeLenient(const Prospects &At, const Unit &U) {
    const Tokens &Toks = At.Text.tokens();
    return U.pass().NeedsAST || isKeyword(Toks[Toks.at(U.extent().Begin)]);
  }

  bool isDue(const Position &P, const Prospect &Next) const {
    const Prospects &At = *P.At;
    const Unit &U = At.Text.units()[Next.Unit];
    const Failure *Here = At.failureHere(Next.Unit);
    if (P.Running[Next.Unit] || grows(U) || U.pass().has(OnPath) ||
        (Here && Here->Why == Failure::Tested))
      return false;
    // A guess gets one test at most.
    if (!Tools.S.Options.Thorough && U.pass().has(Guess))
      return !isAudit(At, Next.Unit) && !Next.IsSkipped &&
             !hasSameOwnError(At, Next.Unit);
    if (isAudit(At, Next.Unit))
      return Tools.Screening.wantsAudit(Here->ErrorKind, At.Text) &&
             (!Tools.Screening.isConvinced() || mayBeLenient(At, U));
    return !hasSameSyntaxError(At, Next.Unit);
  }

  /// An error in a group may have been put down to the wrong member.
  bool hasSameOwnError(const Prospects &At, UnitIndex U) const {
    return At.hasSameError(U) &&
           Tools.Learned.failuresOf(At.Text.keyOf(U)).back().Why ==
               Failure::Invalid;
  }

  /// An error at a lexical unit stays for as long as the tokens around it do.
  bool hasSameSyntaxError(const Prospects &At, UnitIndex U) const {
    const Unit &It = At.Text.units()[U];
    return !It.pass().NeedsAST && Tools.Screening.isConvinced() &&
           hasSameOwnError(At, U) &&
           At.Text
               .tokensIn(
                   Tools.Learned.failuresOf(At.Text.keyOf(U)).back().Around)
               .overlaps(At.Text.tokens().within(It.extent()));
  }
};

} // namespace

std::unique_ptr<Strategy> pma::makeSweep(Toolkit &Tools) {
  return std::make_unique<Sweep>(Tools);
}
