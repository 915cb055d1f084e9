#include "clang-plugin/capture/Parts.h"
#include "clang-plugin/passes/Pass.h"
#include "clang/AST/RecordLayout.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using namespace pma;

uint64_t pma::sizeOf(const Index &Ix, QualType Type) {
  if (Type->isReferenceType())
    Type = Ix.Ctx.VoidPtrTy;
  const RecordDecl *Record =
      Type->getBaseElementTypeUnsafe()->getAsRecordDecl();
  if (Type->isIncompleteType() || Type->isFunctionType() ||
      Type->isDependentType() || !Type->isConstantSizeType() ||
      (Record && Record->isInvalidDecl()))
    return 0;
  return Ix.Ctx.getTypeSizeInChars(Type).getQuantity();
}

static bool isOpenArray(const Index &Ix, const FieldDecl *Field) {
  const ConstantArrayType *Array =
      Ix.Ctx.getAsConstantArrayType(Field->getType());
  return !Field->getParent()->isUnion() &&
         std::next(RecordDecl::field_iterator(
             DeclContext::decl_iterator(const_cast<FieldDecl *>(Field)))) ==
             Field->getParent()->field_end() &&
         (Field->getType()->isIncompleteArrayType() ||
          (Array && Array->getSize().ule(1)));
}

bool pma::hasOpenEnd(const Index &Ix, QualType Type) {
  const RecordDecl *Record = Type->getAsRecordDecl();
  return Record && llvm::any_of(Record->fields(), [&](const FieldDecl *Field) {
           return isOpenArray(Ix, Field);
         });
}

/// A container may keep its `T` in an array of as many bytes. Null unless
/// \p Field is such an array.
static QualType storedTypeOf(const Index &Ix, const FieldDecl *Field) {
  const auto *Class =
      dyn_cast<ClassTemplateSpecializationDecl>(Field->getParent());
  const ConstantArrayType *Array =
      Ix.Ctx.getAsConstantArrayType(Field->getType());
  if (!Class || !Array || !Array->getElementType()->isCharType() ||
      !Class->getTemplateArgs().size() ||
      Class->getTemplateArgs()[0].getKind() != TemplateArgument::Type)
    return {};
  const QualType Stored = Class->getTemplateArgs()[0].getAsType();
  return sizeOf(Ix, Stored) == sizeOf(Ix, Field->getType()) &&
                 !spell(Ix, Stored).empty()
             ? Stored
             : QualType();
}

static Part fieldOf(const Part &Whole, const FieldDecl *Field) {
  const Index &Ix = *Whole.Ix;
  const uint64_t Bit = Ix.Ctx.getFieldOffset(Field);
  Part P{&Ix,
         Field->getType().withCVRQualifiers(Whole.Type.getCVRQualifiers()),
         {Whole.Bytes.Start + Bit / CHAR_BIT, sizeOf(Ix, Field->getType())},
         Whole.Path,
         Field};
  // The members of a struct without a name are named as those of its parent.
  if (Field->getIdentifier())
    P.Path += "." + Field->getNameAsString();
  if (const QualType Stored = storedTypeOf(Ix, Field); !Stored.isNull()) {
    P.Type = Stored;
    P.Path =
        "(*(" + spell(Ix, Ix.Ctx.getPointerType(Stored)) + ")" + P.Path + ")";
  } else if (Field->isBitField()) {
    P.Shift = Bit % CHAR_BIT;
    P.Width =
        Field->getBitWidth()->EvaluateKnownConstInt(Ix.Ctx).getZExtValue();
    P.Bytes.Size = llvm::divideCeil(P.Shift + P.Width, CHAR_BIT);
  } else if (isOpenArray(Ix, Field) &&
             Whole.Bytes.Size > sizeOf(Ix, Whole.Type)) {
    P.Bytes.Size = Whole.Bytes.end() - P.Bytes.Start;
  }
  return P;
}

static Part baseOf(const Part &Whole, const CXXBaseSpecifier &Base) {
  const Index &Ix = *Whole.Ix;
  const CXXRecordDecl *Class = Whole.Type->getAsCXXRecordDecl(),
                      *Parent = Base.getType()->getAsCXXRecordDecl();
  const ASTRecordLayout &Layout = Ix.Ctx.getASTRecordLayout(Class);
  const CharUnits Offset = Base.isVirtual() ? Layout.getVBaseClassOffset(Parent)
                                            : Layout.getBaseClassOffset(Parent);
  const bool NeedsCast =
      Class->getNumBases() > 1 ||
      llvm::any_of(Parent->fields(), [&](const FieldDecl *Field) {
        return Field->getIdentifier() &&
               !Class->lookup(Field->getDeclName()).empty();
      });
  return {
      .Ix = &Ix,
      .Type = Base.getType().withCVRQualifiers(Whole.Type.getCVRQualifiers()),
      .Bytes = {Whole.Bytes.Start + Offset.getQuantity(),
                sizeOf(Ix, Base.getType())},
      .Path = NeedsCast
                  ? "((" + spell(Ix, Base.getType()) + " &)" + Whole.Path + ")"
                  : Whole.Path,
      .IsBase = true};
}

static std::vector<Part> membersOf(const Part &Whole) {
  std::vector<Part> Members;
  const RecordDecl *Record = Whole.Type->getAsRecordDecl();
  if (!Record || !sizeOf(*Whole.Ix, Whole.Type))
    return Members;
  if (const auto *Class = dyn_cast<CXXRecordDecl>(Record)) {
    const ASTContext &Ctx = Whole.Ix->Ctx;
    if (Class->isDynamicClass() &&
        !Ctx.getASTRecordLayout(Class).getPrimaryBase())
      Members.push_back(
          {.Ix = Whole.Ix,
           .Type = Ctx.VoidPtrTy,
           .Bytes = {Whole.Bytes.Start, sizeOf(*Whole.Ix, Ctx.VoidPtrTy)},
           .Path = Whole.Path,
           .IsVirtualTable = true});
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (!Base.isVirtual())
        Members.push_back(baseOf(Whole, Base));
    for (const CXXBaseSpecifier &Base : Class->vbases())
      if (!Whole.IsBase)
        Members.push_back(baseOf(Whole, Base));
  }
  for (const FieldDecl *Field : Record->fields())
    if (!Field->isUnnamedBitField())
      Members.push_back(fieldOf(Whole, Field));
  return Members;
}

/// Null unless \p Whole is an array, a vector or a complex number.
static QualType elementTypeOf(const Part &Whole) {
  if (const ArrayType *Array = Whole.Ix->Ctx.getAsArrayType(Whole.Type))
    return Array->getElementType();
  if (const auto *Vector = Whole.Type->getAs<VectorType>())
    return Vector->getElementType();
  const auto *Complex = Whole.Type->getAs<ComplexType>();
  return Complex ? Complex->getElementType() : QualType();
}

static Part elementOf(const Part &Whole, uint64_t Place) {
  const QualType Type = elementTypeOf(Whole);
  const uint64_t Size = sizeOf(*Whole.Ix, Type);
  return {Whole.Ix,
          Type,
          {Whole.Bytes.Start + Place * Size, Size},
          Whole.Type->isAnyComplexType()
              ? (Place ? "__imag__ " : "__real__ ") + Whole.Path
              : Whole.Path + "[" + std::to_string(Place) + "]",
          Whole.Declaration};
}

/// From -1 to 3: how well what \p Pointer points to suits its type.
static int64_t fitOf(const Part &Pointer, const Snapshot &Memory) {
  const uint64_t Address = Memory.number(Pointer.Bytes),
                 Size = sizeOf(*Pointer.Ix, Pointer.Type->getPointeeType());
  if (!Memory.mappingAt(Address).Size)
    return -1;
  const HeapBlock *Block = Memory.blockAt(Address);
  if (!Block || Block->Start != Address || Size > Block->Size)
    return 1;
  return Size == Block->Size ? 3 : Size > 1 ? 2 : 1;
}

/// The member of a union that explains most of \p Wanted, and has least else.
static const Part &likeliestOf(ArrayRef<Part> Members, const Regions &Wanted,
                               const Snapshot &Memory) {
  auto Merit = [&](const Part &Member) {
    int64_t Explained = 0, Bytes = 0, Fit = 0, Cells = 0;
    forEachCell(Member, Wanted, Memory, [&](const Part &Cell) {
      for (Region Used : Wanted.within(Cell.Bytes))
        Explained += int64_t(Used.Size);
      Bytes += int64_t(Cell.Bytes.Size);
      Fit += Cell.isPointer() ? fitOf(Cell, Memory) : 0;
      ++Cells;
    });
    return std::tuple(Explained, -Bytes, Fit, -Cells);
  };
  return *llvm::max_element(Members, [&](const Part &A, const Part &B) {
    return Merit(A) < Merit(B);
  });
}

/// \p IsOfUsedClass says that \p Whole is a member of a library's class, of
/// which some part is wanted.
static void visitCells(const Part &Whole, bool IsOfUsedClass,
                       const Regions &Wanted, const Snapshot &Memory,
                       PartVisitor Visit) {
  const CXXRecordDecl *Class = Whole.Type->getAsCXXRecordDecl();
  const bool IsOfLibrary = Class && Whole.Ix->nameOf(Class) == NoToken,
             IsUsed = Wanted.overlaps(Whole.Bytes) ||
                      (IsOfUsedClass && (IsOfLibrary || Whole.isCell()));
  if (!IsUsed && !Whole.IsVirtualTable &&
      !(Class && Class->hasDefinition() && Class->isDynamicClass()))
    return;
  if (const auto *Atomic = Whole.Type->getAs<AtomicType>()) {
    Part Value = Whole;
    Value.Type = Atomic->getValueType();
    return visitCells(Value, IsOfUsedClass, Wanted, Memory, Visit);
  }
  if (Whole.isCell())
    return Visit(Whole);
  if (const QualType Element = elementTypeOf(Whole); !Element.isNull()) {
    const uint64_t Size = sizeOf(*Whole.Ix, Element);
    uint64_t Next = 0;
    for (Region Used :
         Size ? Wanted.within(Whole.Bytes) : std::vector<Region>())
      for (Next = std::max(Next, (Used.Start - Whole.Bytes.Start) / Size);
           Whole.Bytes.Start + Next * Size < Used.end(); ++Next)
        forEachCell(elementOf(Whole, Next), Wanted, Memory, Visit);
    return;
  }
  const std::vector<Part> Members = membersOf(Whole);
  if (Whole.Type->isUnionType() && !Members.empty())
    return forEachCell(likeliestOf(Members, Wanted, Memory), Wanted, Memory,
                       Visit);
  for (const Part &Member : Members)
    visitCells(Member, IsUsed && IsOfLibrary, Wanted, Memory, Visit);
}

void pma::forEachCell(const Part &Whole, const Regions &Wanted,
                      const Snapshot &Memory, PartVisitor Visit) {
  visitCells(Whole, /*IsOfUsedClass=*/false, Wanted, Memory, Visit);
}

std::optional<Part> pma::partAt(const Part &Whole, uint64_t Address,
                                StringRef Type) {
  if (Address == Whole.Bytes.Start && !Whole.Width && !Whole.IsVirtualTable &&
      spell(*Whole.Ix, Whole.Type.getCanonicalType().getUnqualifiedType()) ==
          Type)
    return Whole;
  if (Whole.Type->isArrayType()) {
    const uint64_t Size = sizeOf(*Whole.Ix, elementTypeOf(Whole));
    return Size ? partAt(elementOf(Whole, (Address - Whole.Bytes.Start) / Size),
                         Address, Type)
                : std::nullopt;
  }
  const std::vector<Part> Members = membersOf(Whole);
  // A pointer may also stand just past the end of an array.
  for (bool IsPastEnd : {false, true})
    for (const Part &Member : Members)
      if (IsPastEnd
              ? Member.Type->isArrayType() && Member.Bytes.end() == Address
              : Member.Bytes.contains(Address))
        if (std::optional<Part> Found = partAt(Member, Address, Type))
          return Found;
  return std::nullopt;
}
