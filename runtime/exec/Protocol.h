//===- Protocol.h - What the reducer and a worker say -----------*- C++ -*-===//
//
// The reducer sends a TestSetup, then orders. The worker answers each order to
// run with one TestRun.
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
  TestLimits Limits;
  std::vector<std::string> Files;
};

template <typename IO> void fields(IO &Visit, Order &O) {
  Visit(O.Id, O.Cancel, O.Limits, O.Files);
}
template <typename IO> void fields(IO &Visit, TestSetup &S) {
  Visit(S.Command, S.Paths, S.Modes);
}
template <typename IO> void fields(IO &Visit, TestRun &R) {
  Visit(R.Id, R.How, R.Code, R.Seconds, R.CPUSeconds, R.Output);
}

} // namespace pma

#endif
