#include "runtime/check/Evaluator.h"
#include "runtime/support/Clock.h"
#include "llvm/ADT/STLExtras.h"
#include <cmath>
#include <fcntl.h>
#include <fstream>
#include <sstream>
#include <unistd.h>

using namespace llvm;
using namespace pma;
using namespace pma::builtin;

namespace {

/// While it lives, the processes that this one starts get a lower limit.
class Limit {
public:
  Limit(int Resource, rlim_t Most) : Resource(Resource) {
    getrlimit(Resource, &Old);
    rlimit New{std::min(Most, Old.rlim_cur), Old.rlim_max};
    setrlimit(Resource, &New);
  }
  ~Limit() { setrlimit(Resource, &Old); }

private:
  int Resource;
  rlimit Old{};
};

} // namespace

static std::string contentsOf(const std::string &Path) {
  return (std::ostringstream() << std::ifstream(Path).rdbuf()).str();
}

static Ending capture(Executor Execute, const Words &Command, double Seconds,
                      const std::string &Output, const std::string &Log) {
  constexpr int Flags = O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC;
  int Out = open(Output.c_str(), Flags, 0644),
      Err = open(Log.c_str(), Flags, 0644);
  Ending End = Execute(Command, Out, Err, Seconds > 0 ? Seconds : HUGE_VAL);
  close(Out);
  close(Err);
  return End;
}

static Observation observe(const Build &B, Executor Execute) {
  std::string Log = B.Name + ".log", Output = B.Name + ".out";
  Observation Seen{capture(Execute, B.Command, B.Seconds, Log, Log)};
  if (Seen.Compile.succeeded() && B.RunSeconds > 0) {
    std::string Options = SanitizerOptions + std::to_string(B.Symbolizes);
    for (const char *Name : {"ASAN_OPTIONS", "UBSAN_OPTIONS", "MSAN_OPTIONS"})
      setenv(Name, Options.c_str(), 1);
    Limit Memory(RLIMIT_AS, B.IsSanitized ? RLIM_INFINITY : MostMemory),
        Files(RLIMIT_FSIZE, MostOutput);
    double Start = now();
    Seen.Run = capture(Execute, {"./" + B.Name}, B.RunSeconds, Output, Log);
    Seen.RunSeconds = now() - Start;
    Seen.Output = contentsOf(Output);
  }
  Seen.Log = contentsOf(Log);
  return Seen;
}

static bool holds(const Check &C, const Observation &Seen,
                  const Observation &Reference) {
  StringRef Log = Seen.Log;
  bool Prints =
      all_of(C.Texts, [&](StringRef Text) { return Log.contains(Text); });
  switch (C.Wants) {
  case Expect::Compiles:
    return Seen.Compile.succeeded();
  case Expect::Crashes:
    // A script around the compiler passes a signal on as a status above 127.
    return !Seen.Compile.succeeded() && Prints &&
           (!C.Texts.empty() || Seen.Compile.How == Ending::Signalled ||
            Seen.Compile.Code >= 128 ||
            Log.contains("PLEASE submit a bug report"));
  case Expect::Prints:
    return Prints;
  case Expect::Hangs:
    return Seen.Compile.How == Ending::TimedOut;
  case Expect::SameBehaviour:
    return Seen.behavesLike(Reference);
  case Expect::OtherOutput:
    return Seen.Run == Reference.Run && Seen.Output != Reference.Output;
  case Expect::OtherStatus:
    return Seen.Run && Seen.Run->How == Ending::Exited &&
           Seen.Run != Reference.Run;
  case Expect::AbnormalEnd:
    return Seen.Run == C.Abnormal;
  }
  return false;
}

Evaluation builtin::evaluate(ArrayRef<Check> Checks, Executor Execute) {
  setenv("LC_ALL", "C", 1);
  setenv("LLVM_DISABLE_SYMBOLIZATION", "1", 1);
  Limit CoreDumps(RLIMIT_CORE, 0);
  Observation Reference, Seen;
  for (auto [Place, C] : enumerate(Checks)) {
    if (C.compares() && !Reference.Run) {
      Reference = observe(C.Reference, Execute);
      if (!Reference.Run || Reference.Run->How != Ending::Exited)
        return {Place, Reference};
    }
    Seen = observe(C.What, Execute);
    // The logs that stay are read for the place of the bug.
    if (C.Wants == Expect::Compiles)
      unlink((C.What.Name + ".log").c_str());
    if (!holds(C, Seen, Reference))
      return {Place, Seen};
  }
  return {std::nullopt, Seen};
}
