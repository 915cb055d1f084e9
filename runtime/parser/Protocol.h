//===- Protocol.h - What the reducer and pma-parser say ---------*- C++ -*-===//

#ifndef PMA_RUNTIME_PARSER_PROTOCOL_H
#define PMA_RUNTIME_PARSER_PROTOCOL_H

#include "runtime/parser/FrontEnd.h"
#include "runtime/support/Wire.h"

namespace pma {

/// The parser has a header at this path, which stands in for CUDA's.
constexpr llvm::StringRef CUDAHeaderPath = "/pma/cuda.h";

/// After this long, Clang is taken to hang on a text of \p Bytes.
inline uint32_t secondsToParse(size_t Bytes) {
  constexpr size_t LeastSeconds = 5, BytesPerSecond = 200000;
  return uint32_t(LeastSeconds + Bytes / BytesPerSecond);
}

struct ParseRequest {
  std::vector<SourceFile> Files;
  std::vector<std::string> Contents;
  /// Bytes to hide from Clang.
  std::vector<Span> Masks;
  /// With no passes, only the errors are wanted.
  PassSet Passes;
  uint32_t Seconds = 0;
  /// Unless it is 0, the parse ends at this many errors beyond the sorted kinds
  /// Known. There are no units then.
  uint32_t EnoughErrors = 0;
  std::vector<uint32_t> Known;
};

struct ParseReply {
  /// False if Clang crashed, hung, or refused the flags.
  bool Parsed = false;
  /// The byte at which Clang was when it crashed or hung, if known.
  uint32_t CrashOffset = NoOffset;
  /// The pass that was running then, if it was past parsing.
  std::optional<Pass> CrashedPass;
  /// The sorted kinds of the errors reported.
  std::vector<uint32_t> Errors;
  UnitList Units;
  uint64_t PeakMemory = 0;
  /// The errors themselves, in the order in which they were reported.
  std::vector<Diagnostic> Diagnostics;
};

template <typename IO> void fields(IO &Visit, SourceFile &F) {
  Visit(F.Path, F.Flags);
}
template <typename IO> void fields(IO &Visit, ParseRequest &R) {
  Visit(R.Files, R.Contents, R.Masks, R.Passes, R.Seconds, R.EnoughErrors,
        R.Known);
}
template <typename IO> void fields(IO &Visit, ParseReply &R) {
  Visit(R.CrashOffset, R.CrashedPass, R.Parsed, R.Errors, R.Units, R.PeakMemory,
        R.Diagnostics);
}
template <typename IO> void fields(IO &Visit, Edit &E) {
  Visit(E.Range, E.Text, E.IsExact);
}
template <typename IO> void fields(IO &Visit, Unit &U) {
  Visit(U.Kind, U.Root, U.Parent, U.Weight, U.Edits, U.Needs, U.Uses,
        U.IsHazardous, U.Value);
}

} // namespace pma

#endif
