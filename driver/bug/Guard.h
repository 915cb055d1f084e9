//===- Guard.h - A check that may not hold yet ------------------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_GUARD_H
#define PMA_DRIVER_BUG_GUARD_H

#include "runtime/check/Check.h"

namespace pma {

struct Bug;

struct Guard {
  /// What it is, for a sentence such as "not checking with TITLE".
  std::string Title;
  /// Ways to make it, best first. The first that holds is used.
  std::vector<Check> Choices;
  /// Matches the line in which it objects to the code. If it fails without
  /// such a line, it could not tell.
  std::string Objection;
  /// If given, says why its objection to the present text, in \p Log, does not
  /// count.
  std::string (*Excuse)(Bug &, llvm::StringRef Log) = nullptr;
  /// What follows from an objection.
  enum Weight : uint8_t {
    /// The report does not call the result valid.
    Blemishes,
    /// The result is probably no compiler bug.
    Decides,
    /// The same, and an original is not even reduced.
    RefusesOriginal
  } Objecting = Decides;
  /// The original is too large for it, so it is first tried on a small text.
  bool IsHopeless = false;
  /// The first choice that builds the program has the last word.
  bool AsksOnce = false;
};

} // namespace pma

#endif
