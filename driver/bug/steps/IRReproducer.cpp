//===- IRReproducer.cpp - The same bug, without Clang ---------------------===//
//
// A crash in the optimizer is repeated with opt, and one in code generation
// with llc. The tools must be of the compiler's own version.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Bug.h"
#include "driver/bug/report/Regression.h"
#include "driver/bug/steps/Narrow.h"
#include "driver/bug/steps/PassList.h"
#include "runtime/recipe/Recipe.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

constexpr const char *FileName = "reduced.ll", *ScriptName = "test-ir.sh",
                     *Heading = "LLVM IR";

/// What Clang makes of the files with \p Flags: IR, or else assembly.
static std::optional<std::string> emit(Bug &B, const Words &Flags,
                                       bool AsIR = true) {
  CompileCommand Command = withFlags(B.Command, Flags);
  erase_if(Command.Flags, isActionFlag);
  Command.Action = {"-o", "emitted"};
  if (AsIR)
    Command.Action.emplace_back("-emit-llvm");
  if (!AsIR || !Command.isCC1())
    Command.Action.emplace_back("-S");
  TestRun Run = B.Box.runScript(quoteAll(compileOf(Command).Command) +
                                    " >/dev/null 2>&1 && cat emitted",
                                B.Files);
  return Run.passed() ? std::optional(Run.Output) : std::nullopt;
}

static void quoteAroundGuiltyPass(Bug &B) {
  for (bool AsIR : {true, false}) {
    std::optional<std::string> Before = emit(B, passLimit(B.Guilty.Number - 1),
                                             AsIR),
                               After =
                                   emit(B, passLimit(B.Guilty.Number), AsIR);
    if (!Before || !After)
      return;
    auto Attach = [&](StringRef Stem, StringRef Text) {
      B.Attachments.emplace_back(
          Stem.str() + (AsIR ? ".ll" : ".s"),
          formatv(AsIR ? "; {0}.\n{1}" : "/* {0}. */\n{1}", GeneratedMark,
                  Text));
    };
    Attach("before", *Before);
    // A pass of the back end leaves the IR alone.
    if (AsIR && Before == After)
      continue;
    Attach("after", *After);
    B.Evidence.emplace_back(
        Heading, AsIR ? "before.ll and after.ll are the IR before and after "
                        "the guilty pass."
                      : "before.ll is the IR. before.s and after.s are made of "
                        "it without and with the guilty pass.");
    return;
  }
}

namespace {

/// A run of opt or llc that crashes as the compiler did.
class Reproducer {
public:
  Reproducer(Bug &B, std::string IR) : B(B), IR(std::move(IR)) {
    // The tools word their fatal errors differently.
    for (StringRef Piece : B.Symptom.Texts) {
      Piece.consume_front("error in backend: ");
      Pieces.push_back(Piece.str());
    }
    for (const Words &Flag : B.Command.Flags)
      if (Flag.front() == "-mllvm")
        Flags.push_back(Flag.back());
      else if (StringRef Level = Flag.front(); Level.consume_front("-O"))
        this->Level = Level == "fast"                 ? "3"
                      : Level == "g" || Level.empty() ? "1"
                                                      : Level.str();
  }

  bool useLLC(const std::string &Path);
  bool useOpt(const std::string &Path);
  /// Runs llvm-reduce for at most \p Seconds, and returns why it has not
  /// finished, if it has not.
  StringRef shrink(const std::string &Path, double Seconds);
  /// With its RUN line.
  std::string test() const;
  /// The interestingness test for llvm-reduce.
  std::string script() const;

private:
  Words arguments(const Words &Flags, ArrayRef<NestedPass> Passes) const {
    Words Line = Flags;
    if (!Passes.empty())
      Line.push_back("-passes=" + printPasses(Passes));
    return Line;
  }
  Words command(const Words &Flags, ArrayRef<NestedPass> Passes) const {
    Words Line{Tool, "-o", "/dev/null"};
    append_range(Line, arguments(Flags, Passes));
    return Line;
  }
  builtin::Check crash(const Words &Flags, ArrayRef<NestedPass> Passes) const {
    builtin::Build Run{command(Flags, Passes)};
    Run.Command.emplace_back(FileName);
    Run.Seconds = B.patience();
    return builtin::Check::that(builtin::Expect::Crashes, Run, Pieces);
  }
  bool crashes(const Words &Flags, ArrayRef<NestedPass> Passes,
               StringRef Text) {
    return B.Box.evaluate(crash(Flags, Passes), Program(Text)).passed();
  }
  /// What opt prints, if it succeeds.
  std::optional<std::string> runOpt(const Words &Options);
  void dropFlags() {
    dropRuns(Flags,
             [&](const Words &Fewer) { return crashes(Fewer, Passes, IR); });
  }
  void adoptIfItCrashes(const std::string &Text) {
    if (!Text.empty() && Text != IR && crashes(Flags, Passes, Text))
      IR = Text;
  }
  /// Deletes all that matches \p Pattern, if the crash can spare that.
  void strip(StringRef Pattern);
  void dropLaterPasses();
  void shortenPasses();

  Bug &B;
  std::string IR, Tool, Level = "0";
  Signature Pieces;
  Words Flags;
  std::vector<NestedPass> Passes;
};

} // namespace

bool Reproducer::useLLC(const std::string &Path) {
  Tool = Path;
  Flags.push_back(isDigit(Level.front()) ? "-O" + Level : "-O2");
  // Clang may have asked for these, and the IR does not say so.
  for (const Words &More : {Words(),
                            {"-relocation-model=pic"},
                            {"-filetype=obj", "-function-sections"},
                            {"-disable-verify"}}) {
    append_range(Flags, More);
    if (crashes(Flags, {}, IR)) {
      dropFlags();
      return true;
    }
  }
  return false;
}

std::optional<std::string> Reproducer::runOpt(const Words &Options) {
  Words Line{Tool, FileName};
  append_range(Line, concat<const std::string>(Flags, Options));
  TestRun Run = B.Box.runScript(quoteAll(Line) + " 2>/dev/null", Program(IR));
  return Run.passed() ? std::optional(Run.Output) : std::nullopt;
}

void Reproducer::dropLaterPasses() {
  // The list most likely ends at one of the runs of the guilty pass.
  std::vector<size_t> Lengths;
  for (auto [Place, Pass] : enumerate(Passes))
    if (isCalled(Pass, B.Guilty.Name))
      Lengths.push_back(Place + 1);
  if (Lengths.empty())
    append_range(Lengths, seq<size_t>(1, Passes.size()));
  Lengths.push_back(Passes.size());
  auto Crash = [&](ArrayRef<size_t> Choices) {
    std::vector<builtin::Check> Checks;
    for (size_t Choice : Choices)
      Checks.push_back(
          crash(Flags, ArrayRef(Passes).take_front(Lengths[Choice])));
    std::vector<bool> Answers;
    for (const TestRun &Run : B.Box.evaluateAll(Checks, Program(IR)))
      Answers.push_back(Run.passed());
    return Answers;
  };
  Passes.resize(Lengths[firstThat(Lengths.size() - 1, B.Box.slots(), Crash)]);
}

void Reproducer::shortenPasses() {
  dropLaterPasses();
  // What the earlier passes make can be the input, unless the crash needs the
  // analyses that they leave behind.
  for (size_t Kept = 1; Kept < Passes.size(); Kept *= 2) {
    std::vector<NestedPass> Rest = ArrayRef(Passes).take_back(Kept);
    std::optional<std::string> Later =
        runOpt(arguments({"-S"}, ArrayRef(Passes).drop_back(Kept)));
    if (Later && crashes(Flags, Rest, *Later)) {
      std::tie(IR, Passes) = std::pair(*Later, Rest);
      break;
    }
  }
  dropRuns(Passes, [&](ArrayRef<NestedPass> Fewer) {
    return !Fewer.empty() && crashes(Flags, Fewer, IR);
  });
  std::vector<NestedPass> Bare;
  for (const NestedPass &Pass : Passes)
    Bare.push_back({bareName(Pass).str()});
  if (crashes(Flags, Bare, IR))
    Passes = Bare;
}

bool Reproducer::useOpt(const std::string &Path) {
  Tool = Path;
  const std::string Default = "default<O" + Level + ">";
  // Not every version can read the list that it prints.
  for (const std::string &List :
       {runOpt({"-passes=" + Default, "-print-pipeline-passes",
                "-disable-output", "-disable-verify"})
            .value_or(Default),
        Default}) {
    Passes = parsePasses(List);
    if (!Passes.empty() && crashes(Flags, Passes, IR)) {
      shortenPasses();
      dropFlags();
      return true;
    }
  }
  return false;
}

void Reproducer::strip(StringRef Pattern) {
  const Regex Part(Pattern, Regex::Newline);
  std::string Text;
  StringRef Rest = IR;
  for (SmallVector<StringRef> Found; Part.match(Rest, &Found);
       Rest = Rest.substr(Found[0].end() - Rest.begin()))
    Text += Rest.take_front(Found[0].begin() - Rest.begin());
  adoptIfItCrashes(StringRef(Text + Rest.str()).trim().str() + "\n");
}

std::string Reproducer::script() const {
  std::string Text = formatv(R"(#!/bin/sh
# {0}. To shrink the IR further:
#   llvm-reduce --test=./{1} --output=smaller.ll {2}
ulimit -c 0
log=$(LLVM_DISABLE_SYMBOLIZATION=1 {3} "$1" 2>&1) && exit 1
)",
                             GeneratedMark, ScriptName, FileName,
                             quoteAll(command(Flags, Passes)));
  for (const std::string &Piece : Pieces)
    Text += formatv("case $log in *{0}*) ;; *) exit 1 ;; esac\n", quote(Piece));
  return Text;
}

StringRef Reproducer::shrink(const std::string &Path, double Seconds) {
  // Most crashes need none of these, which cost llvm-reduce a test each.
  constexpr StringRef Comments = "^(;|source_filename =).*\n+| +; preds = .*",
                      Metadata = "^!.*\n+|,? ![a-z_.]+ ![0-9]+",
                      Attributes = "^attributes #.*\n+| #[0-9]+";
  for (StringRef Pattern : {Comments, Metadata, Attributes})
    strip(Pattern);
  // It saves each step, so what it has done when it is stopped counts.
  TestRun Run = B.Box.runScript(
      formatv(
          "printf %s {0} >test && chmod +x test\n"
          "timeout -k 1 {1:f2} {2} -j {3} --test=./test --output=out.ll {4} "
          ">/dev/null 2>&1\n"
          "status=$?; cat out.ll 2>/dev/null; exit $status",
          quote(script()), Seconds, quote(Path), B.Box.slots(), FileName)
          .str(),
      Program(IR));
  adoptIfItCrashes(Run.Output);
  strip(Comments);
  constexpr int Stopped = 124, Killed = 137;
  return Run.passed() ? ""
         : Run.Code == Stopped || Run.Code == Killed
             ? "llvm-reduce was stopped early. test-ir.sh tells how to go on."
             : "llvm-reduce fails on this IR, which may be invalid.";
}

std::string Reproducer::test() const {
  std::string Line = Passes.empty() ? "llc" : "opt";
  for (const std::string &Word : arguments(Flags, Passes))
    Line += " " + litQuote(Word);
  return formatv("; {0}.\n; RUN: {1} -o /dev/null '%s'\n; END.\n\n{2}",
                 GeneratedMark, Line, IR);
}

static void reproduceCrash(Bug &B) {
  // All that follows the search may take a third of the time up to then.
  constexpr double Share = 1.0 / 3, LeastSeconds = 1;
  auto Explain = [&](const std::string &Why) {
    B.Evidence.emplace_back(Heading, "There is no reproducer: " + Why + ".");
    B.notice("no IR reproducer: " + Why);
  };
  const Words NoPasses = B.Command.isCC1()
                             ? Words{"-disable-llvm-passes"}
                             : Words{"-Xclang", "-disable-llvm-passes"};
  std::optional<std::string> Optimized = emit(B, {}),
                             IR = Optimized ? Optimized : emit(B, NoPasses);
  // Otherwise the bug is Clang's own.
  if (!IR)
    return;
  const char *Name = Optimized ? "llc" : "opt";
  const unsigned Major = B.Compiler.Number.getMajor();
  std::optional<std::string> Tool = llvmTool(Name, B.Command.program(), Major),
                             Reducer = llvmTool("llvm-reduce",
                                                B.Command.program(), Major);
  if (!Tool || !Reducer)
    return Explain(formatv("it needs {0} and llvm-reduce of LLVM {1}, which "
                           "Debian has in llvm-{1}",
                           Name, Major));
  B.Box.setPaths({FileName});
  Reproducer R(B, *IR);
  if (Optimized ? R.useLLC(*Tool) : R.useOpt(*Tool)) {
    double Seconds = B.SearchEnd + Share * (B.SearchEnd - B.C.Start) - now();
    StringRef Shortfall =
        R.shrink(*Reducer, std::max(LeastSeconds, Seconds - 3 * B.Seconds));
    B.Attachments.emplace_back(FileName, R.test());
    B.Attachments.emplace_back(ScriptName, R.script());
    B.Evidence.emplace_back(Heading, Shortfall);
  } else {
    Explain(std::string(Name) + " does not crash in the same way");
  }
  B.Box.setPaths(B.Names);
}

Error pma::makeIRReproducer(Bug &B) {
  if (!B.Compiler.IsClang || B.Names.size() > 1)
    return Error::success();
  if (B.isWrongCode() && B.Guilty.Number)
    quoteAroundGuiltyPass(B);
  else if (B.Symptom.Wants == builtin::Expect::Crashes &&
           !is_contained(B.Command.Action, "-fsyntax-only"))
    reproduceCrash(B);
  return Error::success();
}
