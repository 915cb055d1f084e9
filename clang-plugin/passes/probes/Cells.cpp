#include "clang-plugin/passes/probes/Cells.h"

using namespace clang;
using namespace pma;

bool pma::fitsProbe(const Index &Ix, QualType Type) {
  return Type->isBuiltinType() &&
         (Type->isIntegerType() || Type->isRealFloatingType()) &&
         Ix.Ctx.getTypeSize(Type) <= 64 && !Type->isFloat16Type();
}

static bool addCells(const Index &Ix, const Cell &Part,
                     std::vector<Cell> &All) {
  constexpr size_t MostCells = 256;
  if (const ConstantArrayType *Array =
          Ix.Ctx.getAsConstantArrayType(Part.Type)) {
    const uint64_t Size = Array->getSize().getLimitedValue();
    for (uint64_t I = 0; I < Size && Size <= MostCells; ++I)
      if (!addCells(Ix,
                    {Part.Path + "[" + std::to_string(I) + "]",
                     Array->getElementType()},
                    All))
        return false;
    return Size <= MostCells;
  }
  if (const RecordDecl *Record = Part.Type->getAsRecordDecl()) {
    const auto *Class = dyn_cast<CXXRecordDecl>(Record);
    if (!Record->isCompleteDefinition() || Record->isUnion() ||
        (Class && (!Class->isAggregate() || Class->getNumBases())))
      return false;
    return llvm::all_of(Record->fields(), [&](const FieldDecl *Field) {
      return Field->getIdentifier() &&
             addCells(
                 Ix,
                 {Part.Path + "." + Field->getNameAsString(), Field->getType()},
                 All);
    });
  }
  All.push_back({Part.Path, Part.Type.getUnqualifiedType()});
  return fitsProbe(Ix, Part.Type) && !Part.Type.isConstQualified() &&
         All.size() <= MostCells;
}

std::vector<Cell> pma::cellsOf(const Index &Ix, QualType Type) {
  std::vector<Cell> All;
  return addCells(Ix, {"", Type}, All) ? All : std::vector<Cell>();
}
