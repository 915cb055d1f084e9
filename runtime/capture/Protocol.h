//===- Protocol.h - What a project's parser is asked ------------*- C++ -*-===//
//
// `pma-parser --outline` answers a CaptureRequest with the Definitions of its
// first file, and `pma-parser --capture` with a Capture.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_CAPTURE_PROTOCOL_H
#define PMA_RUNTIME_CAPTURE_PROTOCOL_H

#include "runtime/parser/Protocol.h"

namespace pma {

struct CaptureRequest {
  std::vector<SourceFile> Files;
  std::vector<std::string> Contents;
  /// The attribute that keeps the bad compiler from optimizing a function.
  std::string Unoptimized;
  /// The path of the trace. Its function is in the first file.
  std::string TracePath;
};

/// A function that a source defines.
struct Definition {
  std::string Name;
  /// Where it was written, by the line markers.
  std::string File;
  uint32_t FirstLine = 0, LastLine = 0;
  /// The places of the definitions that it names.
  std::vector<uint32_t> Callees;
  /// These edits keep it from being optimized. The first puts an attribute
  /// before it.
  std::vector<Edit> Deoptimizing;
  /// With these, a copy that is not optimized takes the calls after the chosen
  /// one; and with these, the chosen call is traced. There are none for a
  /// function that cannot be called by name, such as a constructor.
  std::vector<Edit> Switching, Tracing;
};

/// Something that the call leaves behind, and that a program can print.
struct Effect {
  /// The file in which the statement can stand.
  uint32_t File = 0;
  /// It prints one line.
  std::string Statement;
  /// That line in the traced run, or nothing if it is not known.
  std::string Traced;
};

/// The parts of a program that makes the traced call on its own.
struct Capture {
  /// Why there is none, or nothing.
  std::string Obstacle;
  /// For each file, its edits. One of them adds code at the end.
  std::vector<std::vector<Edit>> Edits;
  /// The statements of `main` up to the call, and those that end it.
  std::string Call, Ending;
  /// The likeliest to be wrong come first.
  std::vector<Effect> Effects;
};

template <typename IO> void fields(IO &Visit, CaptureRequest &R) {
  Visit(R.Files, R.Contents, R.Unoptimized, R.TracePath);
}
template <typename IO> void fields(IO &Visit, Definition &D) {
  Visit(D.Name, D.File, D.FirstLine, D.LastLine, D.Callees, D.Deoptimizing,
        D.Switching, D.Tracing);
}
template <typename IO> void fields(IO &Visit, Effect &E) {
  Visit(E.File, E.Statement, E.Traced);
}
template <typename IO> void fields(IO &Visit, Capture &C) {
  Visit(C.Obstacle, C.Edits, C.Call, C.Ending, C.Effects);
}

} // namespace pma

#endif
