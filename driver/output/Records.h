//===- Records.h - Files that a run writes on request -----------*- C++ -*-===//

#ifndef PMA_DRIVER_OUTPUT_RECORDS_H
#define PMA_DRIVER_OUTPUT_RECORDS_H

#include "driver/output/Report.h"
#include "driver/output/SavedTexts.h"

namespace pma {

/// The report, the trace, the history, and copies of candidates.
class Records {
public:
  Records(const Config &C, const Workspace &W)
      : C(C), W(W), Steps(C.HistoryFolder, W) {}
  Records(const Records &) = delete;
  Records &operator=(const Records &) = delete;
  ~Records() { llvm::consumeError(close(nullptr)); }

  /// Before the run, so that a bad path costs no time.
  llvm::Error open();
  void decided(double Time, const Trial &T, Verdict V, Basis B,
               const TestRun *Run);
  /// The files hold \p Tokens, and the search is about to change them.
  void started(uint32_t Tokens) { keepStep(Tokens); }
  void saved(double Time, uint64_t Tests, const Tokens &Best);
  /// Writes the report of \p Figures, and tells of any write that failed.
  llvm::Error close(const Summary *Figures);
  /// Null unless --lessons is given.
  llvm::raw_ostream *lessons() const { return Lessons.get(); }

private:
  void keepStep(uint32_t Tokens);
  void keepExtra(const Program &Candidate);
  void keepChiselTrial(const Trial &T, bool Passed);
  void store(const std::string &Path, llvm::StringRef Text);

  const Config &C;
  const Workspace &W;
  SavedTexts Steps;
  std::unique_ptr<llvm::raw_fd_ostream> Report, Trace, Lessons;
  unsigned Copies = 0;
  std::string Failure;
};

} // namespace pma

#endif
