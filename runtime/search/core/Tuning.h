//===- Tuning.h - Every number that steers the search -----------*- C++ -*-===//
//
// A share is a part of 1. A unit's risk is -ln of its chance, so the risks of a
// group add up. Judge a change with `utils/bench baseline`.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SEARCH_CORE_TUNING_H
#define PMA_RUNTIME_SEARCH_CORE_TUNING_H

#include <cstddef>
#include <cstdint>

namespace pma::tuning {

// How long work takes.

/// With --deterministic, work is taken to cost this instead of what it did.
struct CostModel {
  double Start, PerByte;
  double of(size_t Bytes) const { return Start + double(Bytes) * PerByte; }
};
constexpr CostModel TestModel{0.05, 5e-7}, AnalysisModel{0.003, 5e-7},
    ScreenModel{0.002, 3e-7};
/// Tests get quicker as the program shrinks, so only recent ones count: the
/// last few that passed, and the latest with this weight in a mean.
constexpr size_t PassesRemembered = 6;
constexpr double LatestTimeWeight = 0.2;
/// A test is cut off at a multiple of the slowest recent pass, plus seconds for
/// noise; fewer of those if it runs a program, since programs often hang.
constexpr double CutOffFactor = 2, CutOffSlack = 0.3, CutOffSlackIfRun = 0.1;
/// The same for the program's own CPU time, which tells a hang sooner.
constexpr double ProgramFactor = 3, ProgramSlack = 0.05;
/// A candidate that gets its full time is still taken to hang once a process
/// has computed for a multiple of the longest time that ever passed, and for at
/// least these seconds. A program that the test has built hangs far more often
/// than a compiler does. A test that only waits is never taken to hang.
constexpr double HangFactor = 10, LeastHangOfTool = 10, LeastHangOfProgram = 2;
/// On a machine that has become slow, nothing would pass to tell us so. So a
/// cut-off raises the limits: little if the test had its share of a core, and
/// much if it was kept waiting. Any other ending lowers them again.
constexpr double BusyShare = 0.8, RaiseIfBusy = 1.1, RaiseIfStarved = 1.5,
                 LowerIfEnded = 0.7;

// When to parse, and for which passes.

/// Finer passes make many units, so they join below these sizes in tokens.
constexpr uint32_t MediumTierBelow = 4000, FineTierBelow = 300;
/// They join sooner if the best candidate gains less than a share of the
/// program; a large share, once the program is small enough to afford them.
constexpr double LeastGainShare = 0.0003, LeastCoarseGainShare = 0.1;
constexpr uint32_t MediumTierAffordableBelow = 30000;
/// Units go stale. They are found anew once the program has shrunk by this
/// factor, or a parse costs only this share of the tests since the last.
constexpr uint32_t ShrinkForParse = 2;
constexpr double ParseShare = 0.15;
/// Lexical units go first if a parse would take many seconds and many tests,
/// for as long as they shrink the text by that factor within a few parses'
/// time.
constexpr double ParseSecondsPerByte = 4e-7, SlowParseSeconds = 1,
                 SlowParseTests = 30, ParsesForLexical = 3;
/// Probes slow a test down, and pay only on a program that is large, has little
/// dead code, and has shrunk by a factor since they last ran.
constexpr double ProbeSlowdown = 3, LittleDeadShare = 0.15;
constexpr uint32_t CoverageFromTokens = 1000, ShrinkForCoverage = 2;

// What a unit gains.

/// To save only bytes is progress too, but less than a token.
constexpr double LeastGain = 0.2;
/// Links between templates hide which call led to which instantiation, and so
/// undervalue code near the roots. This share of a root's gain flows to it.
constexpr double ShareFromRoots = 0.3;
/// A unit in a body on the path is credited with a share of the program. While
/// that is too large for the finer passes it gets only this much of the credit:
/// such units must be tested in any case, and later tests are cheaper.
constexpr double FocusShareIfLarge = 0.1;
/// A new root is taken to free this share of the code outside its function.
constexpr double NewRootShare = 0.5;
/// A bug needs few of a file's external functions, if it has this many.
constexpr size_t ManyRoots = 64;

// The chance of a unit that has not failed.

/// The odds in Passes.def count as this many verdicts, but only valid units
/// pass, so they are raised by the share of those, up to a bound.
constexpr double PriorWeight = 3, MostRaisedOdds = 0.85;
/// Each failure of a pass makes its earlier verdicts count this much less.
constexpr double ForgottenPerFailure = 0.05;
/// A bug needs a few places in the program. The larger a deletion, the likelier
/// it holds one: in the prior, and by a power of the share that it leaves.
constexpr double PlacesNeeded = 20, SizePenaltyPower = 3;
/// Bounds that keep any one estimate from deciding alone.
constexpr double SurestPrior = 0.95, LargestShare = 0.9, MostSuspicion = 0.9;
/// Code that other code needs, or that leads to the bug, rarely goes.
constexpr double NeededChance = 1e-3, DoubtfulPrior = 0.03;
/// A rewrite is that doubtful if it frees more tokens than this on the way to
/// the bug, and more than a share of what its statement keeps alive.
constexpr double DoubtfulTokens = 20, DoubtfulShare = 0.5;
/// Code that never ran nearly always goes. Some failures are expected among all
/// of it, and more for each one that is seen.
constexpr double UnexecutedValid = 0.998, LeastUnexecutedOdds = 0.5,
                 UnexecutedFailures = 0.3, UnexecutedFailuresPerSeen = 2;
/// The step and bounds of the factors that fit the odds to recent verdicts.
constexpr double CalibrationStep = 0.3, LeastOddsFactor = 0.15,
                 MostOddsFactor = 8;
/// Units that gain a multiple of their own tokens, and some more, fail for
/// other reasons than the rest, and so have their own factor.
constexpr double FreeingMultiple = 2, FreeingTokens = 60;

// The chance of a unit that has failed (PMA).

/// A chance below this leaves a unit to the sweep.
constexpr double SweepChance = 1e-5;
/// So does a long shot, unless it is expected to remove what a test does.
constexpr double LongShotChance = 0.04, TokensPerTest = 1.5;
/// The count M behind PMA's confidence: its start, and a bound that lets it
/// fall.
constexpr double FirstConfidence = 1.5, MostConfidence = 5;
/// A failure is evidence until this share of the program has gone; less for a
/// unit that would remove a large share, and for an error of the parser.
constexpr double OutdatedShare = 0.3, LargeUnitShare = 0.1,
                 OutdatedShareIfLarge = 0.1, OutdatedShareOfError = 0.2;
/// Each other failure inside a unit halves its chance, this often at most.
constexpr double MostHalvings = 8;
/// An error depends on the tokens this near. Once those change, it may be gone.
constexpr uint32_t TokensAroundError = 5;
constexpr double ErrorGoneChance = 0.5;
/// Without `skipping`, no unit that has failed is taken to be likelier.
constexpr double MostRetryChance = 0.5;
/// The order of the sweep. Hazards and long shots go first; then failures, by
/// an age that levels off around this many steps; last what failed on this
/// text.
constexpr double FirstInSweep = 0.5, OldFailureSteps = 100, LastInSweep = 1e-20;
/// Once the program has shrunk by these factors, code that an error revived is
/// dead again, and a failed group is no longer bisected.
constexpr uint32_t ShrinkForRevived = 2, ShrinkForGroup = 4;
/// Assessing is linear in the units, so with many it waits for more failures.
constexpr double FailuresPerAssessment = 0.2, UnitsPerFailure = 5000;

// Groups and slices.

/// A member with this share of its group's risk is blamed without a test,
/// unless it holds a share of a text that is too large for the finer passes.
constexpr double Conviction = 0.85, BulkShare = 0.8;
/// A likely unit needs a test some time, so it joins a group until the odds of
/// that are even, which is this risk.
constexpr double LikelyChance = 0.75, LikelyValid = 0.6, EvenOddsRisk = 0.7;
/// Where a pass takes longer than a failure, larger groups pay, for units above
/// a chance. Each doubling of that ratio, up to a bound, lowers what is likely.
constexpr double MostPassPenalty = 4, FairChance = 0.5, LikelyPerDoubling = 0.1;
/// Half of a failed group settles much of it, whether it passes or fails.
constexpr double HalfChance = 0.5, HalfValue = 0.4;
/// Slices mostly pass. The next is a multiple of one that has, and at most half
/// of one that has not, or that fraction of the limit.
constexpr double SliceChance = 0.8, SliceRisk = 0.2;
constexpr size_t SliceGrowth = 4;
/// The definitions off the path go all at once, if they are this many and free
/// a share of the program. That works for a front end's bugs, but few others.
constexpr size_t ManyOffPath = 16;
constexpr double OffPathShare = 0.25, OffPathChance = 0.5;
/// What runs beside a slice of this share of the program is soon outdated; and
/// so is a candidate that gains less than a share of another.
constexpr double HugeSliceShare = 0.5, RivalShare = 0.01;
/// Dead code up to this share of the program needs no test of its own.
constexpr double RiderShare = 0.15;
/// Riders have passed before, and should not wait on an unlikely candidate.
constexpr double RidersChance = 0.95, LeastChanceToCarry = 0.15;
/// They are tested alone once the failures of their candidates are this
/// improbable. No failure counts as more probable than the bound.
constexpr double SurprisingChance = 0.12, MostExpectedFailure = 0.7;
/// A rewrite that adds tokens is undone after this many failures in a row.
constexpr unsigned GrowthFailures = 8, ThoroughGrowthFailures = 100;

// The screen.

/// No worker is served during a parse. So parses get a share of the time of the
/// tests, saved up over a few of those; but one that is quick always pays.
constexpr double ScreenShare = 0.4, TestsSavedUp = 30, QuickParseShare = 0.25;
/// A screen takes this share of a parse that finds units too.
constexpr double ScreenPerAnalysis = 0.5;
/// The share of invalid units at first, and bounds that let it change again.
constexpr double FirstInvalidRate = 0.1, LeastInvalidRate = 0.15,
                 MostInvalidRate = 0.98;
/// Valid units come in groups, and all of those count, so their step is
/// smaller.
constexpr double StepIfValid = 0.05, StepIfInvalid = 0.12;
/// An invalid candidate wastes its test, and passes for evidence too. To find
/// its invalid members takes a few parses, if there are only this many.
constexpr double TestsLostIfInvalid = 2, ParsesPerInvalid = 2.5,
                 MostInvalidMembers = 8;
/// Trust that the test refuses invalid code. The steps balance when one invalid
/// candidate in 25 passes; after some refusals the screen has the last word.
constexpr double MostTrust = 6, TrustIfPassed = -6, TrustIfRefused = 0.25;
constexpr unsigned ConvincingRefusals = 6;

// Reading errors.

/// Names in a message change, and the words at its ends do not.
constexpr size_t MessageOpeningBytes = 12, MessageEndingBytes = 20;
/// Later errors follow from earlier ones, and one that fits many units tells
/// little. Only the first few may rest on a loose connection.
constexpr size_t MostErrors = 40, FirstErrors = 3, MostTies = 6;
/// Among more warnings than this, none tells where the bug is.
constexpr size_t FewWarnings = 4;
/// A class that a note points at says what it is in its head.
constexpr uint32_t HeadTokens = 200;
/// Mending ends after some rounds, if an error comes back, or if so little of
/// the gain is left that another plan is likely to be better.
constexpr unsigned MendingRounds = 12, MendingRepeats = 2;
constexpr double WorthMendingShare = 0.3;
/// The errors of a test that began longer ago than this cannot be placed.
constexpr size_t StepsRemembered = 8;

// Looking ahead.

/// A step takes a parse, a screen and a plan. All steps together may take a
/// share of the time of the test that they spare.
constexpr double ParsesPerStep = 3, LookaheadShare = 1.0 / 3;
/// One failure loses a whole chain, so its steps must be likely and valid.
constexpr double FirstStepChance = 0.3, LaterStepChance = 0.7;
constexpr unsigned RefusalsPerStep = 3;
/// Chains grow with each success, faster with their own, and shrink otherwise.
constexpr double StepsPerPass = 0.5, StepsGrowth = 1.5, StepsDecay = 0.6,
                 MostSteps = 12;
/// A parse after a slice no longer sees what only the dead code used, so a new
/// root is followed by more than one.
constexpr unsigned SlicesAfterNewRoot = 2;
/// With this many workers some are idle. Tests that started together pass
/// together, so a share of a test's time is spent to carry all of them on.
constexpr unsigned ManyWorkers = 3;
constexpr double GatherShare = 0.25;
/// With this many, only the length of the chain of successes counts.
constexpr unsigned WideWorkers = 8;
/// This many riders often fail together, so only half of those workers take
/// them.
constexpr size_t RiskyRiders = 3;
/// Idle workers take the next text of a candidate with this chance, if its
/// parse takes a share of a test. Its units have a least and a typical chance.
constexpr double ForecastChance = 0.15, ForecastParseShare = 0.1,
                 LeastForecastUnitChance = 0.1, ForecastUnitChance = 0.5;

// The finishing passes.

/// Bisection gives up after this many refusals in a row. A test may need a long
/// message letter for letter, or mind the number of every line.
constexpr size_t StringRefusals = 64, BlankLineRefusals = 12;
/// Strings with more pieces than this left get another round, since a piece may
/// have been needed only by one that has gone since.
constexpr size_t FewStringPieces = 12;

// The published searches.

/// ProbDD's own prior, unless that would expect more survivors than these.
constexpr double ProbDDPrior = 0.1, ProbDDSurvivors = 10;
/// CHISEL's tree is trained less often with each this many samples.
constexpr size_t ChiselSamples = 100;

} // namespace pma::tuning

#endif
