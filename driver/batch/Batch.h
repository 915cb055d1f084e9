//===- Batch.h - Many cases, one index --------------------------*- C++ -*-===//
//
//   folder -> cases (Cases) -> signatures -> queue -> reductions (Batch, or
//   JobArray on Slurm) -> distinct bugs (Index)
//
// Each case has a folder below `cases/` of the output. All that is known of it
// is in the file `state.json` there, so any process can go on from any moment.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_BATCH_BATCH_H
#define PMA_DRIVER_BATCH_BATCH_H

#include "driver/options/Config.h"
#include "driver/output/OutputFolder.h"
#include "runtime/recipe/Shell.h"

namespace pma {

/// Described in docs/formats.md.
struct CaseState {
  enum Stage : uint8_t { New, Waiting, Reduced, Failed };
  Stage Status = New;
  /// Of the case's files and commands. When it changes, the case is new.
  std::string Digest;
  bool IsCrash = false;
  std::string Signature;
  /// Of wrong code, if it is known. The signature names it too.
  std::string GuiltyPass;
  /// Of the result.
  std::string ResultDigest, Extension;
  uint64_t Tokens = 0;
  /// Why it failed.
  std::string Message;
};

struct BatchCase {
  std::string Name;
  /// Where its commands run, and where its results go. Both are absolute.
  std::string Folder, Output;
  /// Either a crash reproducer, or sources with a bad command.
  std::string Script;
  Words Sources;
  std::optional<std::string> Good, Bad;
  uint64_t Bytes = 0;
  CaseState State;
};

/// The cases in \p C's folder, by name. One that cannot be read has failed.
/// With \p Only, no others are read.
llvm::Expected<std::vector<BatchCase>> findCases(const Config &C,
                                                 const Words *Only = nullptr);

/// Takes over the stored state, if that is of the same files and commands.
llvm::Error loadState(BatchCase &Case);
llvm::Error saveState(const BatchCase &Case);

/// Writes index.md, and returns its summary.
llvm::Expected<std::string> writeIndex(OutputFolder &Folder,
                                       llvm::ArrayRef<BatchCase> Cases);

/// Has Slurm run this command again as an array of tasks, which share the cases
/// called \p Queue, and waits for them. An interrupt cancels them.
llvm::Error runJobArray(const Config &C, const Words &Queue);
/// In a task of that array, the names of its cases.
llvm::Expected<Words> shareOfTask(const Config &C);

/// `--batch`.
llvm::Error reduceBatch(const Config &C);

} // namespace pma

#endif
