//===- Screen.h - Asks the parser before the test ---------------*- C++ -*-===//
//
// A parse in a running process costs a fraction of a test, and most tests
// refuse code that does not compile. Mend.cpp makes an invalid move valid.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_SCREEN_SCREEN_H
#define PMA_RUNTIME_SEARCH_SCREEN_SCREEN_H

#include "runtime/search/evidence/Move.h"

namespace pma {

class Screen {
public:
  Screen(Session &S, Evidence &Learned) : S(S), Learned(Learned) {}

  /// Parses \p M if that is expected to save more than it costs, and takes the
  /// invalid members out. Returns whether the rest is still worth a test. Its
  /// text has \p Bytes.
  bool admit(Move &M, size_t Bytes);
  /// The test has refused \p M with \p Errors, which are placed in the text
  /// that it starts from. Returns true if those explain it: dead code that they
  /// miss is then alive again, or the members that cause them are blamed.
  bool explain(Move M, std::vector<Diagnostic> Errors);

  /// Whether the test is to judge a unit with an error of \p Kind all the same,
  /// in case it accepts what Clang does not.
  bool wantsAudit(uint32_t Kind, const ParsedText &Text) const;
  void startAudit(uint32_t Kind) { KindsAudited.insert(Kind); }
  /// The test has judged a unit in which the parser had found an error.
  void audited(bool Passed);
  /// Whether the test has refused enough invalid code, and passed none.
  bool isConvinced() const;

  /// What a parse of \p Bytes is expected to take, in tests.
  double costInTests(size_t Bytes) const;

private:
  bool pays(const Move &M, size_t Bytes) const;
  Diagnosis diagnose(const Move &M, size_t Count, uint32_t Enough);
  Diagnosis diagnose(Move &M);
  bool mend(Move &M, Diagnosis Found);
  bool reviveMissing(Move &M, const Diagnosis &Found);
  bool dropSuspects(Move &M, const Diagnosis &Found, bool SureOnly);
  bool dropFirstInvalid(Move &M, Diagnosis Found);
  void reject(const Move &M, const Member &Culprit, Failure::Cause Why,
              TokenIndex Place, uint32_t ErrorKind = 0);

  Session &S;
  Evidence &Learned;
  /// What recent parses have taken, and the bytes of the last.
  double Seconds = 0;
  size_t TimedBytes = 0;
  unsigned AuditsFailed = 0;
  bool AuditPassed = false;
  /// This many more invalid units are tested before the parser is believed.
  unsigned Distrust = 0;
  llvm::DenseSet<uint32_t> KindsAudited;
  /// The last error of the test that was explained, and how often in a row.
  std::pair<std::string, TokenLabel> LastExplained;
  unsigned TimesExplained = 0;
};

} // namespace pma

#endif
