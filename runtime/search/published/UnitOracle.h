//===- UnitOracle.h - The test, as a list algorithm sees it -----*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_PUBLISHED_UNITORACLE_H
#define PMA_RUNTIME_SEARCH_PUBLISHED_UNITORACLE_H

#include "runtime/search/core/ParsedText.h"
#include "runtime/search/core/Tester.h"
#include "runtime/search/published/ListSearch.h"

namespace pma {

/// Tests subsets of a list of units, as many at once as there are workers.
class UnitOracle final : public Oracle {
public:
  UnitOracle(Session &S, const ParsedText &Current, std::vector<UnitIndex> List)
      : S(S), Current(Current), List(std::move(List)) {}

  std::vector<UnitIndex> appliedBy(const Subset &Kept) const;
  std::optional<Subset> firstPassing(Questions Next, Failures Failed) override;
  bool stopped() override { return !S.goesOn(); }

private:
  struct Question {
    Subset Kept;
    Trial Candidate;
    TestId Id;
    std::optional<bool> Passed;
  };

  Question ask(Subset Kept);
  bool receive(std::deque<Question> &Open);
  std::optional<Subset> settle(const Question &Q, Failures Failed);

  Session &S;
  const ParsedText &Current;
  std::vector<UnitIndex> List;
  unsigned Waiting = 0;
};

} // namespace pma

#endif
