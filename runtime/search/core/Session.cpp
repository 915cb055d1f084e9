#include "runtime/search/core/Session.h"
#include "runtime/search/core/Tester.h"
#include "runtime/support/Errors.h"

using namespace llvm;
using namespace pma;

void Statistics::add(const Statistics &Later) {
  Tests += Later.Tests;
  Parses += Later.Parses;
  TestCPUSeconds += Later.TestCPUSeconds;
  for (auto [Sum, More] : zip(Passes, Later.Passes)) {
    Sum.Tests += More.Tests;
    Sum.Successes += More.Successes;
    Sum.TokensRemoved += More.TokensRemoved;
  }
}

Session::Session(Workers &Pool, FrontEnd &Parser, Observer &Watcher,
                 SearchOptions Options, Program Original)
    : Parser(Parser), Watcher(Watcher), Options(std::move(Options)),
      Original(std::make_shared<Program>(std::move(Original))),
      Tests(std::make_unique<Tester>(*this, Pool)), Best(this->Original),
      BestTokens(Tokens(*Best).count()) {}

Session::~Session() = default;

std::optional<TestRun> Session::examine(const Program &P) {
  return Tests->examine(P);
}

void Session::keep(const Trial &T, const Tokens &Toks) {
  if (!Tests->hasPassed(Toks.program()))
    return fail(failure("internal error: refusing to save a text that has not "
                        "passed the test"));
  // After a failed checkpoint, what has passed meanwhile builds on a bad text.
  if (LastSound)
    return;
  if (Error Err = Watcher.improved(Toks))
    return fail(std::move(Err));
  Statistics::PerPass &Counts = Stats.Passes[size_t(T.Kind)];
  ++Counts.Successes;
  Counts.TokensRemoved += int64_t(BestTokens) - Toks.count();
  Best = T.Text;
  BestTokens = Toks.count();
  Tests->followBest();
}

void Session::goBack(std::shared_ptr<const Program> Earlier) {
  // No test is waited for while the best text has reached the size to stop at,
  // so the text changes first.
  Best = std::move(Earlier);
  const Tokens Toks(*Best);
  BestTokens = Toks.count();
  Tests->forgetPasses();
  fail(Watcher.improved(Toks));
}

void Session::checkpoint(bool IsLast) {
  if (!LastSound)
    fail(Watcher.checkpoint(IsLast).moveInto(LastSound));
}

void Session::untilSound(function_ref<void()> Search) {
  for (;;) {
    if (goesOn())
      Search();
    checkpoint(/*IsLast=*/true);
    if (!LastSound)
      return;
    goBack(std::exchange(LastSound, nullptr));
  }
}

void Session::fail(Error Err) {
  if (!Err)
    return;
  std::string Message = toString(std::move(Err));
  if (!Failure)
    Failure = Message;
}

Error Session::takeError() {
  return Failure ? failure(*Failure) : Error::success();
}
