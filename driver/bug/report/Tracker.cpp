#include "driver/bug/report/Tracker.h"
#include "driver/bug/Kind.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/Regex.h"
#include "llvm/TargetParser/Triple.h"
#include <map>

using namespace llvm;
using namespace pma;

namespace {

/// What is known of the failing compiler's other versions.
struct History {
  using Versions = std::map<VersionTuple, Probe>;

  explicit History(const Finding &F)
      : Failing{{F.Compiler.Number, F.Reproduction}} {
    for (const Opinion &Other : F.Others)
      if (!Other.Number.empty() && Other.tells())
        (Other.shows() ? Failing : Working)[Other.Number] = Other;
    // Two builds of one version say nothing about that version.
    for (const VersionTuple &Version : make_first_range(Failing))
      Working.erase(Version);
    if (auto Same = Working.lower_bound(F.Compiler.Number);
        Same != Working.begin())
      LastGood = std::prev(Same)->first;
    if (auto Later = Working.upper_bound(Failing.rbegin()->first);
        Later != Working.end())
      Fixed = Later->first;
  }

  /// The major versions after the last good one and before \p Until, of which
  /// nothing is known.
  Words untried(VersionTuple Until) const {
    Words Majors;
    for (unsigned Major = LastGood.getMajor() + 1; Major < Until.getMajor();
         ++Major)
      if (none_of(concat<const Versions::value_type>(Failing, Working),
                  [&](auto &Known) { return Known.first.getMajor() == Major; }))
        Majors.push_back(utostr(Major));
    return Majors;
  }

  Versions Working, Failing;
  /// The nearest that work, before the user's version and after all that fail.
  VersionTuple LastGood, Fixed;
};

} // namespace

static bool isRegression(const Finding &F) {
  return F.Fault.blame() == Judgement::Compiler && !History(F).LastGood.empty();
}

static Claim listOf(StringRef Label, const History::Versions &Versions) {
  return {Label + join(map_range(make_first_range(Versions),
                                 std::mem_fn(&VersionTuple::getAsString)),
                       ", "),
          to_vector(make_second_range(Versions))};
}

std::vector<Claim> pma::claimsOnVersions(const Finding &F) {
  if (F.Compiler.Number.empty() || F.Fault.blame() == Judgement::Program ||
      !F.Reproduction.shows())
    return {};
  const History H(F);
  std::vector<Claim> Claims{listOf("Known to fail: ", H.Failing)};
  if (!H.Working.empty())
    Claims.push_back(listOf("Known to work: ", H.Working));
  if (!isRegression(F)) {
    Claims.push_back(Claim::notKnown(
        H.LastGood.empty()
            ? "Regression: not known, since no older version is known to work"
            : "Regression: not known, since this may be no compiler bug"));
  } else {
    Claims.emplace_back("Regression: yes, after " + H.LastGood.getAsString(),
                        H.Working.at(H.LastGood));
    if (Words Gap = H.untried(H.Failing.rbegin()->first); !Gap.empty())
      Claims.push_back(
          Claim::notKnown("Not known to work or fail: " + join(Gap, ", ")));
  }
  if (!H.Fixed.empty())
    Claims.emplace_back("It may be fixed: " + H.Fixed.getAsString() +
                            " does not show it",
                        H.Working.at(H.Fixed));
  return Claims;
}

/// Such as `[11/12 Regression] `, which on GCC's tracker says that 10 works.
static std::string regressionTag(const Finding &F) {
  const History H(F);
  if (!isRegression(F))
    return "";
  if (!H.untried(H.Failing.upper_bound(H.LastGood)->first).empty())
    return "[Regression] ";
  Words Majors;
  for (const VersionTuple &Version : make_first_range(H.Failing))
    if (std::string Major = utostr(Version.getMajor());
        Version > H.LastGood && !is_contained(Majors, Major))
      Majors.push_back(Major);
  return "[" + join(Majors, "/") + " Regression] ";
}

/// As LLVM spells it.
static std::string backEndOf(StringRef Target) {
  StringRef Prefix = Triple::getArchTypePrefix(Triple(Target).getArch());
  return StringSwitch<std::string>(Prefix)
      .Case("", "CodeGen")
      .Case("aarch64", "AArch64")
      .Case("amdgcn", "AMDGPU")
      .Case("hexagon", "Hexagon")
      .Case("lanai", "Lanai")
      .Case("loongarch", "LoongArch")
      .Case("mips", "Mips")
      .Case("nvvm", "NVPTX")
      .Case("ppc", "PowerPC")
      .Case("s390", "SystemZ")
      .Case("sparc", "Sparc")
      .Case("wasm", "WebAssembly")
      .Default(Prefix.upper());
}

/// The guilty pass, or if that has only a description, the back end.
static std::string componentTag(const Finding &F) {
  StringRef Pass = F.Guilty.Name;
  if (F.Command.isTool())
    return "[" + stemOfProgram(F.Command) + "] ";
  if (F.Guilty.In == GuiltyPass::FrontEnd)
    return "[clang] ";
  if (Pass.empty())
    return "";
  if (Pass.contains(' '))
    return "[" + backEndOf(F.Compiler.Target) + "] ";
  Pass.consume_back("Pass");
  return "[" + Pass.str() + "] ";
}

static bool isForTracker(const Finding &F) {
  return F.Fault.blame() == Judgement::Compiler ||
         (F.Fault.blame() == Judgement::NotKnown &&
          F.Is->describe(F).IsNeutral);
}

std::string pma::headingOf(const Finding &F) {
  if (F.Fault.blame() == Judgement::Program)
    return "Probably no compiler bug";
  const Wording Said = F.Is->describe(F);
  return (F.Command.isTool()               ? stemOfProgram(F.Command)
          : F.Compiler.isClang()           ? "Clang"
          : F.Compiler.Is == Identity::GCC ? "GCC"
                                           : "The compiler") +
         " " +
         (F.Fault.blame() == Judgement::Compiler ? Said.Accusation
                                                 : Said.Observation);
}

std::string pma::trackerTitle(const Finding &F) {
  static const Regex Telling("^-(O|f|m[^l]|std=|W[^lp])");
  constexpr size_t MostFlags = 4, LongestSymptom = 120;
  if (!isForTracker(F))
    return "";
  std::string Title = StringRef(F.Is->describe(F).Title)
                          .split('\n')
                          .first.take_front(LongestSymptom)
                          .str();
  Words Flags = F.Command.flagWords();
  erase_if(Flags, [](StringRef Flag) { return !Telling.match(Flag); });
  if (!Flags.empty() && Flags.size() <= MostFlags)
    Title += " with " + join(Flags, " ");
  const bool MayDependOnTarget =
      F.Symptom.Wants >= Expect::Emits ||
      (!F.Guilty.Name.empty() && F.Guilty.In != GuiltyPass::FrontEnd &&
       !F.Command.isTool());
  if (!F.Compiler.Target.empty() && MayDependOnTarget)
    Title += " on " + StringRef(F.Compiler.Target).split('-').first.str();
  return (F.Compiler.Is == Identity::GCC ? regressionTag(F) : componentTag(F)) +
         Title;
}

Words pma::trackerKeywords(const Finding &F) {
  if (!isForTracker(F))
    return {};
  Words Keywords = F.Is->describe(F).Keywords;
  if (isRegression(F))
    Keywords.push_back(inTracker(F, "regression", "needs-bisection"));
  return Keywords;
}

std::string pma::trackerComponent(const Finding &F) {
  if (!isForTracker(F) || F.Compiler.Is != Identity::GCC)
    return "";
  const StringRef Output = F.Output;
  if (Output.contains("unrecognizable insn") ||
      Output.contains("does not satisfy its constraints"))
    return "target";
  switch (F.Guilty.In) {
  case GuiltyPass::FrontEnd:
    return F.Command.isCXX() ? "c++" : "c";
  case GuiltyPass::IPA:
    return "ipa";
  case GuiltyPass::Tree:
    return "tree-optimization";
  case GuiltyPass::RTL:
    return F.Guilty.Name == "expand" ? "middle-end" : "rtl-optimization";
  case GuiltyPass::Unknown:
    break;
  }
  const bool UsesLTO = any_of(F.Command.flagWords(), [](StringRef Flag) {
    return Flag.starts_with("-flto");
  });
  return std::string(UsesLTO ? "lto" : "middle-end") +
         " (a guess, since no pass was found)";
}
