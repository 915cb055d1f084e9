#include "runtime/search/Search.h"
#include "runtime/search/Scheduler.h"
#include "runtime/search/core/Finish.h"
#include "runtime/search/published/ListReducer.h"

using namespace pma;

/// Gives their full time to the candidates that were cut off on the best text.
/// Returns whether one has passed, which is then the best.
static bool retryCutOffs(Session &S) {
  S.Stats.LeftUnending = S.Stats.LeftOutOfMemory = 0;
  S.Stage = "slow tests";
  const std::shared_ptr<const Program> Start = S.best();
  const Tokens StartTokens(*Start);
  std::deque<std::pair<TestId, Trial>> InFlight;
  auto AwaitOldest = [&] {
    auto [Id, T] = std::move(InFlight.front());
    InFlight.pop_front();
    std::optional<TestOutcome> O = S.tests().outcomeOf(Id);
    if (!O || O->Result != Verdict::Interesting || S.best() != Start)
      return;
    S.keep(T, Tokens(*T.Text));
    for (TestId Other : llvm::make_first_range(InFlight))
      S.tests().cancel(Other);
  };
  for (const CutOffs::Candidate &Next : S.tests().takeCutOffs()) {
    if (InFlight.size() >= S.tests().slots())
      AwaitOldest();
    if (!S.goesOn() || S.best() != Start)
      break;
    Trial T{std::make_shared<Program>(Next.madeFrom(*Start)), Next.Kind,
            /*Units=*/1};
    if (isSmaller(Tokens(*T.Text), StartTokens))
      InFlight.emplace_back(S.tests().submit(T), T);
  }
  while (!InFlight.empty())
    AwaitOldest();
  return S.best() != Start;
}

static void search(Session &S) {
  S.Stage = "search";
  if (S.Options.Search == Algorithm::Auto)
    Scheduler(S).run();
  else
    searchLists(S);
}

void pma::reduce(Session &S) {
  S.untilSound([&] {
    if (S.Options.CoverageFirst)
      removeUnexecuted(S);
    do {
      S.tests().IsPatient = false;
      search(S);
      S.tests().IsPatient = true;
    } while (S.goesOn() && retryCutOffs(S));
    S.Stage = "layout";
    if (S.goesOn())
      finish(S);
    S.tests().IsPatient = false;
  });
}

bool pma::adoptFirstPassing(Session &S, llvm::ArrayRef<Trial> Texts,
                            bool MayGrow) {
  for (const Trial &T : Texts)
    if (const Tokens Toks(*T.Text);
        (MayGrow || Toks.count() <= S.bestTokens()) && S.goesOn() &&
        S.tests().passes(T)) {
      S.keep(T, Toks);
      return true;
    }
  return false;
}

void pma::prepare(Session &S) {
  if (S.Options.Search == Algorithm::Auto && !S.FirstUnits &&
      !S.Options.CoverageFirst && S.Options.uses(Mechanism::HeadStart))
    S.Parser.prefetch(*S.best(),
                      passesUpTo(tierFor(S.bestTokens())) & S.Options.Passes);
}
