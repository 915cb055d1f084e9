//===- LLVMReduce.h - Lets llvm-reduce go first on LLVM IR ------*- C++ -*-===//

#ifndef PMA_DRIVER_REDUCE_LLVMREDUCE_H
#define PMA_DRIVER_REDUCE_LLVMREDUCE_H

#include "runtime/search/core/Session.h"

namespace pma {

/// Runs llvm-reduce on each file of LLVM IR in the best program. Its candidates
/// are tested and kept by \p S, like any others. The llvm-reduce is that of a
/// tool which \p TestText names, if there is one.
void runLLVMReduce(Session &S, llvm::StringRef TestText,
                   llvm::function_ref<void(const llvm::Twine &)> Notice);

} // namespace pma

#endif
