//===- Investigation.h - From a check to a case -----------------*- C++ -*-===//
//
//   record the good build -> compare the sides -> sanitizers -> guilty objects
//     -> guilty functions -> whose bug -> the call that goes wrong -> a program
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_PROJECT_INVESTIGATION_H
#define PMA_DRIVER_PROJECT_INVESTIGATION_H

#include "driver/project/CapturedCase.h"

namespace pma {

/// Investigates the project in the current folder, or goes on with that. The
/// names in the result are the paths of files in the output folder.
llvm::Expected<CapturedCase> investigateProject(const Config &C);

} // namespace pma

#endif
