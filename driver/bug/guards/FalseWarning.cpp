//===- FalseWarning.cpp - Keeps a false warning from becoming true --------===//
//
// The smallest program that draws a warning is one that deserves it. So where
// --match names a warning, other tools must keep finding no such fault.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/guards/Guards.h"
#include "driver/test/Schedule.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;
using builtin::When;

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

/// The analyzer's check of indices, which has a new name in newer Clangs.
static std::string boundsChecker(Bug &B) {
  const Words Clangs = installedClangs(B);
  for (const std::string &Clang : ArrayRef(Clangs).take_front())
    if (StringRef(
            B.observe(builtin::Build{{Clang, "-cc1", "-analyzer-checker-help"}})
                .front()
                .Seen.Log)
            .contains("security.ArrayBound"))
      return "security.ArrayBound";
  return "alpha.security.ArrayBoundV2";
}

/// The line in which the compiler has printed the text.
static StringRef matchedLine(const Bug &B) {
  StringRef Output = B.Output;
  size_t LineEnd = Output.rfind('\n', Output.find(B.Match));
  return Output.substr(LineEnd + 1).split('\n').first;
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

Error pma::guardFalseWarning(Bug &B) {
  // The other compiler rarely takes a whole library as this one preprocessed
  // it, and the analyzer would need minutes.
  constexpr uint32_t LargeTokens = 20 * SmallTokens;
  if (B.Symptom.Wants != builtin::Expect::Prints || B.Guards.empty())
    return Error::success();
  const StringRef Line = matchedLine(B);
  const std::string Warning = warningOf(Line);
  if (Warning.empty())
    return Error::success();
  const Fault F = faultOf(Warning);
  holdOnTo(B, Line, is_contained(F.InClang, "uninitialized"));
  const uint32_t Size = Tokens(B.Files).count();
  std::vector<Guard> Guards;
  auto Add = [&](const std::string &Title, const Words &Compilers,
                 const Words &Flags, builtin::Check Like) {
    Guard &G = Guards.emplace_back(Guard{Title});
    for (const std::string &Compiler : ArrayRef(Compilers).take_front()) {
      Like.What = {commandLike(B, Compiler, Flags).words(), Like.Name,
                   B.patience()};
      G.Choices.push_back(Like);
    }
  };

  const bool AsksClang = !isClang(B.Command.program());
  Words Others = installedCompilers(B.Command.isCXX());
  erase_if(Others, [&](StringRef Name) { return isClang(Name) != AsksClang; });
  // A warning that it does not know must not count as one that it withholds.
  Words Flags = AsksClang
                    ? Words{"-fsyntax-only", "-Werror=unknown-warning-option"}
                    : Words{"-S", "-O2"};
  for (const std::string &Kind : AsksClang ? F.InClang : F.InGCC)
    Flags.push_back("-Werror=" + Kind);
  const std::string Other = AsksClang ? "Clang" : "GCC";
  Add(Other + "'s warnings", Others, Flags,
      {.Name = "is_not_warned_of",
       .Sentence = Other + " gives no such warning."});

  if (!F.InAnalyzer.empty())
    Add("Clang's analyzer", installedClangs(B),
        {"--analyze", "--analyzer-output", "text", "-Xanalyzer",
         "-analyzer-checker=alpha.unix.cstring.OutOfBounds," +
             boundsChecker(B)},
        {.Name = "is_analyzed",
         .Sentence = "Clang's analyzer finds no such fault.",
         .Forbidden = F.InAnalyzer});
  if (is_contained(F.InClang, "array-bounds"))
    addRules(B, Guards, /*ReadsOriginal=*/Size <= LargeTokens);
  for (Guard &G : Guards) {
    G.IsHopeless = Size > LargeTokens;
    for (builtin::Check &Choice : G.Choices)
      Choice.Runs = Size > SmallTokens ? When::OnceSmall : When::AtCheckpoints;
  }
  return adoptGuards(B, Guards);
}
