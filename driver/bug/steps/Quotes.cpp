//===- Quotes.cpp - What the report quotes --------------------------------===//

#include "driver/bug/Privacy.h"
#include "driver/bug/Steps.h"
#include "runtime/check/Evaluator.h"
#include "runtime/recipe/Stack.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

/// The lines around the signature: back ends print whole functions before it.
static std::string excerptOf(StringRef Output, const Signature &Pieces) {
  constexpr size_t Before = 1500, Length = 5000;
  size_t Place = Pieces.empty() ? 0 : Output.find(Pieces.front());
  if (Place > Before && Place != StringRef::npos)
    Output = Output.substr(Place - Before).split('\n').second;
  return (Output.size() > Length ? Output.take_front(Length).rsplit('\n').first
                                 : Output)
      .str();
}

Error pma::quoteOutput(Bug &B) {
  // A crash that reads stray memory may come only now and then on a small file.
  constexpr size_t Usually = 2, IfFlaky = 20;
  auto Repeat = [&](size_t Times) {
    return B.Box.evaluateAll(std::vector(Times, B.symptomOf(B.Command)),
                             B.Files);
  };
  auto Shows = std::mem_fn(&TestRun::passed);
  std::vector<TestRun> Runs = Repeat(Usually);
  if (!all_of(Runs, Shows)) {
    append_range(Runs, Repeat(IfFlaky - Usually));
    if (none_of(Runs, Shows))
      B.Reproduction.Result = Probe::Absent;
    B.Claims.emplace_back("Flaky",
                          Claim(formatv("The bug showed in {0} of {1} runs.",
                                        count_if(Runs, Shows), IfFlaky),
                                B.Reproduction));
  }
  if (auto Found = find_if(Runs, Shows); Found != Runs.end()) {
    B.Output = Found->Seen.Log;
    // The stack has a section of its own.
    B.Quotes.emplace_back(
        "Output",
        withoutLocalFolders(excerptOf(
            B.C.wants(Extra::Stack) ? withoutFrames(B.Output) : B.Output,
            B.Symptom.Texts)));
  }
  return Error::success();
}

/// As a C string, if the eye would miss where it differs from \p Other.
static std::string describeBeside(Observation Seen, StringRef Other) {
  auto Visible = [](StringRef Text) {
    return to_vector(
        make_filter_range(Text, [](char C) { return C > ' ' && C <= '~'; }));
  };
  if (Seen.Output != Other && Visible(Seen.Output) == Visible(Other)) {
    std::string Quoted;
    raw_string_ostream(Quoted).write_escaped(Seen.Output);
    Seen.Output = '"' + Quoted + '"';
  }
  return describeProgram(Seen);
}

Error pma::observeBuilds(Bug &B) {
  std::vector<TestRun> Runs = B.observe({B.Symptom.What, B.Symptom.Reference});
  B.Wrong = Runs[0].Seen;
  B.Right = Runs[1].Seen;
  if (!holds(B.Symptom, *B.Wrong, *B.Right))
    B.Reproduction.Result = Probe::Absent;
  return Error::success();
}

/// The line that says how a build's program is started, unless it just is.
static std::string launchOf(const Build &What) {
  return What.Launcher.empty()
             ? ""
             : "Under " + withoutLocalFolders(quoteAll(What.Launcher)) + ",\n";
}

Error pma::quoteBuilds(Bug &B) {
  if (!B.Right)
    return Error::success();
  B.Quotes.emplace_back("Actual",
                        launchOf(B.Symptom.What) +
                            describeBeside(*B.Wrong, B.Right->Output));
  B.Quotes.emplace_back("Expected",
                        commandForReport(*B.Good) + "\n" +
                            launchOf(B.Symptom.Reference) +
                            describeBeside(*B.Right, B.Wrong->Output));
  return Error::success();
}
