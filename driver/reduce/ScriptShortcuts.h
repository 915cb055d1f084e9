//===- ScriptShortcuts.h - A script whose compilers stay resident -*- C++ -*-===//
//
// On a small text, much of a test is the start of its compilers. So once a test
// passes quickly, it is run again with resident ones. If it passes so too, the
// candidates get those, and a checkpoint is one run of the plain script.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_REDUCE_RESIDENTSCRIPT_H
#define PMA_DRIVER_REDUCE_RESIDENTSCRIPT_H

#include "driver/options/Config.h"
#include "driver/reduce/Checkpoints.h"
#include "runtime/search/core/Session.h"
#include <deque>
#include <map>

namespace pma {

/// Stands between the search and its workers. Its own runs wait for a worker
/// like any other, so no more scripts run at once than `--n` allows.
class ScriptShortcuts final : public Workers, public Checkpoints {
public:
  /// Whether \p Script names a compiler, and the options allow all this.
  static bool suits(const Config &C, llvm::StringRef Script);

  ScriptShortcuts(const Config &C,
                 std::function<void(const llvm::Twine &)> Notice)
      : Timeout(C.Search.Timeout), Notice(std::move(Notice)), SkipsGuards(C.Search.uses(Mechanism::Checkpoints)) {}
  /// \p Plain must live until the last checkpoint has run.
  Workers &over(Workers &Plain);
  /// The runs that the search has not asked for.
  const Statistics &spent() const { return Spent; }

  unsigned slots() const override { return Pool->slots(); }
  llvm::Error start(TestId Id, std::shared_ptr<const Program> Candidate,
                    TestRequest Request) override;
  void cancel(TestId Id) override { Pool->cancel(Id); }
  llvm::Expected<std::optional<TestRun>> wait(double Seconds) override;

  bool isNeeded() const override { return Now == Resident; }
  void add(const Tokens &Provisional) override;
  bool isDue() const override;
  double seconds() const override { return isNeeded() ? PlainSeconds : 0; }
  /// Only the last is waited for. The outcome of another comes with a later
  /// call.
  Outcome run(double Deadline, bool IsLast) override;
  llvm::Error takeError() override;

private:
  enum Stage : uint8_t { TooSlow, OnTrial, Resident, Ended };
  struct Started {
    std::shared_ptr<const Program> Text;
    TestRequest Request;
  };

  void startOwn(std::shared_ptr<const Program> Text);
  void listen(double Seconds);
  void learnFromOwn(const TestRun &Run, const Program &Text);

  const double Timeout;
  const std::function<void(const llvm::Twine &)> Notice;
  bool SkipsGuards;
  Workers *Pool = nullptr;
  Stage Now = TooSlow;
  std::map<TestId, Started> Running;
  /// The search's runs that have ended, and that it has not been told of.
  std::deque<TestRun> Untold;
  /// The limit of the last test that has passed.
  MemoryLimit Memory;
  /// The best text, unless a checkpoint has started on it.
  std::shared_ptr<const Program> Waiting;
  /// What the last plain run that passed took, and when it ended.
  double PlainSeconds = 0, LastEnd = 0;
  Outcome Found;
  std::string Failure;
  Statistics Spent;
};

} // namespace pma

#endif
