//===- Preprocess.h - One source, with its headers in it --------*- C++ -*-===//

#ifndef PMA_DRIVER_BUG_STEPS_PREPROCESS_H
#define PMA_DRIVER_BUG_STEPS_PREPROCESS_H

#include "driver/bug/Bug.h"

namespace pma {

/// Runs the preprocessor \p Way on \p Source. The run's output is the text,
/// with the marks around code that is to be kept; its log is what the
/// preprocessor said. It fails only if the text is too large to be input.
llvm::Expected<TestRun> preprocess(Bug &B, CompileCommand Way,
                                   const std::string &Source);

} // namespace pma

#endif
