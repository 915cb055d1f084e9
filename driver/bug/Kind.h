//===- Kind.h - What differs between kinds of bug ---------------*- C++ -*-===//
//
// A kind is one file in kinds/, which says how such a bug is seen, what guards
// it, when the compiler is to blame, what the report calls it, and what a
// regression test expects. To add one, derive from Kind, and give it a line in
// kindFor.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BUG_KIND_H
#define PMA_DRIVER_BUG_KIND_H

#include "driver/bug/Expectation.h"
#include "driver/bug/Steps.h"

namespace pma {

class Test;

/// How a report speaks of a bug.
struct Wording {
  /// What follows the compiler's name in the heading, such as "miscompiles C":
  /// if the verdict blames the compiler, and if it is not known.
  std::string Accusation, Observation;
  /// For the tracker, without tags, flags and the target.
  std::string Title;
  /// Those of GCC's Bugzilla, or LLVM's labels.
  Words Keywords;
  /// The title and the keywords blame nobody, so they stand even if it is not
  /// known whether this is a bug.
  bool IsNeutral = false;
};

/// The defaults suit a bug that shows in one compile of code that may be valid.
class Kind {
public:
  virtual ~Kind() = default;

  /// Reads the user's command, and learns the symptom. It may put a narrower
  /// kind in its own place, as when a message turns out to be a linker's.
  virtual llvm::Error observe(Bug &B) const = 0;
  /// The steps up to the search, and from there to the verdict.
  virtual std::vector<Step> preparation() const;
  virtual std::vector<Step> examination() const;
  /// What the good command must do with each text.
  virtual Check checkOfGood(const Bug &B) const;
  /// Tells the search what else it can do with such a bug.
  virtual void equip(Bug &, Test &) const {}

  /// The check that asks whether \p Variant, with other flags or another
  /// compiler, has the bug; and the answer that a run of it gives.
  virtual Check probeOf(const Bug &B, const CompileCommand &Variant) const;
  virtual Probe read(const Bug &B, const TestRun &Run) const;
  /// The seconds to wait for another tool's answer.
  virtual double patience(const Bug &B) const;

  /// Is asked only if the result shows the symptom, and no guard objects to it.
  virtual Judgement judge(const Finding &F) const = 0;
  virtual Wording describe(const Finding &F) const = 0;
  /// What a compiler without the bug does, if that is known.
  virtual std::optional<Expectation> expectation(const Finding &F) const = 0;

protected:
  /// The steps from the user's command to copies that show the symptom alone,
  /// between those of \p First and of \p Then.
  static std::vector<Step> isolation(std::vector<Step> First,
                                     llvm::ArrayRef<Step> Then);
};

const Kind &crashKind(), &toolCrashKind(), &wrongCodeKind(), &messageKind(),
    &rejectsValidKind(), &falseWarningKind(), &linkErrorKind(),
    &acceptsInvalidKind(), &costlyCompileKind(), &missedOptimizationKind();
/// The one that the options ask for.
const Kind &kindFor(const Config &C);

/// Why \p Run, whose compile has not succeeded, says nothing about the bug.
Probe cannotTell(const TestRun &Run);
/// The Detail of such a probe if the compiler would not even read the code.
constexpr const char *RefusesFlags = "does not take the flags";

/// Runs the symptom and the good command's check on the result once more, and
/// notes if one of them fails.
std::vector<TestRun> repeatBadAndGood(Bug &B);

/// "C" or "C++", with "valid" before it if that was shown.
std::string codeOf(const Finding &F, bool MayCallValid = true);
/// The word of the failing compiler's own tracker.
std::string inTracker(const Finding &F, llvm::StringRef OfLLVM,
                      llvm::StringRef OfGCC);

} // namespace pma

#endif
