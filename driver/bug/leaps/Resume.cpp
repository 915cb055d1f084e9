//===- Resume.cpp - Skips what a function does before it goes wrong -------===//

#include "driver/bug/leaps/Leaps.h"
#include "runtime/coverage/States.h"

using namespace llvm;
using namespace pma;

/// Whether the bad build still goes wrong on \p Text. The good one must do just
/// what it did, or else some value is missing.
static bool showsBug(Bug &B, const Program &Text, const Observation &Right) {
  const std::vector<TestRun> Runs = B.Box.evaluateAll(
      {{.What = B.Symptom.Reference}, {.What = B.Symptom.What}}, Text);
  return Runs[0].Seen.Run && Runs[0].Seen.behavesLike(Right) &&
         Runs[1].Seen.Run && !Runs[1].Seen.behavesLike(Right);
}

/// \p P, in which one more function resumes later; or null.
static std::shared_ptr<Program> resumeOne(Bug &B, const Program &P,
                                          FrontEnd &Parser) {
  const Tokens Toks(P);
  const UnitList Probes =
      Parser.analyze(Toks, PassSet().set(size_t(Pass::Resume)), {}).Units;
  if (Probes.empty())
    return nullptr;
  const TestRun Watched =
      B.Box
          .runAll({{.WantsProfile = true,
                    .Checks = {{.What = B.Symptom.Reference}}}},
                  instrumentForStates(P, Probes))
          .front();
  // A program that is killed, as for too long a log, leaves half a state.
  if (!Watched.Seen.hasExited())
    return nullptr;
  // What a caller skips takes its callees along, so it goes first.
  for (const auto &[Brace, States] : readStates(Watched.Profile)) {
    // Directives can keep a function's braces from pairing up.
    const Span Body{Brace, Toks.skip(Brace)};
    if (hasResumed(Toks.text(Body)) || !all_of(States, [&](const State &S) {
          return Body.contains(S.Statement);
        }))
      continue;
    // The bug shows if the function resumes before the code that goes wrong.
    // That is anywhere, if the function only computes values for it.
    std::shared_ptr<Program> Found;
    size_t Early = 0, Late = States.size();
    for (size_t Next = Late - 1; Next > Early; Next = (Early + Late) / 2) {
      auto Text =
          std::make_shared<Program>(resumedAt(Toks, Probes, States[Next]));
      const bool Shows = showsBug(B, *Text, Watched.Seen);
      (Shows ? Early : Late) = Next;
      if (Shows)
        Found = Text;
    }
    if (Found)
      return Found;
  }
  return nullptr;
}

std::vector<Trial> pma::resumedLater(Bug &B, const Program &P,
                                     FrontEnd &Parser) {
  // Below this size, the search is sooner done than the dozen builds here.
  constexpr uint32_t LeastTokens = 20000;
  std::vector<Trial> Trials;
  if (B.C.Search.Passes[size_t(Pass::Resume)] && P.files().size() == 1 &&
      Tokens(P).count() >= LeastTokens)
    while (const auto Next =
               resumeOne(B, Trials.empty() ? P : *Trials.front().Text, Parser))
      Trials.insert(Trials.begin(), {Next, Pass::Resume, /*Units=*/1});
  return Trials;
}
