//===- JobArray.cpp - A batch as a job array of Slurm ---------------------===//

#include "driver/batch/Batch.h"

#include "driver/output/Console.h"
#include "driver/support/Files.h"
#include "runtime/recipe/Script.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Paths.h"
#include "runtime/support/Process.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include <csignal>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

static std::string slurmFile(const Config &C, StringRef Name) {
  return absolutePath(C.OutputFolder + "/slurm/" + Name.str());
}

/// Runs one of Slurm's commands, and returns what it prints. An interrupt ends
/// it only if it \p OnlyAsks, since little time is then left to cancel the
/// array.
static Expected<std::string> askSlurm(const Config &C, const Words &Command,
                                      bool OnlyAsks = false) {
  std::string Path = slurmFile(C, "answer");
  int FD = -1, Status = 0;
  if (std::error_code Failed = sys::fs::openFileForWrite(Path, FD))
    return failure("cannot write '" + Path + "'", Failed);
  pid_t Child = 0;
  int Reason = spawn(Command, -1, FD, STDERR_FILENO, Child);
  close(FD);
  if (Reason)
    return failure("--slurm needs " + Command.front(),
                   std::error_code(Reason, std::generic_category()));
  while (waitpid(Child, &Status, 0) < 0 && errno == EINTR)
    if (OnlyAsks)
      kill(Child, SIGKILL);
  if (Status)
    return failure(Command.front() + " has failed");
  return readFile(Path);
}

/// Returns the job's number, and `;CLUSTER` if it runs on another cluster.
static Expected<std::string> submitArray(const Config &C, const Words &Queue) {
  // What Slurm allows unless it is told otherwise.
  constexpr size_t MaxTasks = 1000;
  Words Task{sys::fs::getMainExecutable("pma-reduce", nullptr), "--batch-task"};
  append_range(Task, C.Arguments);
  std::string Script = formatv(
      "#!/bin/sh\n# {0}.\nexec {1} >{2}-$SLURM_ARRAY_TASK_ID.log 2>&1\n",
      GeneratedMark, quoteAll(Task), quote(slurmFile(C, "task")));
  if (Error Err = makeFolder(slurmFile(C, "")))
    return Err;
  // No name of a file holds a slash.
  if (Error Err = joinErrors(writeFile(slurmFile(C, "queue"), join(Queue, "/")),
                             writeFile(slurmFile(C, "task.sh"), Script, 0777)))
    return Err;
  Words Submit{"sbatch",
               "--parsable",
               "--job-name=pma-batch",
               "--output=/dev/null",
               formatv("--array=0-{0}", std::min(Queue.size(), MaxTasks) - 1),
               formatv("--cpus-per-task={0}", C.Jobs)};
  append_range(Submit, splitWords(C.SlurmOptions));
  Submit.push_back(slurmFile(C, "task.sh"));
  return askSlurm(C, Submit);
}

Error pma::runJobArray(const Config &C, const Words &Queue) {
  constexpr double LongestPause = 20;
  Expected<std::string> Answer = submitArray(C, Queue);
  if (!Answer)
    return Answer.takeError();
  auto [Job, Cluster] = StringRef(*Answer).trim().split(';');
  // Asked for by its number, a job that has long ended would be an error.
  // Without --all, those of hidden partitions are not listed.
  Words List{"squeue", "--noheader", "--me", "--all", "--format=%F"},
      Cancel{"scancel", Job.str()};
  if (!Cluster.empty())
    for (Words *Command : {&List, &Cancel})
      Command->insert(Command->begin() + 1, "--clusters=" + Cluster.str());
  Console().notice("waiting for Slurm's job " + Job);
  for (double Pause = 0.5; !interruptingSignal();
       Pause = std::min(LongestPause, 1.15 * Pause)) {
    waitForInput({}, Pause);
    if (interruptingSignal())
      break;
    Expected<std::string> Jobs = askSlurm(C, List, /*OnlyAsks=*/true);
    if (interruptingSignal())
      consumeError(Jobs.takeError());
    else if (!Jobs)
      Console().notice(toString(Jobs.takeError()) + "; asking again");
    else if (!is_contained(split(*Jobs, '\n'), Job))
      return Error::success();
  }
  return askSlurm(C, Cancel).takeError();
}

Expected<Words> pma::shareOfTask(const Config &C) {
  auto Read = [](const char *Name, size_t &Value) {
    const char *Text = getenv(Name);
    return Text && to_integer(Text, Value, 10);
  };
  size_t Task = 0, Tasks = 0;
  if (!Read("SLURM_ARRAY_TASK_ID", Task) ||
      !Read("SLURM_ARRAY_TASK_COUNT", Tasks) || !Tasks)
    return failure(
        "--batch-task works only in the job array of --batch --slurm");
  Expected<std::string> Queue = readFile(slurmFile(C, "queue"));
  if (!Queue)
    return Queue.takeError();
  Words Share;
  size_t Place = 0;
  for (StringRef Name : split(*Queue, '/'))
    if (Place++ % Tasks == Task)
      Share.push_back(Name.str());
  return Share;
}
