//===- CutOffs.h - Candidates whose test did not end ------------*- C++ -*-===//
//
// The search cuts off a test that is much slower than those that have passed,
// and goes on as if it had failed. That is usually right, since most such
// candidates hang. But before a run calls itself finished, those of the final
// text are tested again with their full time.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_CORE_CUTOFFS_H
#define PMA_RUNTIME_SEARCH_CORE_CUTOFFS_H

#include "runtime/text/Program.h"
#include "runtime/units/Passes.h"
#include <map>
#include <optional>

namespace pma {

class CutOffs {
public:
  enum Reason : uint8_t {
    /// It took longer than recent passes did, which proves nothing.
    Hurried,
    /// It had its full time, or was taken to hang.
    Unending,
    OutOfMemory
  };
  /// A sweep may cut off thousands of candidates, so only their differences
  /// from the text that they were made from are kept.
  struct Candidate {
    struct Change {
      size_t SameAtStart = 0, SameAtEnd = 0;
      std::string Between;
    };
    Pass Kind = {};
    /// Of the text that it was made from.
    Digest Base;
    size_t BaseBytes = 0;
    /// One for each file.
    std::vector<Change> Changes;

    Program madeFrom(const Program &Best) const;
  };

  /// Why the last test of \p Text did not end, if it did not.
  std::optional<Reason> reasonFor(Digest Text) const;
  /// Notes how the last test of \p Text went. It has ended, without \p Why.
  void setReason(Digest Text, std::optional<Reason> Why);

  /// Keeps \p Text, which the search wanted in the place of \p Base.
  void remember(const Program &Base, const Program &Text, Pass Kind);
  /// Forgets the candidates whose base is larger than \p Best. The others stay,
  /// since the search also works on texts that may become the best later.
  void forgetOlderThan(const Program &Best);
  /// Returns the candidates that were made from \p Best, and forgets all.
  std::vector<Candidate> take(const Program &Best);

private:
  std::map<Digest, Reason> Reasons;
  std::map<Digest, Candidate> Kept;
};

} // namespace pma

#endif
