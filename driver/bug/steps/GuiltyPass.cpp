//===- GuiltyPass.cpp - The pass in which things first go wrong -----------===//

#include "driver/bug/Kind.h"
#include "driver/bug/steps/Narrow.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"
#include <map>

using namespace llvm;
using namespace pma;

namespace {

/// Tries the command with further flags, each list of them once.
class Prober {
public:
  explicit Prober(Bug &B) : B(B) {}

  std::vector<Probe> with(ArrayRef<Words> FlagLists) {
    std::vector<Words> New;
    for (const Words &Flags : FlagLists)
      if (!Known.count(Flags) && !is_contained(New, Flags))
        New.push_back(Flags);
    for (auto [Flags, Answer] : zip(New, B.probeWith(New)))
      Known[Flags] = Answer;
    std::vector<Probe> Answers;
    for (const Words &Flags : FlagLists)
      Answers.push_back(Known[Flags]);
    return Answers;
  }
  Probe with(const Words &Flags) { return with(ArrayRef<Words>(Flags))[0]; }

  /// The probes with the flags of \p Number, and of the number before.
  std::vector<Probe> around(size_t Number,
                            function_ref<Words(size_t)> FlagsFor) {
    return with({FlagsFor(Number - 1), FlagsFor(Number)});
  }
  /// Whether the flags of \p Number show the bug, while those of the number
  /// before hide it.
  bool isBoundary(size_t Number, function_ref<Words(size_t)> FlagsFor) {
    if (Number == 0)
      return false;
    const std::vector<Probe> Pair = around(Number, FlagsFor);
    return Pair[0].isAbsent() && Pair[1].shows();
  }
  /// Such a number from 1 to \p Last, found by bisection.
  std::optional<size_t> boundary(size_t Last,
                                 function_ref<Words(size_t)> FlagsFor) {
    auto Show = [&](ArrayRef<size_t> Numbers) {
      std::vector<bool> Answers;
      for (const Probe &P : with(to_vector(map_range(Numbers, FlagsFor))))
        Answers.push_back(P.shows());
      return Answers;
    };
    size_t First = firstThat(Last, B.Box.slots(), Show);
    return isBoundary(First, FlagsFor) ? std::optional(First) : std::nullopt;
  }

  /// What the compiler prints with \p Flags, if it neither links nor runs.
  std::string logWith(const Words &Flags) {
    CompileCommand Variant = withFlags(B.Command, Flags);
    if (B.Symptom.compares())
      Variant.Action = {"-S"};
    Build Compile = compileOf(Variant);
    Compile.Seconds = B.Symptom.What.Seconds;
    Compile.MostSeconds = B.Symptom.What.MostSeconds;
    Compile.MostBytes = B.Symptom.What.MostBytes;
    return B.observe(Compile).front().Seen.Log;
  }

private:
  Bug &B;
  std::map<Words, Probe> Known;
};

} // namespace

Words pma::passLimit(int Passes) {
  return {"-mllvm", "-opt-bisect-limit=" + itostr(Passes)};
}

static void say(Bug &B, Claim What) {
  B.Claims.emplace_back("Guilty pass", std::move(What));
}

static void bisectLLVM(Bug &B) {
  static const Regex Line("^BISECT: running pass \\(([0-9]+)\\) (.*) on (.*)");
  Prober Try(B);
  // Each source counts from 1.
  std::map<size_t, Words> Names;
  std::string Log = Try.logWith(passLimit(-1));
  SmallVector<StringRef, 4> Parts;
  for (StringRef Text : split(Log, '\n'))
    if (size_t Number = 0; Line.match(Text, &Parts) &&
                           to_integer(Parts[1], Number) &&
                           !is_contained(Names[Number], Parts[2]))
      Names[Number].push_back(Parts[2].str());
  auto Limit = [](size_t Passes) { return passLimit(int(Passes)); };
  const size_t Last = Names.empty() ? 0 : Names.rbegin()->first;
  // A crash ends the list, most often in the pass that is to blame.
  std::optional<size_t> Number =
      !B.Symptom.compares() && Try.isBoundary(Last, Limit)
          ? Last
          : Try.boundary(Last, Limit);
  if (!Number) {
    const Probe WithNone = Try.with(Limit(0));
    return say(B, WithNone.isAbsent()
                      ? Claim::notKnown("Not found: the bug does not follow "
                                        "-opt-bisect-limit.")
                      : Claim("None: the bug needs no optional pass, so it is "
                              "in the front end or in a pass that always runs.",
                              WithNone));
  }
  B.Guilty = {.Name = join(Names[*Number], " or "), .Number = int(*Number)};
  say(B, Claim(formatv("{0}\nThe bug shows with {1}, and not with {2}.",
                       B.Guilty.Name, quoteAll(Limit(*Number)), *Number - 1),
               Try.around(*Number, Limit)));
}

/// The passes that the output of -fdump-passes lists as running, in order.
static Words runningPasses(StringRef Listing) {
  static const Regex Line("^( +)([^ ].*[^ ]) +: +(ON|OFF)");
  Words Passes;
  size_t OffDepth = SIZE_MAX;
  SmallVector<StringRef, 4> Parts;
  for (StringRef Text : split(Listing, '\n')) {
    if (!Line.match(Text, &Parts) || Parts[1].size() > OffDepth)
      continue;
    // A pass with a star has no flag. Those that wait for a state of the
    // function are listed as off, but the one for an -O level is listed truly.
    bool HasFlag = !Parts[2].starts_with("*"),
         IsOff = Parts[3] == "OFF" &&
                 (HasFlag || Parts[2].contains("optimizations"));
    OffDepth = IsOff ? Parts[1].size() : SIZE_MAX;
    if (HasFlag && Parts[3] == "ON" && !is_contained(Passes, Parts[2]))
      Passes.push_back(Parts[2].str());
  }
  return Passes;
}

static Words prefixed(StringRef Prefix, ArrayRef<std::string> Names) {
  Words Flags;
  for (const std::string &Name : Names)
    Flags.push_back(Prefix.str() + Name);
  return Flags;
}

/// As -opt-bisect-limit does, switches off all optional passes from some point
/// on. Returns the flags that hide the bug by switching off the guilty one.
static Words bisectGCC(Bug &B, Prober &Try) {
  // These lower code, set things up for others, or hold others.
  static const Regex Required(
      "init|done|lower|objsz|fab|alias|crited|fix_loops|laddress|ompexp|expand"
      "|profile_estimate|^tree-loop$|loop2$|early_opt|no_loop|^ipa-opt"
      "|split[0-9]|postreload");
  Words Passes = runningPasses(Try.logWith({"-fdump-passes"}));
  const Words Always = runningPasses(Try.logWith({"-fdump-passes", "-O0"}));
  erase_if(Passes, [&](StringRef Name) {
    return is_contained(Always, Name) || Required.match(Name);
  });
  // The first leaves marks that only the second removes, so it goes off sooner.
  if (auto Marks = find(Passes, "tree-ifcvt"),
      Removes = find(Passes, "tree-vect");
      Marks != Passes.end() && Removes != Passes.end())
    std::iter_swap(Marks, Removes);
  auto Keeping = [&](size_t Kept) {
    return prefixed("-fdisable-", ArrayRef(Passes).drop_front(Kept));
  };
  std::optional<size_t> Count = Try.boundary(Passes.size(), Keeping);
  if (!Count)
    return {};
  const std::string Guilty = Passes[*Count - 1];
  // A later run of the same pass may do the same.
  auto Stem = [](StringRef Name) { return Name.rtrim("0123456789"); };
  B.Guilty = {Stem(Guilty).split('-').second.str(),
              Guilty.starts_with("rtl-")   ? GuiltyPass::RTL
              : Guilty.starts_with("ipa-") ? GuiltyPass::IPA
                                           : GuiltyPass::Tree};
  say(B, Claim(B.Guilty.Name + "\nThe bug shows once " + Guilty +
                   " runs, with the optional passes after it switched off.",
               Try.around(*Count, Keeping)));
  erase_if(Passes, [&](StringRef Name) { return Stem(Name) != Stem(Guilty); });
  const Words Choices[] = {{"-fdisable-" + Guilty},
                           prefixed("-fdisable-", Passes)};
  for (auto [Flags, Answer] : zip(Choices, Try.with(Choices)))
    if (Answer.isAbsent())
      return Flags;
  return {};
}

/// The names of the flags that the output of -Q --help=optimizers has enabled.
static Words enabledFlags(StringRef Listing) {
  Words Names;
  for (StringRef Line : split(Listing, '\n'))
    if (Line = Line.trim();
        Line.ends_with("[enabled]") && Line.consume_front("-f"))
      Names.push_back(Line.take_until(isSpace).str());
  return Names;
}

/// A -fno- flag that hides the bug, if the search comes upon one.
static Words flagThatHides(Bug &B, Prober &Try) {
  Words Names = enabledFlags(Try.logWith({"-Q", "--help=optimizers"}));
  const Words Always =
      enabledFlags(Try.logWith({"-Q", "--help=optimizers", "-O0"}));
  // The others that are always on are about the language or the ABI.
  auto NamesAPass = [](StringRef Name) {
    return Name.starts_with("tree-") || Name.starts_with("ssa-");
  };
  erase_if(Names, [&](StringRef Name) {
    return is_contained(Always, Name) && !NamesAPass(Name);
  });
  // The search ends on the first that does it, so the most telling go first.
  auto Rank = [&](StringRef Name) {
    return std::pair(B.Guilty.Name.empty() || !Name.contains(B.Guilty.Name),
                     !NamesAPass(Name));
  };
  stable_sort(Names,
              [&](StringRef X, StringRef Y) { return Rank(X) < Rank(Y); });
  if (!Names.empty() && Try.with(Words{"-fno-" + Names.front()}).isAbsent())
    return {"-fno-" + Names.front()};
  std::optional<size_t> Kept = Try.boundary(Names.size(), [&](size_t Count) {
    return prefixed("-fno-", ArrayRef(Names).drop_back(Count));
  });
  Words Flag;
  if (Kept)
    Flag = {"-fno-" + Names[Names.size() - *Kept]};
  return Kept && Try.with(Flag).isAbsent() ? Flag : Words();
}

static void searchGCC(Bug &B) {
  Prober Try(B);
  const Words Disabling = bisectGCC(B, Try), Negation = flagThatHides(B, Try);
  for (const Words &Flags : {Disabling, Negation})
    if (!Flags.empty())
      say(B, Claim(quoteAll(Flags) + " hides the bug.", Try.with(Flags)));
  if (B.Guilty.Name.empty() && !Negation.empty())
    B.Guilty.Name = Negation.front().substr(strlen("-fno-"));
  if (B.Guilty.Name.empty())
    say(B, Claim::notKnown("Not found: no optional pass or -fno- flag was seen "
                           "to hide the bug."));
}

/// The phase that GCC names as it crashes.
static GuiltyPass::Phase phaseIn(StringRef Output) {
  return Output.contains("during RTL pass")      ? GuiltyPass::RTL
         : Output.contains("during IPA pass")    ? GuiltyPass::IPA
         : Output.contains("during GIMPLE pass") ? GuiltyPass::Tree
                                                 : GuiltyPass::Unknown;
}

Error pma::findGuiltyPass(Bug &B) {
  // No pass is guilty of a program's own fault.
  if (B.Command.isTool() || !B.Objections.empty())
    return Error::success();
  if (std::string Name = runningPass(B.Output); !Name.empty()) {
    B.Guilty = {Name, phaseIn(B.Output)};
    say(B,
        Claim(Name + "\nThe compiler names it as it crashes.", B.Reproduction));
  } else if (is_contained(B.Command.Action, "-fsyntax-only")) {
    B.Guilty.In = GuiltyPass::FrontEnd;
    say(B, Claim("None: the bug is in the front end.", B.Reproduction));
  } else if (B.Compiler.Number.empty()) {
    say(B, Claim::notKnown("Not looked for: the compiler does not say that it "
                           "is GCC or Clang."));
  } else if (!B.Is->expectation(B)) {
    say(B, Claim::notKnown("Not looked for: the right output is not known."));
  } else if (B.Compiler.isClang()) {
    bisectLLVM(B);
  } else {
    searchGCC(B);
  }
  return Error::success();
}
