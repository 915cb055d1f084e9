//===- Session.h - The best text so far -------------------------*- C++ -*-===//
//
// A session holds the best program, and all that a search works with. Nothing
// becomes the best program unless the test has passed on exactly its bytes.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_CORE_SESSION_H
#define PMA_RUNTIME_SEARCH_CORE_SESSION_H

#include "runtime/exec/Workers.h"
#include "runtime/parser/FrontEnd.h"
#include "runtime/search/core/Options.h"
#include <array>

namespace pma {

class Tester;

/// Only an uninteresting candidate is evidence against its subsets. One that
/// did not compile or was cut off is unresolved.
enum class Verdict : uint8_t { Interesting, Uninteresting, Unresolved };

/// How a verdict was reached.
enum class Basis : uint8_t { Tested, Cached, Skipped, Screened, Cancelled };

struct Statistics {
  struct PerPass {
    uint64_t Tests = 0;
    uint64_t Successes = 0;
    int64_t TokensRemoved = 0;
  };
  uint64_t Tests = 0, Skipped = 0, Cached = 0, Screened = 0, CutOff = 0;
  uint64_t Parses = 0;
  /// The candidates that were left at the end without a verdict: their tests
  /// did not end in their full time, or took too much memory.
  uint64_t LeftUnending = 0, LeftOutOfMemory = 0;
  double TestCPUSeconds = 0;
  std::array<PerPass, NumPasses> Passes;
  /// Of the published PMA: tests that failed with no failed superset, and with
  /// one; and skipped candidates that passed an audit.
  uint64_t FailedUnforeseen = 0, FailedByChance = 0, SkippedInVain = 0;

  /// Adds the tests and parses of a later session.
  void add(const Statistics &Later);
};

/// A candidate, and what is told about it in the trace.
struct Trial {
  /// Null if the candidate was skipped before it was made.
  std::shared_ptr<const Program> Text;
  Pass Kind = {};
  size_t Units = 0;
  /// How the code starts that its leading unit, of pass Kind, edits.
  std::string Excerpt;
  /// The text that it was made from, if that may not be the best one.
  std::shared_ptr<const Program> Base;
  /// The parser has found no error in it that its base lacks.
  bool IsValid = false;
};

/// How a program that uses the search follows it, and ends it.
class Observer {
public:
  virtual ~Observer() = default;
  /// Stores a new best program. A failure ends the reduction.
  virtual llvm::Error improved(const Tokens &Best) {
    return llvm::Error::success();
  }
  /// Runs the checks that the tests have put off, if those are due or this
  /// \p IsLast. If the best program fails one, returns the last that does not.
  virtual llvm::Expected<std::shared_ptr<const Program>>
  checkpoint(bool IsLast) {
    return nullptr;
  }
  /// \p Run is null unless the test was started.
  virtual void decided(const Trial &T, Verdict V, Basis B, const TestRun *Run) {
  }
  /// Called several times a second while tests run.
  virtual void waiting(size_t InFlight) {}
  /// Whether the reduction is to end with the best program that it has.
  virtual bool shouldStop() { return false; }
};

class Session {
public:
  Session(Workers &Pool, FrontEnd &Parser, Observer &Watcher,
          SearchOptions Options, Program Original);
  Session(const Session &) = delete;
  Session &operator=(const Session &) = delete;
  ~Session();

  /// Runs the test on \p P with its full time limit, and keeps its output.
  /// Returns nothing if the session ends first.
  std::optional<TestRun> examine(const Program &P);
  Tester &tests() const { return *Tests; }

  const std::shared_ptr<const Program> &best() const { return Best; }
  uint32_t bestTokens() const { return BestTokens; }
  /// Makes a program that has passed the test the best one.
  void keep(const Trial &T, const Tokens &Toks);
  /// Goes back to \p Earlier, ends the running tests, and forgets what passed.
  void goBack(std::shared_ptr<const Program> Earlier);

  /// Whether an interrupt, a limit or an error has ended the reduction.
  bool hasEnded() { return Failure || Watcher.shouldStop(); }
  /// Whether to go on from the best program: the reduction has not ended, and
  /// no checkpoint has refused that program.
  bool goesOn() { return !LastSound && !hasEnded(); }
  /// Gives the observer its chance to run a checkpoint.
  void checkpoint(bool IsLast);
  /// Runs \p Search, and runs it again from the last sound program whenever a
  /// checkpoint refuses what it has found.
  void untilSound(llvm::function_ref<void()> Search);

  /// Ends the reduction, unless \p Err is a success. The first error is kept.
  void fail(llvm::Error Err);
  llvm::Error takeError();

  FrontEnd &Parser;
  Observer &Watcher;
  SearchOptions Options;
  Statistics Stats;
  /// What the search is doing, in a word for the user.
  llvm::StringRef Stage = "start";
  /// What the user gave us. No result may be larger.
  std::shared_ptr<const Program> Original;
  /// Units of the best program, to stand in for the first parse.
  std::optional<UnitList> FirstUnits;
  /// Builds and runs a program that has probes, and returns what those wrote.
  /// If this is not set, the test itself does that.
  std::function<std::optional<std::string>(const Program &Instrumented)>
      RunWithProbes;
  /// If set, it gets a line for each verdict that the models learn from.
  llvm::raw_ostream *Lessons = nullptr;

private:
  std::unique_ptr<Tester> Tests;
  std::shared_ptr<const Program> Best;
  uint32_t BestTokens;
  /// Set from when a checkpoint fails until the session has gone back here.
  std::shared_ptr<const Program> LastSound;
  std::optional<std::string> Failure;
};

} // namespace pma

#endif
