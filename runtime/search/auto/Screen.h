//===- Screen.h - When to ask the parser before the test --------*- C++ -*-===//

#ifndef PMA_RUNTIME_SEARCH_AUTO_SCREEN_H
#define PMA_RUNTIME_SEARCH_AUTO_SCREEN_H

#include "runtime/search/core/Confidence.h"
#include "runtime/search/core/Stage.h"
#include "llvm/ADT/DenseSet.h"

namespace pma {

class Screen {
public:
  explicit Screen(Session &S);

  /// Unknown, unless a parse is expected to save more than it costs.
  Validity check(const Stage &Current, llvm::ArrayRef<UnitIndex> Units);
  /// Whether it is, for a candidate of \p Bytes.
  bool pays(const Stage &Current, llvm::ArrayRef<UnitIndex> Units,
            size_t Bytes) const;
  /// Whether the tests have lately taken long enough to pay for a parse. No
  /// worker gets a candidate while the parser runs.
  bool hasTime(size_t Bytes) const;
  /// Always parses.
  Validity ask(const Stage &Current, llvm::ArrayRef<UnitIndex> Units);
  /// The same with all new errors, or at least the first \p Enough.
  Diagnosis diagnose(const Stage &Current, llvm::ArrayRef<UnitIndex> Units,
                     uint32_t Enough = 0);

  /// The share of the units of \p Kind that have lately been valid.
  double validity(Pass Kind) const { return 1 - InvalidRate[size_t(Kind)]; }
  void learn(Pass Kind, bool WasValid);

  /// Whether to believe, this time, that invalid code fails the test.
  bool isTrusted() { return confidenceAt(Trust) > Draw(); }
  /// The test has judged a candidate that the screen had rejected.
  void audited(bool Passed);
  /// Whether the test has refused enough invalid code, and passed none.
  bool isConvinced() const;
  /// Whether the test is to judge a candidate with the errors \p Found all the
  /// same. One that has refused all invalid code is asked once for each kind of
  /// error, in case its compiler takes what Clang does not.
  bool wantsAudit(const Diagnosis &Found);

  /// What parsing a program of \p Bytes took.
  void timed(double Seconds, size_t Bytes);
  /// The expected seconds to parse a program of \p Bytes.
  double cost(size_t Bytes) const;

private:
  Session &S;
  Draws Draw;
  double Trust = tuning::MostTrust;
  unsigned AuditsFailed = 0;
  bool AuditPassed = false;
  llvm::DenseSet<uint32_t> KindsAudited;
  std::array<double, NumPasses> InvalidRate;
  double Seconds = 0;
  /// The time that tests would have to take to pay for the parses so far.
  double Spent = 0;
  size_t TimedBytes = 1;
};

} // namespace pma

#endif
