//===- ScriptShortcuts.h - Runs the user's script for less ------*- C++ -*-===//
//
// Once tests are quick, the script's compilers stay resident, and its guards
// are left out on code that our parser accepts (runtime/worker/Switchboard.h).
// A checkpoint is one run of the plain script.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_REDUCE_SCRIPTSHORTCUTS_H
#define PMA_DRIVER_REDUCE_SCRIPTSHORTCUTS_H

#include "driver/options/Config.h"
#include "driver/reduce/Checkpoints.h"
#include "runtime/search/core/Session.h"
#include <deque>
#include <map>

namespace pma {

/// Stands between the search and its workers. A checkpoint waits for a worker
/// like any test, so no more scripts run at once than `--n` allows.
class ScriptShortcuts final : public Workers, public Checkpoints {
public:
  /// Whether \p Script names a compiler, and the options allow all this.
  static bool suit(const Config &C, llvm::StringRef Script);

  ScriptShortcuts(const SearchOptions &Options,
                  std::function<void(const llvm::Twine &)> Notice)
      : Timeout(Options.Timeout), Notice(std::move(Notice)),
        CountsSteps(Options.Deterministic),
        Skipping(Options.uses(Mechanism::Checkpoints) ? Unproven : Dropped) {}
  /// \p Plain must live until the last checkpoint has run.
  Workers &over(Workers &Plain);
  /// The runs of the script that the search has not heard of.
  const Statistics &spent() const { return Spent; }

  unsigned slots() const override { return Pool->slots(); }
  llvm::Error start(TestId Id, std::shared_ptr<const Program> Candidate,
                    TestRequest Request) override;
  void cancel(TestId Id) override { Pool->cancel(Id); }
  llvm::Expected<std::optional<TestRun>> wait(double Seconds) override;

  /// Until the search has heard of a failed checkpoint, it goes on from a bad
  /// text.
  bool isNeeded() const override {
    return Keeping == Proven || !Found.Broken.empty();
  }
  void add(const Tokens &Provisional) override;
  bool isDue() const override;
  double seconds() const override { return isNeeded() ? PlainSeconds : 0; }
  /// Only the last is waited for. The outcome of another comes with a later
  /// call.
  Outcome run(double Deadline, bool IsLast) override;
  llvm::Error takeError() override;

private:
  enum Stage : uint8_t {
    /// No test has passed with the shortcut, so it is not believed.
    Unproven,
    Proven,
    Dropped
  };
  struct Started {
    std::shared_ptr<const Program> Text;
    TestRequest Request;
    /// The run with shortcuts that this plain one repeats.
    std::optional<TestRun> Doubted;
  };

  void launch(TestId Id, Started Test);
  void listen(double Seconds);
  void learnFromCandidate(Started Test, TestRun Run);
  void learnFromCheckpoint(const Program &Text, const TestRun &Run);
  void count(const TestRun &Run);

  const double Timeout;
  const std::function<void(const llvm::Twine &)> Notice;
  const bool CountsSteps;
  Workers *Pool = nullptr;
  /// The two shortcuts. Only a run that keeps its compilers can skip a guard.
  Stage Keeping = Unproven, Skipping;
  /// The last test has passed, and was quick. So the next is likely to pass
  /// too, which would prove the shortcuts.
  bool IsTimeToTry = false;
  std::map<TestId, Started> Running;
  /// The runs that have ended, and that the search has not been told of.
  std::deque<TestRun> Untold;
  /// The limit of the last candidate.
  MemoryLimit Memory;
  /// The best text, unless a checkpoint has started on it.
  std::shared_ptr<const Program> Waiting;
  /// What the last plain run that passed took, and when it ended.
  double PlainSeconds = 0, PlainEnd = 0;
  /// The provisional texts since the last checkpoint.
  size_t Steps = 0;
  Outcome Found;
  std::string Failure;
  Statistics Spent;
};

} // namespace pma

#endif
