//===- FalseWarning.cpp - A warning about code that is sound --------------===//
//
// The smallest program that draws a warning is one that deserves it. So other
// tools must keep finding no such fault.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/guards/Guards.h"
#include "driver/bug/kinds/Message.h"
#include "driver/test/Schedule.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

namespace {

/// A fault, and what each tool calls it.
struct Fault {
  /// Matches the names of the warnings that claim it.
  std::string Warnings;
  Words InClang, InGCC, InAnalyzer;
};

} // namespace

static Fault faultOf(StringRef Warning) {
  const Fault Faults[] = {
      {"uninit",
       {"uninitialized"},
       {"uninitialized", "maybe-uninitialized"},
       {"[core.uninitialized", "[core.UndefinedBinary", "uninitialized value",
        "uninitialized data"}},
      {"bounds|stringop-over|fortify",
       {"array-bounds", "fortify-source"},
       {"array-bounds", "stringop-overflow"},
       {"ArrayBound", "OutOfBounds]", "[cplusplus.PlacementNew"}},
      {"null",
       {"null-dereference", "nonnull"},
       {"null-dereference", "nonnull"},
       {"[core.Null", "[core.NonNull", "pointer is null"}},
      {"free|dangling|return-(local|stack)|mismatched-(new|dealloc)",
       {"free-nonheap-object", "dangling", "mismatched-new-delete"},
       {"free-nonheap-object", "return-local-addr"},
       {"[unix.Malloc]", "[unix.MismatchedDealloc", "[cplusplus.NewDelete]",
        "[core.StackAddress"}}};
  for (const Fault &F : Faults)
    if (Regex(F.Warnings).match(Warning))
      return F;
  return {"", {Warning.str()}, {Warning.str()}};
}

/// Keeps another warning, which an edit has earned, from standing in for that
/// of \p Line. This holds long before any other tool can read the code.
static void holdOnTo(Bug &B, StringRef Line, bool IsAboutVariable) {
  static const Regex Message("(warning|error): (.*) \\[-W"),
      Variable("[A-Za-z_][A-Za-z0-9_]*' [a-z]+ ");
  SmallVector<StringRef, 3> Parts;
  if (!Message.match(Line, &Parts))
    return;
  const StringRef Text = Parts[2];
  addWording(Text, B.Symptom.Texts);
  if (IsAboutVariable && Variable.match(Text, &Parts))
    B.Symptom.Texts.push_back(Parts[0].str());
}

/// A guard that the other family's newest compiler gives no warning of \p F.
static Guard silenceOfOtherFamily(const Bug &B, const Fault &F) {
  const bool AsksClang = !B.Compiler.isClang();
  const std::string Family = AsksClang ? "Clang" : "GCC";
  // A compiler that lacks the warning says so in a line that has no place.
  Guard G{
      Family + "'s warnings", {}, std::string(":[0-9]+: ") + WarningAsError};
  const Words Installed = installedCompilers(B.Command.isCXX());
  const auto Other = find_if(
      Installed, [&](StringRef Name) { return isClang(Name) == AsksClang; });
  if (Other == Installed.end())
    return G;
  // A warning that it does not know must not count as one that it withholds.
  Words Flags = AsksClang
                    ? Words{"-fsyntax-only", "-Werror=unknown-warning-option"}
                    : Words{"-S", "-O2"};
  for (const std::string &Kind : AsksClang ? F.InClang : F.InGCC)
    Flags.push_back("-Werror=" + Kind);
  G.Choices = {{.What = {commandLike(B, *Other, Flags).words(),
                         "is_not_warned_of", B.patience()},
                .Name = "is_not_warned_of",
                .Sentence = Family + " gives no such warning."}};
  return G;
}

static Error guardFalseWarning(Bug &B) {
  // The other compiler rarely takes a whole library as this one preprocessed
  // it, and the analyzer would need minutes.
  constexpr uint32_t LargeTokens = 20 * SmallTokens;
  if (B.Guards.empty())
    return Error::success();
  const StringRef Line = matchedLine(B);
  const Fault F = faultOf(warningOf(Line));
  const bool IsAboutVariable = is_contained(F.InClang, "uninitialized");
  holdOnTo(B, Line, IsAboutVariable);
  const uint32_t Size = Tokens(B.Files).count();
  std::vector<Guard> Guards{silenceOfOtherFamily(B, F)};
  if (!F.InAnalyzer.empty())
    Guards.push_back(clangAnalyzerGuard(B, F.InAnalyzer));
  if (is_contained(F.InClang, "array-bounds"))
    addRules(B, Guards, /*ReadsOriginal=*/Size <= LargeTokens);
  // A warning that a variable may be unset is about code in which it may be.
  if (!IsAboutVariable)
    Guards.push_back(cleanCodeGuard(B, /*IsRun=*/false));
  for (Guard &G : Guards) {
    G.IsHopeless = Size > LargeTokens;
    for (Check &Choice : G.Choices)
      Choice.Runs = Size > SmallTokens ? When::OnceSmall : When::AtCheckpoints;
  }
  return adoptGuards(B, Guards);
}

namespace {

class FalseWarning final : public Message {
  std::vector<Step> preparation() const override {
    return isolation({step::DropSpareSources},
                     {step::FindValidator,
                      {refuseOtherErrors},
                      {guardFalseWarning, Step::Undo,
                       "asking others about the warning", Extra::CleanCode}});
  }

  Probe read(const Bug &B, const TestRun &Run) const override {
    const std::string Warning = warningOf(matchedLine(B));
    if (!Run.passed() && !Warning.empty() &&
        any_of(split(Run.Seen.Log, '\n'),
               [&](StringRef Line) { return warningOf(Line) == Warning; }))
      return {Probe::CannotTell, "", "gives such a warning in other words"};
    return Message::read(B, Run);
  }

  /// Other tools may be silent only because they see less.
  Judgement judge(const Finding &F) const override {
    return Judgement::notKnown(
        F.hasGuard("is_not_warned_of")
            ? "No other tool that was asked finds the fault. That does not "
              "prove the warning false, so read the code."
            : "No compiler of the other family could be asked for this "
              "warning.");
  }

  Wording describe(const Finding &F) const override {
    if (!F.hasGuard("is_not_warned_of"))
      return Message::describe(F);
    // If the warning is right, the code has undefined behaviour.
    const std::string Does =
        "is alone in a warning about " + codeOf(F, /*MayCallValid=*/false);
    return {.Accusation = Does,
            .Observation = Does,
            .Title = "-W" + warningOf(matchedLine(F)) + " warning that " +
                     inTracker(F, "GCC", "Clang") + " does not give",
            .Keywords = {inTracker(F, "clang:diagnostics", "diagnostic")},
            .IsNeutral = true};
  }
};

} // namespace

const Kind &pma::falseWarningKind() {
  static const FalseWarning Instance;
  return Instance;
}
