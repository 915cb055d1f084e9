//===- Tuning.h - The numbers that steer the search -------------*- C++ -*-===//
//
// A share is a part of 1, and a size is in tokens. The weights of the features
// are in evidence/Features.def. Judge a change with `utils/bench search`.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_CORE_TUNING_H
#define PMA_RUNTIME_SEARCH_CORE_TUNING_H

#include <cstddef>
#include <cstdint>

namespace pma {

/// What was learned or measured on a text is stale once that has halved.
inline bool hasHalved(uint32_t Before, uint32_t Now) {
  return Now < Before / 2;
}

} // namespace pma

namespace pma::tuning {

// How long work takes.

/// The seconds that work is taken to cost until it has been timed, and always
/// under --deterministic.
struct CostModel {
  double Start, PerByte;
  double of(size_t Bytes) const { return Start + double(Bytes) * PerByte; }
};
constexpr CostModel TestModel{0.05, 5e-7}, ParseModel{0.002, 4e-7};
/// The weight of the latest figure in a running mean.
constexpr double LatestWeight = 0.2;
/// Tests get quicker as the program shrinks, so only this many passes count.
constexpr size_t PassesRemembered = 6;
/// A test is cut off at a multiple of the slowest recent pass, plus seconds for
/// noise; fewer of those if it runs a program, since programs often hang.
constexpr double CutOffFactor = 2, CutOffSlack = 0.3, CutOffSlackIfRun = 0.1;
/// The program's own CPU time tells a hang sooner.
constexpr double ProgramFactor = 3, ProgramSlack = 0.05;
/// A candidate that gets its full time is still taken to hang once a process
/// has computed for a multiple of the longest time that ever passed, and for at
/// least these seconds. A program that the test has built hangs far more often
/// than a compiler does. A test that only waits is never taken to hang.
constexpr double HangFactor = 10, LeastHangOfTool = 10, LeastHangOfProgram = 2;
/// On a machine that has become slow, nothing would pass to tell us so. So a
/// cut-off raises the limits: little if the test had its share of a core, and
/// much if it was kept waiting. Any other ending lowers them again.
constexpr double BusyShare = 0.8, RaiseIfBusy = 1.1, RaiseIfStarved = 1.5;

// When to parse, and for which passes.

/// Finer passes make many units, so they join below these sizes.
constexpr uint32_t MediumTierBelow = 10000, FineTierBelow = 300;
/// They join sooner if the best move gains less than a share of the text. That
/// share is far higher for the coarse passes, unless the text is large.
constexpr double LeastShare = 0.0003;
constexpr double LeastCoarseShare = 0.1;
constexpr uint32_t LargeText = 30000;
/// A new text is parsed if that costs only this share of the recent tests.
constexpr double ParseShare = 0.1;
/// Lexical units go first if a parse would take many seconds and many tests,
/// for as long as they halve the text within the time of a few parses.
constexpr double SlowParseSeconds = 1, SlowParseTests = 30,
                 ParsesForLexical = 3;
/// Probes slow a test down, and pay only on a text that is large and has little
/// dead code.
constexpr double ProbeSlowdown = 3, LittleDeadShare = 0.15;
constexpr uint32_t CoverageFromTokens = 1000;

// What a unit gains.

/// To save only bytes is progress too, but less than a token.
constexpr double LeastGain = 0.2;
/// A unit counts as freeing this share of what the links credit it with. Much
/// of that code has other users, which the links between templates do not show.
constexpr double FreedShare = 0.3;
/// A bug needs few of a file's external functions, if it has this many.
constexpr size_t ManyRoots = 64;

// The chance of a unit.

/// How far one verdict moves the odds.
constexpr double LearningRate = 0.2;
/// No chance is taken to be nearer to 0 or 1 than this.
constexpr double Unlikeliest = 1e-6;
/// A failure keeps a unit from being tried until this share of the text has
/// gone.
constexpr double OutdatedShare = 0.3;
/// An error depends on the tokens this near. Once those change, it may be gone.
constexpr uint32_t TokensAroundError = 5;
/// Among more warnings than this, none tells where the bug is.
constexpr size_t FewWarnings = 4;
/// The seed moves each rank within a range of this width.
constexpr double Jitter = 0.2;
/// The ranks are worked out anew after news worth a share of a test, and one
/// more test for each so many units.
constexpr double NewsPerUpdate = 0.5;
constexpr double UnitsPerNews = 5000;

// The strategies.

/// A unit of a lower rank waits for the sweep.
constexpr double LeastRank = 0.4;
/// The share of the units that would need a test of their own some time. The
/// others go with the code around them.
constexpr double OwnTestShare = 0.4;
/// With one worker, a group passes with at least this chance, or its failure
/// would tell little.
constexpr double LeastGroupChance = 0.4;
/// The units that follow a group's leader pass together with at least this
/// chance.
constexpr double LeastFollowerChance = 0.55;
/// With one worker, a group is expected to have at most this many invalid
/// members, since each takes parses to find.
constexpr double MostInvalidMembers = 0.5;
/// The chance of what is likely: the first slice, all the code that never ran,
/// and the moves that have passed on another text.
constexpr double LikelyChance = 0.87;
/// A unit with this chance may be assumed to pass.
constexpr double SureChance = 0.95;
/// A slice may be this multiple of one that has passed.
constexpr size_t SliceGrowth = 4;
/// A rewrite that adds tokens is undone after this many failures in a row.
constexpr unsigned DetourFailures = 8, ThoroughDetourFailures = 100;

// The tree.

/// The search goes on from a text that has not passed only if it has this
/// chance. Among many workers, an assumed text needs more.
constexpr double LeastTrunkChance = 0.55;
/// The trunk is tested once it removes this share of the text, or once it is
/// too doubtful: if it fails, each test below it wastes this many.
constexpr double UnconfirmedShare = 0.3;
constexpr double TestsLostInDoubt = 2;
/// The share of a move's worth that is lost if it has to be made again, since
/// the text has changed while its test ran.
constexpr double LostByRebase = 0.6;
/// A move waits if it is worth less than this share of a running one.
constexpr double RivalShare = 0.02;
/// A test on an outdated text is cancelled if its chance is below this.
constexpr double LeastStaleChance = 0.05;
/// The share of a test's time for which workers may wait for a success.
constexpr double GatherShare = 0.25;

// The screen.

/// To find an invalid member of a group takes about this many parses.
constexpr double ParsesPerError = 8;
/// After this many invalid units that the test has refused, the parser has the
/// last word. One that passes makes the test judge so many more.
constexpr unsigned ConvincingRefusals = 6, RefusalsPerPass = 25;
/// Later errors follow from earlier ones, and one that fits many units tells
/// little. Only the first few may rest on a loose connection.
constexpr size_t MostErrors = 40, FirstErrors = 3, MostTies = 6;
/// A class that a note points at says what it is in its head.
constexpr uint32_t HeadTokens = 200;
/// Mending ends after some rounds, or if so little of the gain is left that
/// another move is likely to be better.
constexpr unsigned MendingRounds = 12;
constexpr double WorthMendingShare = 0.3;

// The finishing passes.

/// Bisection gives up after this many refusals in a row. A test may need a long
/// message letter for letter, or mind the number of every line.
constexpr size_t StringRefusals = 64, BlankLineRefusals = 12;
/// Strings with more pieces than this left get another round, since a piece may
/// have been needed only by one that has gone since.
constexpr size_t FewStringPieces = 12;

} // namespace pma::tuning

#endif
