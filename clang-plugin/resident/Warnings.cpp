#include "clang-plugin/resident/Warnings.h"

using namespace clang;
using namespace pma;

void pma::dropUnknownWarnings(DiagnosticOptions &Options) {
  DiagnosticIDs Known;
  llvm::erase_if(Options.Warnings, [&](StringRef Flag) {
    SmallVector<diag::kind> Group;
    return Flag.consume_front("error=") &&
           Known.getDiagnosticsInGroup(diag::Flavor::WarningOrError, Flag,
                                       Group);
  });
}

void WarningSilencer::silence(DiagnosticsEngine &Engine) {
  if (!Warnings) {
    DiagnosticIDs::getAllDiagnostics(diag::Flavor::WarningOrError,
                                     Warnings.emplace());
    llvm::erase_if(*Warnings, [&](diag::kind Kind) {
      return Engine.getDiagnosticLevel(Kind, {}) != DiagnosticsEngine::Warning;
    });
  }
  for (diag::kind Kind : *Warnings)
    Engine.setSeverity(Kind, diag::Severity::Ignored, {});
}
