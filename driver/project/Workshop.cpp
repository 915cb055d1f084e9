#include "driver/project/Workshop.h"
#include "driver/input/Compilers.h"
#include "driver/output/Console.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

/// --timeout is for the tests of a reduction. A build takes as long as it
/// takes.
static Config withoutTimeout(Config C) {
  constexpr double Days = 30 * 24 * 3600;
  C.Search.Timeout = Days;
  return C;
}

Workshop::Workshop(const Config &Given, WorkFolder Work)
    : Work(std::move(Work)), C(withoutTimeout(Given)), Box(C) {}

bool Workshop::goesOn(Error Err) {
  Err = Box.explain(std::move(Err));
  if (!Err && interruptingSignal())
    Err = failure("interrupted");
  if (!Err && Box.HasStoppedRun)
    Err = failure("the time limit came before a case was captured; the same "
                  "command goes on from here");
  if (std::string Message = toString(std::move(Err)); Failure.empty())
    Failure = std::move(Message);
  return Failure.empty();
}

bool Workshop::wasStopped() const {
  return interruptingSignal() || Box.HasStoppedRun;
}

Error Workshop::takeError() {
  return goesOn() ? Error::success() : failure(Failure);
}

std::vector<TestRun> Workshop::runAll(const Words &Commands) {
  std::vector<TestRequest> Requests;
  for (const std::string &Command : Commands)
    Requests.push_back({.Argument = "ulimit -c 0; " + Command});
  return goesOn()
             ? Box.runAll(Requests, {})
             : std::vector(Commands.size(), TestRun{0, TestRun::NotStarted});
}

std::string Workshop::confined(const Words &Command, const std::string &Folder,
                               bool IsOffline) const {
  Words Line{"env", "TMPDIR=" + Work.temporary(), "TMP=" + Work.temporary(),
             "TEMP=" + Work.temporary()};
  if (!C.May.IsUnconfined) {
    append_range(Line, Words{helperPath("pma-worker"),
                             IsOffline ? "--confine-check" : "--confine-build",
                             Work.Path});
    append_range(Line, C.May.Writable);
    Line.emplace_back("--");
  }
  append_range(Line, Command);
  return formatv("mkdir -p {0} && cd {0} && exec {1}", quote(Folder),
                 quoteAll(Line));
}

TestRun Workshop::runInTree(const std::string &Command, const Plan &Orders,
                            bool IsCheck, double Seconds,
                            const Words &Settings) {
  goesOn(writeFile(Work.plan(), encoded(Orders)));
  const bool IsClang = isClang(Orders.Good.program());
  // A cache would keep a compile from reaching its stand-in.
  Words Line{"env", "CCACHE_DISABLE=1", IsClang ? "CC=clang" : "CC=gcc",
             IsClang ? "CXX=clang++" : "CXX=g++"};
  append_range(Line, Settings);
  append_range(Line, Words{C.Shell, "-c", Command});
  Box.GiveUpAt = now() + Seconds;
  TestRun Run = run("PATH=" + quote(Work.standIns()) + ":$PATH; " +
                    confined(Line, Work.tree(), IsCheck));
  Box.GiveUpAt = HUGE_VAL;
  return Run;
}

std::vector<TestRun> Workshop::observe(ArrayRef<Build> Builds,
                                       const Program &Files,
                                       const Words &Names) {
  std::vector<Check> Checks;
  for (const Build &What : Builds)
    Checks.push_back({.What = What});
  Box.setPaths(Names);
  return Box.evaluateAll(Checks, Files);
}

std::string Workshop::recall(StringRef Question,
                             function_ref<std::string()> Find) {
  const std::string File = Work.known(hashOf(Question));
  if (sys::fs::exists(File))
    return expectedToOptional(readFile(File, /*OfAnySize=*/true)).value_or("");
  std::string Answer = Find();
  if (goesOn())
    goesOn(writeFile(File, Answer));
  return Answer;
}

void Workshop::announce(const Twine &Finding) {
  if (goesOn())
    errs() << printable(Finding.str()) << '\n';
}

void Workshop::showProgress(const Twine &Doing) {
  if (goesOn() && !C.Quiet)
    Console(C).say(
        formatv("{0,6:f1}s  {1}\n", now() - C.Start, printable(Doing.str())));
}
