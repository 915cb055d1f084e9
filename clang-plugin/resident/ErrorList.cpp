#include "clang-plugin/resident/ErrorList.h"
#include "clang-plugin/resident/dialect/Dialect.h"

using namespace pma;
using clang::DiagnosticsEngine;

static std::string textOf(const clang::Diagnostic &D) {
  constexpr size_t MaxBytes = 500;
  llvm::SmallString<256> Text;
  D.FormatDiagnostic(Text);
  return Text.substr(0, MaxBytes).str();
}

bool ErrorQuota::isFilledBy(uint32_t Kind) {
  auto Found = llvm::lower_bound(Known, Kind);
  if (Found != Known.end() && *Found == Kind) {
    Known.erase(Found);
    return false;
  }
  if (Enough == 0)
    return false;
  return --Enough == 0;
}

uint32_t ErrorList::placeOf(const clang::Diagnostic &D) const {
  if (D.getLocation().isInvalid() || !D.hasSourceManager())
    return NoOffset;
  auto [File, Offset] =
      D.getSourceManager().getDecomposedExpansionLoc(D.getLocation());
  std::optional<uint32_t> Base = Locate(File);
  return Base ? *Base + Offset : NoOffset;
}

void ErrorList::HandleDiagnostic(DiagnosticsEngine::Level Level,
                                 const clang::Diagnostic &D) {
  constexpr unsigned MaxNotes = 24;
  if (Level >= DiagnosticsEngine::Error && !IsFull &&
      !llvm::StringRef(textOf(D)).contains(EmulationMark)) {
    Errors.push_back({D.getID(), /*IsError=*/true, placeOf(D), textOf(D)});
    NotesWanted = MaxNotes;
    IsFull = Quota.isFilledBy(D.getID());
    if (IsFull)
      Stop();
  } else if (Level != DiagnosticsEngine::Note) {
    NotesWanted = 0;
  } else if (NotesWanted) {
    --NotesWanted;
    if (uint32_t Place = placeOf(D); Place != NoOffset)
      Errors.back().NotePlaces.push_back(Place);
    Errors.back().Notes += textOf(D) + "\n";
  }
}
