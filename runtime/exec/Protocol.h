//===- Protocol.h - What the reducer and a worker say -----------*- C++ -*-===//
//
// The reducer sends a TestSetup, then orders. The worker answers each order to
// run with one TestRun. A remote one first sends an empty TestRun, to say that
// it is there.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_EXEC_PROTOCOL_H
#define PMA_RUNTIME_EXEC_PROTOCOL_H

#include "runtime/exec/Workers.h"
#include "runtime/support/Wire.h"

namespace pma {

struct Order {
  TestId Id = 0;
  bool Cancel = false;
  TestRequest Request;
  std::vector<std::string> Files;
};

template <typename IO> void fields(IO &Visit, Subcommand &S) {
  Visit(S.Command, S.ResidentAt);
}
template <typename IO> void fields(IO &Visit, Shortcuts &S) {
  Visit(S.Steps, S.Precompiled, S.StopAt);
}
template <typename IO> void fields(IO &Visit, Build &B) {
  Visit(B.Command, B.Name, B.Seconds, B.RunSeconds, B.ReservesMemory,
        B.Symbolizes, B.Launcher, B.Quick, B.May.IsUnconfined, B.May.Writable,
        B.MostSeconds, B.MostBytes);
}
template <typename IO> void fields(IO &Visit, Check &C) {
  Visit(C.Wants, C.What, C.Texts, C.Reference, C.Abnormal, C.Forbidden,
        C.RefusesErrors, C.AllowedErrors, C.MostErrors, C.Ratio);
}
template <typename IO> void fields(IO &Visit, Observation &O) {
  Visit(O.Compile, O.Run, O.Log, O.Output, O.RunSeconds, O.Spent);
}

template <typename IO> void fields(IO &Visit, TestRequest &R) {
  Visit(R.Seconds, R.OutputBytes, R.Argument, R.WantsDiagnostics,
        R.WantsProfile, R.ProgramSeconds, R.Checks, R.BusySeconds, R.Memory,
        R.KeepsCompilers, R.SkipsGuards);
}
template <typename IO> void fields(IO &Visit, Order &O) {
  Visit(O.Id, O.Cancel, O.Request, O.Files);
}
template <typename IO> void fields(IO &Visit, TestSetup &S) {
  Visit(S.Command, S.Paths, S.Modes, S.KeepFolders, S.SharedFolder, S.IsRemote);
}
template <typename IO> void fields(IO &Visit, TestRun &R) {
  Visit(R.Id, R.How, R.Code, R.Seconds, R.CPUSeconds, R.Output, R.Diagnostics,
        R.Linked, R.Profile, R.ProgramSeconds, R.Compiled, R.FailedCheck,
        R.Seen, R.LacksResident, R.UsedPrecompiled, R.SkippedGuard,
        R.PeakBytes);
}

} // namespace pma

#endif
