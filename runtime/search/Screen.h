//===- Screen.h - When to ask the parser before the test --------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_SCREEN_H
#define PMA_RUNTIME_SEARCH_SCREEN_H

#include "runtime/search/Confidence.h"
#include "runtime/search/Stage.h"

namespace pma {

class Screen {
public:
  explicit Screen(Session &S);

  /// Unknown, unless a parse is expected to save more than it costs.
  Validity check(const Stage &At, llvm::ArrayRef<UnitIndex> Units);
  /// Always parses.
  Validity ask(const Stage &At, llvm::ArrayRef<UnitIndex> Units);
  /// Whether to believe, this time, that invalid code fails the test.
  bool isTrusted() { return confidenceAt(Trust) > Draw(); }
  /// The test has judged a candidate that the screen had rejected.
  void audited(bool Passed);

  /// What parsing a program of \p Bytes took.
  void timed(double Seconds, size_t Bytes);
  /// The expected seconds to parse a program of \p Bytes.
  double cost(size_t Bytes) const;

private:
  static constexpr double MaxTrust = 6;

  Session &S;
  Draws Draw;
  double Trust = MaxTrust;
  std::array<double, NumPasses> InvalidRate;
  double Seconds = 0;
  size_t TimedBytes = 1;
};

} // namespace pma

#endif
