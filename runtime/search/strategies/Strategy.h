//===- Strategy.h - A source of moves ---------------------------*- C++ -*-===//
//
// A strategy offers moves for a text, and learns from their results. It need
// not know where the text stands in the tree.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_STRATEGIES_STRATEGY_H
#define PMA_RUNTIME_SEARCH_STRATEGIES_STRATEGY_H

#include "runtime/search/core/Tester.h"
#include "runtime/search/core/Tuning.h"
#include "runtime/search/core/UnitSupply.h"
#include "runtime/search/screen/Screen.h"

namespace pma {

/// What all strategies work with.
struct Toolkit {
  explicit Toolkit(Session &S)
      : S(S), Learned(S), Screening(S, Learned), Supply(S) {}
  /// Brings \p At up to date with the evidence.
  void update(Prospects &At) const {
    At.update(Screening.costInTests(At.Text.program().bytes()));
  }
  /// One worker's share of them all.
  double workerShare() const { return 1.0 / S.tests().slots(); }
  /// Grows with the workers. The more there are, the less a test of its own
  /// costs a unit, and the more a failed group delays the others.
  double crowd() const { return std::sqrt(S.tests().slots()); }
  /// If the trunk fails, the tests of all workers were in vain.
  double leastTrunkChance() const {
    return std::pow(tuning::LeastTrunkChance, 1 / crowd());
  }

  Session &S;
  Evidence Learned;
  Screen Screening;
  UnitSupply Supply;
};

/// A text for which a move is wanted.
struct Position {
  std::shared_ptr<Prospects> At;
  /// The units that are in a running test.
  llvm::BitVector Running;
  /// The tokens that a running test will most likely remove.
  llvm::BitVector Leaving;
  /// The text has passed the test, and no smaller one has.
  bool IsBest = false;

  /// Whether \p U is neither being tested, nor has failed on this very text.
  bool isUntried(UnitIndex U) const {
    return !Running[U] && !At->failureHere(U);
  }
};

class Strategy;

/// A move that a strategy offers, and then the text that it leads to.
struct Offer {
  Move What;
  /// The tokens that it is expected to remove.
  double Value = 0;
  /// The search may go on from it without a test, if it is likely enough.
  bool MayBeAssumed = false;

  // The rest is set when the offer is taken up.
  Trial Candidate;
  /// From the text that the move starts from to the candidate.
  OffsetMap Edits;
  /// The candidate with its units, if the strategy has had to parse it.
  std::optional<ParsedText> Parsed;
  /// It is tested even if the verdict is known.
  bool IsRepeated = false;
};

class Strategy {
public:
  explicit Strategy(Toolkit &Tools) : Tools(Tools) {}
  virtual ~Strategy() = default;

  /// Its best move. This may be asked any number of times.
  virtual std::optional<Offer> offer(const Position &P) = 0;
  /// Makes the candidate of \p O, and screens it. If that is not worth a test,
  /// returns false, and sees to it that the same move is not offered again.
  virtual bool prepare(Offer &O);
  /// The candidate of \p O has passed the test, or one that was made from it.
  virtual void passed(const Offer &O);
  /// The test has refused the candidate. The text that it starts from passes
  /// with the chance \p Trust.
  virtual void failed(const Offer &O, const TestOutcome &Outcome, double Trust);

protected:
  /// The units that have been chosen for a move so far.
  struct Group {
    std::vector<Member> Members;
    /// The chance that all pass, and the expected gain of the valid ones.
    double Chance = 1, Gain = 0;
  };
  /// Goes through the units that are worth a try now, from the best down, and
  /// offers those that \p MayJoin lets in, as far as they fit together.
  std::optional<Offer> group(
      const Position &P,
      llvm::function_ref<bool(const Group &, const Prospect &)> MayJoin) const;
  /// An offer of \p Members, with their expected gain as its value.
  static Offer offerOf(const Position &P, std::vector<Member> Members);
  /// Makes the candidate and screens it, whether or not it is smaller.
  bool screen(Offer &O);
  /// Whether the errors in \p Outcome have told what is wrong with \p O.
  bool explain(const Offer &O, const TestOutcome &Outcome);
  /// Tells PMA of the failure, if it shows that the bug needs what \p O
  /// removes.
  void recordLoss(const Offer &O, const TestOutcome &Outcome);

  Toolkit &Tools;
};

/// When a strategy is asked.
enum class Turn : uint8_t {
  /// Before all others, since it builds on a run of this very text.
  Opening,
  /// On every text.
  Always,
  /// Once the fine passes are used up.
  WhenStuck,
  /// Once all passes are.
  AtTheEnd,
  /// Then, if a worker would be idle while others finish.
  WhenIdle
};

#define STRATEGY(Name, ...)                                                    \
  std::unique_ptr<Strategy> make##Name(Toolkit &Tools);
#include "runtime/search/strategies/Strategies.def"

} // namespace pma

#endif
