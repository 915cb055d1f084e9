//===- Effects.h - What a traced call leaves behind -------------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_CAPTURE_EFFECTS_H
#define PMA_CLANG_PLUGIN_CAPTURE_EFFECTS_H

#include "clang-plugin/capture/SetUp.h"
#include "runtime/capture/Protocol.h"

namespace pma {

/// Statements that print the result of \p Function, which is in the variable
/// `result`, and the memory that the call has written or read.
std::vector<Effect> effectsOf(const Trace &Call, const Objects &Used,
                              SetUp &Code, Declarations::Entry Function,
                              llvm::ArrayRef<const Index *> Files);

} // namespace pma

#endif
