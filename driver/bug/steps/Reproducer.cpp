#include "driver/bug/steps/Reproducer.h"
#include "driver/bug/report/Regression.h"
#include "driver/bug/steps/Narrow.h"
#include "runtime/recipe/Script.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

Reproducer::Reproducer(Bug &B, std::string IR) : B(B), IR(std::move(IR)) {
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

static Words arguments(const Words &Flags, ArrayRef<NestedPass> Passes) {
  Words Line = Flags;
  if (!Passes.empty())
    Line.push_back("-passes=" + printPasses(Passes));
  return Line;
}

Words Reproducer::command(const Words &Flags,
                          ArrayRef<NestedPass> Passes) const {
  Words Line{Tool, "-o", "/dev/null"};
  append_range(Line, arguments(Flags, Passes));
  return Line;
}

Check Reproducer::crash(const Words &Flags, ArrayRef<NestedPass> Passes) const {
  Build Run{command(Flags, Passes)};
  Run.Command.emplace_back(FileName);
  Run.Seconds = B.patience();
  return Check::that(Expect::Crashes, Run, Pieces);
}

bool Reproducer::crashes(const Words &Flags, ArrayRef<NestedPass> Passes,
                         StringRef Text) {
  return B.Box.evaluate(crash(Flags, Passes), Program(Text)).passed();
}

void Reproducer::dropFlags() {
  dropRuns(Flags,
           [&](const Words &Fewer) { return crashes(Fewer, Passes, IR); });
}

bool Reproducer::adoptIfItCrashes(const std::string &Text) {
  if (!Text.empty() && Text != IR && crashes(Flags, Passes, Text))
    IR = Text;
  return IR == Text;
}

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
    std::vector<Check> Checks;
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
  auto Printed = [&](const std::string &Name) {
    return runOpt({"-passes=" + Name, "-print-pipeline-passes",
                   "-disable-output", "-disable-verify"});
  };
  std::string Default = "default<O" + Level + ">";
  std::optional<std::string> Whole = Printed(Default);
  // Since LLVM 23, only the attributes in the IR ask for small code.
  if (!Whole && !isDigit(Level.front()) && (Whole = Printed("default<O2>")))
    Default = "default<O2>";
  // Not every version can read the list that it prints.
  for (const std::string &List : {Whole.value_or(Default), Default}) {
    Passes = parsePasses(List);
    if (!Passes.empty() && crashes(Flags, Passes, IR)) {
      shortenPasses();
      dropFlags();
      return true;
    }
  }
  return false;
}

bool Reproducer::strip(StringRef Pattern) {
  const Regex Part(Pattern, Regex::Newline);
  std::string Text;
  StringRef Rest = IR;
  for (SmallVector<StringRef> Found; Part.match(Rest, &Found);
       Rest = Rest.substr(Found[0].end() - Rest.begin()))
    Text += Rest.take_front(Found[0].begin() - Rest.begin());
  return adoptIfItCrashes(StringRef(Text + Rest.str()).trim().str() + "\n");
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
  const Words Patterns{
      "^(;|source_filename =).*\n+| +; preds = .*",
      "^!.*\n+|,? ![a-z_.]+ ![0-9]+", "^attributes #.*\n+| #[0-9]+",
      "[[:<:]](no(undef|capture|nnull)|read(only|none)|writeonly|tail|"
      "dso_local|(local_)?unnamed_addr|inbounds|n[su]w) |, align [0-9]+"};
  const std::string &Comments = Patterns.front();
  if (!strip(join(Patterns, "|")))
    for (const std::string &Pattern : Patterns)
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
