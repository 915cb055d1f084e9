#include "driver/output/Report.h"
#include "driver/output/Console.h"
#include "runtime/support/JSON.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

constexpr int ReportVersion = 1, TraceVersion = 1;

static std::string listing(Dialect D, const Workspace &W) {
  constexpr size_t MaxBytes = 16 << 10;
  std::string All;
  for (auto [I, File] : enumerate(W.files())) {
    StringRef Text = W.contents().file(I);
    if (D == Dialect::CReduce)
      All += "\n          ******** " + File.RealPath + " ********\n\n";
    else if (D == Dialect::CVise || W.files().size() > 1)
      All += "--- " + File.Name + " ---\n";
    if (Text.size() > MaxBytes && D == Dialect::Native)
      All += formatv("({0} bytes in {1})\n", Text.size(), File.Name);
    else if (!Text.empty())
      All += Text.rtrim('\n').str() + "\n";
  }
  return printable(All);
}

static std::string passTable(const Statistics &Stats) {
  std::string Table;
  for (const PassInfo &P : allPasses())
    if (const auto &Counts = Stats.Passes[size_t(P.Id)]; Counts.Tests)
      Table += formatv("  {0,-20} worked {1} times in {2} tests\n", P.Name,
                       Counts.Successes, Counts.Tests);
  return Table;
}

/// Tells of the candidates that a finished run has left without a verdict.
static void noteLeft(Console &Out, const Statistics &Stats) {
  auto Counted = [](uint64_t Count) {
    return Count == 1 ? "1 candidate was"
                      : std::to_string(Count) + " candidates were";
  };
  if (Stats.LeftUnending)
    Out.notice(Counted(Stats.LeftUnending) +
               " cut off as hanging, and left; a smaller result may need "
               "--without cutoff or a longer --timeout");
  if (Stats.LeftOutOfMemory)
    Out.notice(Counted(Stats.LeftOutOfMemory) +
               " cut off for taking more memory than --memory-limit allows");
}

void pma::printEnding(Console &Out, const Config &C, const Workspace &W,
                      const Summary &S) {
  if (S.Ending == "finished")
    noteLeft(Out, S.Stats);
  if (C.Speaks == Dialect::CReduce)
    outs() << "===================== done ====================\n\npass "
              "statistics:\n"
           << passTable(S.Stats);
  if (C.Speaks == Dialect::CVise)
    Out.say("===================== done ====================\n");
  if (C.Speaks == Dialect::CVise)
    outs() << "===< PASS statistics >===\n"
           << passTable(S.Stats) << "\nRuntime: " << unsigned(S.Seconds)
           << " seconds\nReduced test-cases:\n\n";
  if (C.Speaks != Dialect::Chisel)
    (outs() << listing(C.Speaks, W)).flush();
  std::string Line =
      formatv("{0}: {1} -> {2} tokens in {3:f1} s; {4} tests run, {5} skipped, "
              "{6} cached, {7} screened\n",
              S.Ending, S.TokensBefore, S.Tokens, S.Seconds, S.Stats.Tests,
              S.Stats.Skipped, S.Stats.Cached, S.Stats.Screened);
  // C-Reduce's output ends with the files.
  if (C.Speaks == Dialect::CReduce)
    errs() << Line;
  else
    Out.say(Line);
}

static void writeSeconds(json::OStream &J, StringRef Key, double Seconds) {
  J.attributeBegin(Key);
  J.rawValue(formatv("{0:f3}", Seconds).str());
  J.attributeEnd();
}

static void writeSettings(json::OStream &J, int Version, const Config &C) {
  J.attribute("version", Version);
  J.attribute("algorithm", AlgorithmNames[size_t(C.Search.Search)]);
  J.attribute("seed", C.Search.Seed);
  J.attribute("n", C.Jobs);
}

void pma::writeReport(raw_ostream &OS, const Config &C, const Workspace &W,
                      const Summary &S) {
  json::OStream J(OS, /*IndentSize=*/2);
  J.object([&] {
    writeSettings(J, ReportVersion, C);
    J.attributeArray("files", [&] {
      for (const InputFile &File : W.files())
        J.value(jsonText(File.Name));
    });
    J.attribute("ending", S.Ending);
    J.attribute("tokens_before", S.TokensBefore);
    J.attribute("tokens", S.Tokens);
    J.attribute("bytes_before", S.BytesBefore);
    J.attribute("bytes", S.Bytes);
    writeSeconds(J, "seconds", S.Seconds);
    writeSeconds(J, "test_cpu_seconds", S.Stats.TestCPUSeconds);
    writeSeconds(J, "own_cpu_seconds", S.OwnCPUSeconds);
    J.attribute("peak_memory_bytes", S.PeakMemoryBytes);
    J.attribute("tests", S.Stats.Tests);
    J.attribute("skipped", S.Stats.Skipped);
    J.attribute("cached", S.Stats.Cached);
    J.attribute("screened", S.Stats.Screened);
    J.attribute("cut_off", S.Stats.CutOff);
    J.attribute("left_hanging", S.Stats.LeftUnending);
    J.attribute("left_over_memory", S.Stats.LeftOutOfMemory);
    J.attribute("parses", S.Stats.Parses);
    if (C.Search.Search != Algorithm::Auto) {
      J.attribute("failed_without_superset", S.Stats.FailedUnforeseen);
      J.attribute("failed_not_skipped", S.Stats.FailedByChance);
    }
    if (C.Search.AuditSkips)
      J.attribute("skipped_but_passing", S.Stats.SkippedInVain);
    J.attributeObject("passes", [&] {
      for (const PassInfo &P : allPasses())
        if (const auto &Counts = S.Stats.Passes[size_t(P.Id)];
            Counts.Tests || Counts.Successes)
          J.attribute(P.Name,
                      json::Object{{"tests", Counts.Tests},
                                   {"successes", Counts.Successes},
                                   {"tokens_removed", Counts.TokensRemoved}});
    });
  });
  OS << '\n';
}

static void writeLine(raw_ostream &OS,
                      function_ref<void(json::OStream &)> Fields) {
  {
    json::OStream J(OS);
    J.object([&] { Fields(J); });
  }
  (OS << '\n').flush();
}

void pma::writeTraceHeader(raw_ostream &OS, const Config &C) {
  writeLine(OS, [&](json::OStream &J) {
    J.attribute("event", "start");
    writeSettings(J, TraceVersion, C);
  });
}

void pma::writeTraceEntry(raw_ostream &OS, double Time, const Trial &T,
                          Verdict V, Basis B, double Seconds) {
  constexpr StringRef Verdicts[] = {"interesting", "uninteresting",
                                    "unresolved"};
  constexpr StringRef Bases[] = {"tested", "cached", "skipped", "screened",
                                 "cancelled"};
  writeLine(OS, [&](json::OStream &J) {
    J.attribute("event", "candidate");
    writeSeconds(J, "time", Time);
    J.attribute("pass", infoOf(T.Kind).Name);
    J.attribute("units", T.Units);
    J.attribute("code", jsonText(T.Excerpt));
    if (T.Text)
      J.attribute("bytes", T.Text->bytes());
    J.attribute("verdict", Verdicts[size_t(V)]);
    J.attribute("basis", Bases[size_t(B)]);
    writeSeconds(J, "seconds", Seconds);
  });
}

void pma::writeTraceProgress(raw_ostream &OS, double Time, uint64_t Tests,
                             const Tokens &Best) {
  writeLine(OS, [&](json::OStream &J) {
    J.attribute("event", "saved");
    writeSeconds(J, "time", Time);
    J.attribute("tests", Tests);
    J.attribute("tokens", Best.count());
    J.attribute("bytes", Best.program().bytes());
  });
}
