//===- ProjectBug.cpp - Reduces the case that a project yields ------------===//

#include "driver/bug/Pipeline.h"
#include "driver/project/Investigation.h"

using namespace llvm;
using namespace pma;

Error pma::reduceProject(const Config &C) {
  Expected<CapturedCase> Case = investigateProject(C);
  if (!Case)
    return Case.takeError();
  Config Plain = C;
  Plain.BuildCommand = Plain.CheckCommand = std::nullopt;
  Plain.Files = Case->Names;
  Plain.Good = quoteAll(Case->Good);
  Plain.Bad = quoteAll(Case->Bad);
  return reduceBug(Plain, Case->Origin).takeError();
}
