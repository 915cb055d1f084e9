#include "driver/batch/Batch.h"
#include "driver/bug/Pipeline.h"
#include "driver/output/Console.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Process.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SHA256.h"
#include <csignal>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

using Step = Error (*)(const Config &, BatchCase &);

/// The run that the user would have started for \p Case alone.
static Config configOf(const Config &Batch, const BatchCase &Case,
                       bool AsCrash) {
  Config C = Batch;
  C.What = AsCrash ? Config::Crash : Config::Miscompile;
  C.Start = now();
  C.Slurm = false;
  C.OutputFolder = Case.Output;
  C.ReportPath = Case.Output + "/figures.json";
  C.Good = Case.Good;
  C.Bad = Case.Bad;
  C.Files = !Case.Script.empty() ? Words{Case.Script}
            : AsCrash            ? splitWords(Case.Bad.value_or(""))
                                 : Words();
  if (Case.Script.empty())
    append_range(C.Files, Case.Sources);
  return C;
}

static void blame(BatchCase &Case, const std::string &Pass) {
  Case.State.GuiltyPass = Pass;
  Case.State.Signature = "wrong code from " + Case.Bad.value_or("") +
                         (Pass.empty() ? "" : ", in " + Pass);
}

static Error classify(const Config &Batch, BatchCase &Case) {
  Config C = configOf(Batch, Case, /*AsCrash=*/true);
  Bug Crash(C);
  Crash.Box.Deadline = C.lastDeadline();
  Error NoCrash = observeCrash(Crash);
  if (Crash.Box.HasStoppedRun)
    return joinErrors(failure("the time limit came while running the command"),
                      std::move(NoCrash));
  CaseState &State = Case.State;
  State.IsCrash = !NoCrash;
  if (!State.IsCrash &&
      (!Case.Good || !Case.Script.empty() || interruptingSignal()))
    return NoCrash;
  consumeError(std::move(NoCrash));
  if (const Check &Symptom = Crash.Symptom; !State.IsCrash)
    blame(Case,
          C.wants(Extra::GuiltyPass)
              ? guiltyPassOfOriginal(configOf(Batch, Case, /*AsCrash=*/false))
              : "");
  else
    State.Signature = sys::path::filename(Crash.Command.program()).str() +
                      (Symptom.Wants != Expect::Crashes || Symptom.Texts.empty()
                           ? " crashes"
                           : ": " + describeSignature(Symptom.Texts, ", "));
  State.Status = CaseState::Waiting;
  return Error::success();
}

static Error shrink(const Config &Batch, BatchCase &Case) {
  CaseState &State = Case.State;
  Config C = configOf(Batch, Case, State.IsCrash);
  Finding Result;
  if (Error Err = reduceBug(C).moveInto(Result))
    return Err;
  if (Result.Command.Sources.empty())
    return failure("interrupted");
  State.Extension = sys::path::extension(Result.Command.Sources.front());
  if (!State.IsCrash && !Result.Guilty.Name.empty())
    blame(Case, Result.Guilty.Name);
  if (Result.Fault.blame() == Judgement::Program) {
    State.GuiltyPass.clear();
    State.Signature = "probably no compiler bug";
  }
  State.Tokens = Tokens(Result.Files).count();
  State.ResultDigest =
      toHex(SHA256::hash(arrayRefFromStringRef(Result.Files.text())),
            /*LowerCase=*/true);
  State.Status = CaseState::Reduced;
  return Error::success();
}

static void markFailed(BatchCase &Case, const Twine &Why) {
  Case.State.Status = CaseState::Failed;
  Case.State.Message = Why.str();
}

/// Takes over the stored state. If that cannot be read, the case has failed.
static bool resume(BatchCase &Case) {
  Error Err = loadState(Case);
  if (!Err)
    return true;
  markFailed(Case, toString(std::move(Err)));
  return false;
}

[[noreturn]] static void runChild(const Config &C, BatchCase &Case, Step Work) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // The log holds the result.
  for_each(Case.Sources, keepAsPrivateAs);
  int Log = open((Case.Output + "/log.txt").c_str(),
                 O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  bool Entered = Log >= 0 && dup2(Log, STDOUT_FILENO) >= 0 &&
                 dup2(Log, STDERR_FILENO) >= 0 &&
                 chdir(Case.Folder.c_str()) == 0;
  Config Unattended = C;
  Unattended.UseKeys = false;
  if (Error Err = Entered ? Work(Unattended, Case)
                          : failure("cannot enter the case's folders",
                                    errnoAsErrorCode()))
    markFailed(Case, toString(std::move(Err)));
  outs().flush();
  _exit(interruptingSignal() || errorToBool(saveState(Case)));
}

/// Does \p Work in a process of its own, so that nothing in one case can stop
/// the others. After an interrupt the case is as it was.
static void attempt(const Config &C, BatchCase &Case, Step Work) {
  if (Error Err = makeFolder(Case.Output))
    return markFailed(Case, toString(std::move(Err)));
  outs().flush();
  pid_t Child = fork();
  if (Child == 0)
    runChild(C, Case, Work);
  int Status = -1;
  while (Child > 0 && waitpid(Child, &Status, WNOHANG) == 0) {
    if (interruptingSignal())
      kill(Child, SIGTERM);
    waitForInput({}, 0.02);
  }
  if (resume(Case) && Status && !interruptingSignal())
    markFailed(Case, "its process ended without a result; see " + Case.Output +
                         "/log.txt");
}

/// The smallest case of each signature, then the next smallest, and so on. A
/// case that has failed does not count.
static std::vector<BatchCase *> queueOf(const Config &C,
                                        MutableArrayRef<BatchCase> Cases) {
  std::vector<BatchCase *> Queue(pointer_iterator(Cases.begin()),
                                 pointer_iterator(Cases.end()));
  stable_sort(Queue, [](const BatchCase *A, const BatchCase *B) {
    return std::pair(A->State.Status != CaseState::Reduced, A->Bytes) <
           std::pair(B->State.Status != CaseState::Reduced, B->Bytes);
  });
  StringMap<size_t> Taken;
  std::vector<std::pair<size_t, BatchCase *>> Ranked;
  for (BatchCase *Case : Queue) {
    if (Case->State.Status == CaseState::Failed)
      continue;
    size_t Rank = Taken[Case->State.Signature]++;
    if (Case->State.Status == CaseState::Waiting && Rank < C.PerSignature)
      Ranked.emplace_back(Rank, Case);
  }
  stable_sort(Ranked, less_first());
  auto Second = make_second_range(Ranked);
  return {Second.begin(), Second.end()};
}

static void announce(const Config &C, const BatchCase &Case) {
  const CaseState &State = Case.State;
  if (!C.Quiet && State.Status >= CaseState::Reduced)
    Console().say(
        Case.Name + ": " +
        (State.Status == CaseState::Failed
             ? "failed: " + StringRef(State.Message).split('\n').first.str()
             : formatv("{0} tokens; {1}", State.Tokens, State.Signature)
                   .str()) +
        "\n");
}

static void classifyAll(const Config &C, MutableArrayRef<BatchCase> Cases) {
  for (BatchCase &Case : Cases) {
    // Neither a case nor a state that cannot be read is written over.
    if (Case.State.Status != CaseState::Failed && resume(Case) &&
        is_contained({CaseState::New, CaseState::Failed}, Case.State.Status) &&
        !interruptingSignal())
      attempt(C, Case, classify);
    if (Case.State.Status == CaseState::Failed)
      announce(C, Case);
  }
}

static Error reduceHere(const Config &C, OutputFolder &Folder,
                        MutableArrayRef<BatchCase> Cases) {
  while (!interruptingSignal()) {
    std::vector<BatchCase *> Queue = queueOf(C, Cases);
    if (Queue.empty())
      break;
    attempt(C, *Queue.front(), shrink);
    announce(C, *Queue.front());
    if (Error Err = writeIndex(Folder, Cases).takeError())
      return Err;
  }
  return Error::success();
}

static Error reduceOnSlurm(const Config &C, MutableArrayRef<BatchCase> Cases) {
  std::vector<BatchCase *> Queue = queueOf(C, Cases);
  if (Queue.empty() || interruptingSignal())
    return Error::success();
  Words Names;
  for (const BatchCase *Case : Queue)
    Names.push_back(Case->Name);
  if (Error Err = runJobArray(C, Names))
    return Err;
  for (BatchCase *Case : Queue) {
    resume(*Case);
    announce(C, *Case);
  }
  return Error::success();
}

static Error reduceShare(const Config &C) {
  Expected<Words> Share = shareOfTask(C);
  if (!Share)
    return Share.takeError();
  Expected<std::vector<BatchCase>> Cases = findCases(C, &*Share);
  if (!Cases)
    return Cases.takeError();
  for (BatchCase &Case : *Cases) {
    if (interruptingSignal())
      break;
    if (resume(Case) && Case.State.Status == CaseState::Waiting)
      attempt(C, Case, shrink);
    announce(C, Case);
  }
  return Error::success();
}

Error pma::reduceBatch(const Config &C) {
  if (sys::fs::equivalent(C.Files.front(), C.OutputFolder))
    return failure(
        "the results need a folder of their own; choose another with -o");
  if (C.IsBatchTask)
    return reduceShare(C);
  Expected<std::vector<BatchCase>> Cases = findCases(C);
  if (!Cases)
    return Cases.takeError();
  OutputFolder Folder(C.OutputFolder);
  if (Error Err = Folder.claim())
    return Err;
  classifyAll(C, *Cases);
  if (Error Err = writeIndex(Folder, *Cases).takeError())
    return Err;
  if (Error Err =
          C.Slurm ? reduceOnSlurm(C, *Cases) : reduceHere(C, Folder, *Cases))
    return Err;
  Expected<std::string> Summary = writeIndex(Folder, *Cases);
  if (!Summary)
    return Summary.takeError();
  Console().say(*Summary + "\nThe index is " + C.OutputFolder + "/index.md\n");
  return Error::success();
}
