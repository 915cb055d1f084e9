//===- Frontier.h - A text and the candidates next to it --------*- C++ -*-===//
//
// All of the default search that needs no test: a stage, the beliefs about it,
// and a planner over both. A copy can go ahead without touching the original.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_AUTO_FRONTIER_H
#define PMA_RUNTIME_SEARCH_AUTO_FRONTIER_H

#include "runtime/search/auto/Planner.h"
#include "runtime/search/auto/Screen.h"

namespace pma {

/// A plan that is worth a test.
struct Proposal {
  Plan What;
  Trial Candidate;
  Validity Screened = Validity::Unknown;
  /// From the text that it was planned on to its own.
  OffsetMap Edits;
};

/// The finest passes that a program of \p Size tokens starts with.
Tier tierFor(uint32_t Size);

class Frontier {
public:
  /// Has no planner until parse or replan is called; nor has a copy.
  Frontier(Session &S, Screen &Screening);
  Frontier(const Frontier &Other);
  Frontier &operator=(const Frontier &) = delete;

  /// Finds the units anew, of finer passes too if the text is small enough.
  void parse();
  /// Whether the last parse left the parser out, as too slow for the test.
  bool isPutOff() const { return PutOff.has_value(); }
  /// From now on no parse does.
  void insistOnParser() { MayPutOff = false; }
  /// Takes the path to the bug from what the test said about this text.
  void followSymptom();
  /// Goes on with the units that are left.
  void replan() { Plans.emplace(Current, Learned, S, &Screening); }
  /// What a parse is expected to take now.
  double parseSeconds() const;
  /// Whether the text has changed enough, or the tests have taken long enough,
  /// to pay for a parse.
  bool deservesParse() const;

  /// \p P, perhaps shortened. If it is not worth a test, the reason is learned.
  std::optional<Proposal> propose(Plan P);
  void blame(const Plan &P, Basis How);
  /// The test has rejected \p Failed with \p Errors. Returns true if those
  /// explain it: dead code that they miss is then alive again, or the members
  /// that cause them are blamed.
  bool mend(const Proposal &Failed, std::vector<Diagnostic> Errors);
  /// Applies \p Units, which are those of \p P. The planner is then stale.
  void advance(const Plan &P, llvm::ArrayRef<UnitIndex> Units);

  Stage Current;
  Beliefs Learned;
  std::optional<Planner> Plans;
  Tier Level = Coarse;
  // Earlier names.
  Stage &At = Current;
  Beliefs &Known = Learned;

private:
  bool isProgress(const Proposal &Next) const;
  bool isSkipped(const Plan &P, llvm::ArrayRef<UnitIndex> Own);
  bool isParserTooSlow();
  uint64_t fingerprintOfRiders(const Plan &P) const;
  bool areRidersValid(const Plan &P) const;
  bool mendRiders(Plan &P);
  bool readErrors(Plan &P, const Diagnosis &Found);
  uint32_t placeNow(const Proposal &Old, uint32_t Place) const;
  bool admit(Proposal &Next);
  Diagnosis diagnose(Plan &P);
  bool makeValid(Plan &P, Diagnosis Found);
  bool reviveMissing(Plan &P, const Diagnosis &Found, bool SearchFar);
  bool dropSuspects(Plan &P, const Diagnosis &Found, bool SureOnly);
  bool dropInvalid(Plan &P, const Diagnosis &Found);
  void reject(llvm::ArrayRef<Member> Culprit, Moment When, TokenIndex Place,
              bool IsSure = true);

  Session &S;
  Screen &Screening;
  struct {
    double Seconds = 0, SecondsInTests = 0;
    uint32_t Size = 0;
  } LastParse;
  struct Progress {
    double Time;
    uint32_t Size;
  };
  /// While the parser is left out: when the text last fell to half its size.
  std::optional<Progress> PutOff;
  bool MayPutOff = true;
  /// The text may have errors that no parse has seen.
  bool MayHaveNewErrors = false;
  /// How the text changed after each of the last few steps.
  std::map<uint32_t, OffsetMap> Changes;
  /// Stands for the text and the riders that were last seen to be valid.
  uint64_t ValidRiders = 0;
  /// The last error of the test that mend answered, and how often in a row.
  std::pair<std::string, uint32_t> LastMended;
  unsigned TimesMended = 0;
};

} // namespace pma

#endif
