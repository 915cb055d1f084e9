#include "runtime/search/Search.h"
#include "runtime/search/core/Finish.h"

using namespace pma;

/// Gives their full time to the candidates that were cut off on the best text.
/// Returns whether one has passed, which is then the best.
static bool retryCutOffs(Session &S) {
  S.Stats.LeftUnending = S.Stats.LeftOutOfMemory = 0;
  const std::shared_ptr<const Program> Start = S.best();
  const Tokens StartTokens(*Start);
  std::deque<std::pair<TestId, Trial>> InFlight;
  auto AwaitOldest = [&] {
    auto [Id, T] = std::move(InFlight.front());
    InFlight.pop_front();
    std::optional<Session::Outcome> O = S.outcomeOf(Id);
    if (!O || O->Result != Verdict::Interesting || S.best() != Start)
      return;
    S.keep(T, Tokens(*T.Text));
    for (TestId Other : llvm::make_first_range(InFlight))
      S.cancel(Other);
  };
  for (const CutOffs::Candidate &Next : S.takeCutOffs()) {
    if (InFlight.size() >= S.slots())
      AwaitOldest();
    if (S.stopped() || S.best() != Start)
      break;
    Trial T{std::make_shared<Program>(Next.madeFrom(*Start)), Next.Kind,
            /*Units=*/1};
    if (isSmaller(Tokens(*T.Text), StartTokens))
      InFlight.emplace_back(S.submit(T), T);
  }
  while (!InFlight.empty())
    AwaitOldest();
  return S.best() != Start;
}

void pma::reduce(Session &S) {
  if (S.Options.CoverageFirst)
    removeUnexecuted(S);
  do {
    S.setPatient(false);
    if (S.Options.Search == Algorithm::Auto)
      searchAuto(S);
    else
      searchLists(S);
    S.setPatient(true);
  } while (!S.stopped() && retryCutOffs(S));
  if (!S.stopped())
    finish(S);
  S.setPatient(false);
}
