//===- CapturedCase.h - A stand-alone program from a project ----*- C++ -*-===//

#ifndef PMA_DRIVER_PROJECT_CAPTUREDCASE_H
#define PMA_DRIVER_PROJECT_CAPTUREDCASE_H

#include "driver/project/GuiltyCode.h"

namespace pma {

/// Sources that two compilers build into programs that differ.
struct CapturedCase {
  /// Their names, and their texts.
  Words Names, Texts;
  /// The commands, without sources.
  Words Good, Bad;
  /// Where in the project it comes from.
  std::string Origin;
};

template <typename IO> void fields(IO &Visit, CapturedCase &C) {
  Visit(C.Names, C.Texts, C.Good, C.Bad, C.Origin);
}

/// Makes a program of a call in which the guilty functions go wrong.
llvm::Expected<CapturedCase> captureCase(Project &P, const GuiltyCode &Guilty);

} // namespace pma

#endif
