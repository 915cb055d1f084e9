//===- Frontier.h - A text and the candidates next to it --------*- C++ -*-===//
//
// All of the default search that needs no test: a stage, the beliefs about it,
// and a planner over both. A copy can go ahead without touching the original.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_FRONTIER_H
#define PMA_RUNTIME_SEARCH_FRONTIER_H

#include "runtime/search/Planner.h"
#include "runtime/search/Screen.h"

namespace pma {

/// A plan that is worth a test.
struct Proposal {
  Plan What;
  Trial Candidate;
  Validity Screened = Validity::Unknown;
};

class Frontier {
public:
  /// Has no planner until parse or replan is called; nor has a copy.
  Frontier(Session &S, Screen &Filter);
  Frontier(const Frontier &Other);
  Frontier &operator=(const Frontier &) = delete;

  /// Finds the units anew, of finer passes too if the text is small enough.
  void parse();
  /// Goes on with the units that are left.
  void replan() { Plans.emplace(At, Known, S); }
  /// What a parse is expected to take now.
  double parseSeconds() const;
  /// Whether the text has changed enough, or the tests have taken long enough,
  /// to pay for a parse.
  bool deservesParse() const;

  /// \p P, perhaps shortened. If it is not worth a test, the reason is learned.
  std::optional<Proposal> propose(Plan P);
  void blame(const Plan &P, Basis How);
  /// Applies \p Units, which are those of \p P. The planner is then stale.
  void advance(const Plan &P, llvm::ArrayRef<UnitIndex> Units);

  Stage At;
  Beliefs Known;
  std::optional<Planner> Plans;
  Tier Level = Coarse;

private:
  bool isProgress(const Proposal &Next) const;
  bool isSkipped(const Plan &P, llvm::ArrayRef<UnitIndex> Own);
  bool admit(Plan &P, Validity &Screened);
  bool dropInvalid(Plan &P);
  void dismiss(llvm::ArrayRef<Member> Riders);

  Session &S;
  Screen &Filter;
  struct {
    double Seconds = 0, SecondsInTests = 0;
    uint32_t Size = 0;
  } LastParse;
};

} // namespace pma

#endif
