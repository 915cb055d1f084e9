//===- CrashCase.h - A failing compile, made self-contained -----*- C++ -*-===//

#ifndef PMA_DRIVER_BUILTIN_CRASHCASE_H
#define PMA_DRIVER_BUILTIN_CRASHCASE_H

#include "driver/builtin/Sandbox.h"
#include "driver/options/Config.h"
#include "runtime/recipe/CompileCommand.h"

namespace pma {

/// A crash, a hang or a message, and the compile that shows it.
class CrashCase {
public:
  CrashCase(const Config &C, CompileCommand Command);

  /// Runs the command where it stands to learn its symptom, and keeps the one
  /// source that shows it, if one does.
  llvm::Error observe();
  /// Preprocesses the sources into files called \p Names, which the command
  /// then refers to, and hastens it. \p Good, if given, must accept them, and
  /// gets the flags that it needs for that.
  llvm::Error isolate(const Words &Names, CompileCommand *Good = nullptr);
  void minimizeFlags();

  Check checkFor(const CompileCommand &Variant) const;
  /// The quickest check, given that invalid code is rejected anyway.
  Check checkForValidCode();
  /// The command as it is run, with what keeps the compiler from writing files.
  static Words quietly(CompileCommand Variant);

  CompileCommand Command;
  Signature Pieces;
  Program Files;
  Sandbox Box;
  /// What it took to show the bug, and for a good compiler to accept the code.
  double Seconds = 0, SecondsToAccept = 0;

private:
  bool adoptIfItShows(const CompileCommand &Variant);
  bool adoptQuickest(CompileCommand Bare, const CompileCommand *Good);
  llvm::Error learnSignature();
  /// Stops the compile as early as the symptom allows.
  void hasten();

  const Config &C;
};

} // namespace pma

#endif
