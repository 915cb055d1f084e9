#include "runtime/search/core/TestTimes.h"
#include "runtime/search/core/Tuning.h"

using namespace llvm;
using namespace pma;

void TestTimes::learn(const TestRun &Run, double Seconds) {
  Mean += (Total > 0 ? tuning::LatestWeight : 1) * (Seconds - Mean);
  Total += Seconds;
  if (!Run.passed()) {
    bool WasBusy = Run.CPUSeconds > tuning::BusyShare * Run.Seconds;
    double Change = Run.How != TestRun::TimedOut ? 1 / tuning::RaiseIfStarved
                    : WasBusy                    ? tuning::RaiseIfBusy
                                                 : tuning::RaiseIfStarved;
    Leniency = std::max(1.0, Leniency * Change);
    return;
  }
  // Few tests take longer than one that passes, so this tells at once that a
  // slice has made them all quicker.
  Mean = std::min(Mean, Seconds);
  Leniency = 1;
  SlowestPass = std::max(SlowestPass, Seconds);
  SlowestProgram = std::max(SlowestProgram, Run.ProgramSeconds);
  Passes.push_back(Seconds);
  Programs.push_back(Run.ProgramSeconds);
  if (Passes.size() > tuning::PassesRemembered) {
    Passes.pop_front();
    Programs.pop_front();
  }
}

double TestTimes::limit(bool RunsProgram) const {
  assert(hasSeenPass());
  return Leniency *
         (tuning::CutOffFactor * *max_element(Passes) +
          (RunsProgram ? tuning::CutOffSlackIfRun : tuning::CutOffSlack));
}

double TestTimes::programLimit() const {
  return Leniency * (tuning::ProgramFactor * *max_element(Programs) +
                     tuning::ProgramSlack);
}

double TestTimes::hangOfTool() const {
  return std::max(tuning::HangFactor * SlowestPass, tuning::LeastHangOfTool);
}

double TestTimes::hangOfProgram() const {
  return std::max(tuning::HangFactor * SlowestProgram,
                  tuning::LeastHangOfProgram);
}
