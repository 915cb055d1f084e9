//===- Sources.h - A project's sources, as texts to edit --------*- C++ -*-===//

#ifndef PMA_DRIVER_PROJECT_SOURCES_H
#define PMA_DRIVER_PROJECT_SOURCES_H

#include "driver/project/Project.h"
#include "runtime/capture/Protocol.h"

namespace pma {

/// What one compile reads, but for system headers.
struct Source {
  Call Compile;
  /// Its macros and headers are expanded, and it has line markers.
  std::string Text;
  std::vector<Definition> Functions;

  llvm::StringRef extension() const { return Compile.isCXX() ? ".cpp" : ".c"; }
  std::string edited(llvm::ArrayRef<Edit> Edits) const;
};

/// Preprocesses \p Compile with the bad compiler. The functions are still
/// missing.
Source readSource(Project &P, const Call &Compile);
/// Adds them, unless our parser cannot read the text.
void findFunctions(Project &P, Source &S);
/// Asks our parser for a program that makes the call of the trace at \p Path.
Capture captureFrom(Project &P, llvm::ArrayRef<Source> Sources,
                    const std::string &Path);

/// The attribute that keeps the bad compiler from optimizing a function.
llvm::StringRef unoptimizedAttribute(const Project &P);
/// The treatment in which \p By compiles \p S with \p Edits.
Treatment treatmentWith(Project &P, const Source &S, llvm::ArrayRef<Edit> Edits,
                        const Toolchain &By);

} // namespace pma

#endif
