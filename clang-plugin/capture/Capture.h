//===- Capture.h - Makes a program of one traced call -----------*- C++ -*-===//
//
//   trace -> Objects (what memory the call used, and its types)
//         -> Parts   (the numbers and pointers in each object)
//         -> SetUp   (code that gives those their values)
//         -> Effects (statements that print what the call has done)
//
// Nothing here has to be exact. The driver builds the program both ways, and
// keeps it only if the bug shows.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_CAPTURE_CAPTURE_H
#define PMA_CLANG_PLUGIN_CAPTURE_CAPTURE_H

#include "clang-plugin/index/Index.h"
#include "runtime/capture/Protocol.h"

namespace pma {

/// The functions whose bodies are written in the file of \p Ix.
std::vector<Definition> outlineOf(const Index &Ix, llvm::StringRef Unoptimized);

/// Each of \p Files is the index of one file of \p Request.
Capture captureCall(const CaptureRequest &Request,
                    llvm::ArrayRef<const Index *> Files);

/// Reads one request from the standard input, and answers it.
int serveCapture(bool WantsOutline);

} // namespace pma

#endif
