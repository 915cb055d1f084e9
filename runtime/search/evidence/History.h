//===- History.h - Failed deletions, indexed for PMA ------------*- C++ -*-===//
//
// A candidate is a subset of a failed one exactly when what it deletes
// contains all that the failed one deleted, less what has gone since. Records
// are indexed by their first token, so a query looks only at those that start
// inside the deletion.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_EVIDENCE_HISTORY_H
#define PMA_RUNTIME_SEARCH_EVIDENCE_HISTORY_H

#include "runtime/text/Tokens.h"
#include "llvm/ADT/SmallVector.h"
#include <map>
#include <optional>
#include <vector>

namespace pma {

/// A text of the search.
struct Moment {
  /// Later texts have higher numbers.
  uint32_t Text = 0;
  /// Its tokens.
  uint32_t Size = 0;
};

/// A set of tokens, as sorted spans that do not touch.
class Deletion {
public:
  explicit Deletion(llvm::SmallVector<Span, 2> Unsorted);

  llvm::ArrayRef<Span> spans() const { return Spans; }
  bool contains(const Deletion &Other) const;

private:
  llvm::SmallVector<Span, 2> Spans;
};

/// Each failed deletion holds a token that is needed, and any of its tokens is
/// as likely to be that one as another.
class Suspicion {
public:
  explicit Suspicion(llvm::ArrayRef<const Deletion *> Failed = {});
  /// How many needed tokens \p S is expected to hold.
  double of(Span S) const { return before(S.End) - before(S.Begin); }

private:
  struct Stretch {
    TokenIndex Begin;
    /// The sum over all tokens before it, and the share of each of its own.
    double Before, Share;
  };
  double before(TokenIndex Place) const;

  std::vector<Stretch> Stretches;
};

/// The failed deletions, as they lie in one text.
class History {
public:
  void recordFailure(Deletion D, Moment When);
  /// When the latest failure happened that \p D contains, if any.
  std::optional<Moment> evidenceAgainst(const Deletion &D) const;
  /// From the failures that no smaller one explains.
  Suspicion suspicion() const;

private:
  struct Record {
    Deletion What;
    Moment When;
  };
  std::multimap<TokenIndex, Record> Records;
};

} // namespace pma

#endif
