#include "driver/test/Test.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/Program.h"

using namespace llvm;
using namespace pma;

Error Test::runOnSlurm(StringRef Options) {
  if (!sys::findProgramByName("srun"))
    return failure("--slurm needs srun, which is not on PATH");
  Launcher = {helperPath("pma-worker"),
              "--tie",
              "srun",
              "--quiet",
              "--nodes=1",
              "--ntasks=1",
              "--cpus-per-task=1",
              "--job-name=pma-worker"};
  // Inside a job, a step would otherwise take all of its processors.
  if (getenv("SLURM_JOB_ID"))
    Launcher.emplace_back("--exact");
  // It would take all the memory of a job with --mem too. This shares that.
  if (getenv("SLURM_JOB_ID") && getenv("SLURM_MEM_PER_NODE") &&
      !Options.contains("--mem"))
    Launcher.emplace_back("--mem=0");
  append_range(Launcher, splitWords(Options));
  return Error::success();
}

std::unique_ptr<Workers> Test::poolFor(TestSetup Setup, unsigned Jobs) const {
  Words Command = Launcher;
  Command.push_back(helperPath("pma-worker"));
  Setup.IsRemote = !Launcher.empty();
  return makeWorkerPool(std::move(Command), std::move(Setup), Jobs);
}
