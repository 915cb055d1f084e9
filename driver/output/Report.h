//===- Report.h - The summary, report and trace of a run --------*- C++ -*-===//
//
// The two file formats are described in docs/formats.md.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_OUTPUT_REPORT_H
#define PMA_DRIVER_OUTPUT_REPORT_H

#include "driver/input/Workspace.h"
#include "driver/output/Console.h"
#include "runtime/search/core/Session.h"

namespace pma {

struct Summary {
  /// "finished", or what ended the run early.
  llvm::StringRef Ending;
  uint32_t TokensBefore = 0, Tokens = 0;
  size_t BytesBefore = 0, Bytes = 0;
  double Seconds = 0;
  /// Of the reducer and its helpers, without the tests.
  double OwnCPUSeconds = 0;
  /// The peaks of the reducer and of the parser, added up.
  uint64_t PeakMemoryBytes = 0;
  Statistics Stats;
};

/// Prints the files, unless they are too long to read, and the summary.
void printEnding(Console &Out, const Config &C, const Workspace &W,
                 const Summary &S);
void writeReport(llvm::raw_ostream &OS, const Config &C, const Workspace &W,
                 const Summary &S);

void writeTraceHeader(llvm::raw_ostream &OS, const Config &C);
void writeTraceEntry(llvm::raw_ostream &OS, double Time, const Trial &T,
                     Verdict V, Basis B, double Seconds);
void writeTraceProgress(llvm::raw_ostream &OS, double Time, uint64_t Tests,
                        const Tokens &Best);

} // namespace pma

#endif
