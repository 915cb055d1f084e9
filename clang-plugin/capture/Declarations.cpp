#include "clang-plugin/capture/Declarations.h"
#include "clang-plugin/passes/Pass.h"
#include "clang/AST/Mangle.h"

using namespace clang;
using namespace pma;

std::string KnownType::spelling() const {
  return spell(*Ix, Type.getCanonicalType().getUnqualifiedType());
}

std::string pma::nameOf(const Index &Ix, const ValueDecl *D) {
  // The program's own `main` makes way for ours.
  if (const auto *F = dyn_cast<FunctionDecl>(D); F && F->isMain())
    return "original_main";
  PrintingPolicy Policy = Ix.Ctx.getPrintingPolicy();
  Policy.SuppressUnwrittenScope = true;
  std::string Name;
  llvm::raw_string_ostream OS(Name);
  D->getNameForDiagnostic(OS, Policy, /*Qualified=*/true);
  // A template's arguments are then left to deduction.
  return StringRef(Name).contains("(lambda") ||
                 StringRef(Name).contains("(anonymous")
             ? D->getNameAsString()
             : Name;
}

Declarations::Declarations(ArrayRef<const Index *> Files) {
  for (const Index *Ix : Files) {
    addSymbols(*Ix);
    addRecords(*Ix);
    addCasts(*Ix);
  }
}

static bool isDefined(const ValueDecl *D) {
  const auto *Variable = dyn_cast<VarDecl>(D);
  return Variable ? Variable->hasDefinition() != VarDecl::DeclarationOnly
                  : D->hasBody();
}

void Declarations::addSymbols(const Index &Ix) {
  ASTNameGenerator Mangler(Ix.Ctx);
  llvm::DenseSet<const Decl *> Seen;
  auto Add = [&](const Decl *Any) {
    const auto *D = dyn_cast_or_null<ValueDecl>(Any);
    const auto *Variable = dyn_cast_or_null<VarDecl>(D);
    if (!D || !Seen.insert(D->getCanonicalDecl()).second || D->isTemplated() ||
        D->isInvalidDecl() ||
        !(Variable ? Variable->isFileVarDecl() && D->getIdentifier()
                   : isa<FunctionDecl>(D) &&
                         !isa<CXXConstructorDecl, CXXDestructorDecl,
                              CXXDeductionGuideDecl>(D)))
      return;
    D = cast<ValueDecl>(D->getMostRecentDecl());
    Entry &Known = BySymbol[Mangler.getName(D)];
    if (!Known.Declaration || (!isDefined(Known.Declaration) && isDefined(D)))
      Known = {&Ix, D};
  };
  llvm::for_each(Ix.Decls, Add);
  llvm::for_each(Ix.Instances, Add);
  for (const Reference &R : Ix.References)
    Add(R.Target);
}

void Declarations::addRecords(const Index &Ix) {
  const std::unique_ptr<MangleContext> Mangler(Ix.Ctx.createMangleContext());
  // To spell a type may make others, so the list is copied.
  for (const Type *Each : llvm::to_vector(Ix.Ctx.getTypes())) {
    const KnownType Known{&Ix, QualType(Each, 0)};
    if (!isa<RecordType>(Each) || !Known.size())
      continue;
    Records.try_emplace(Known.spelling(), Known);
    if (const CXXRecordDecl *Class = Each->getAsCXXRecordDecl();
        Class && Class->isDynamicClass()) {
      // The symbol of a class's name differs from its table's in one letter.
      std::string Name;
      llvm::raw_string_ostream OS(Name);
      Mangler->mangleCXXRTTIName(Known.Type, OS);
      ByTable.try_emplace("_ZTV" + Name.substr(StringRef("_ZTS").size()),
                          Known);
    }
  }
  Records.erase("");
}

void Declarations::addCasts(const Index &Ix) {
  for (const Reference &R : Ix.References) {
    const auto *Named = dyn_cast<ValueDecl>(R.Target);
    if (!R.E || !Named || !R.E->getType()->isVoidPointerType())
      continue;
    for (const Stmt *Around = Ix.wrapperOf(R.E);
         isa_and_nonnull<CastExpr, ParenExpr>(Around);
         Around = Ix.wrapperOf(Around))
      if (const QualType To = cast<Expr>(Around)->getType()->getPointeeType();
          !To.isNull() && sizeOf(Ix, To) &&
          (!Casts.contains(Named) || sizeOf(Ix, To) > sizeOf(Ix, Casts[Named])))
        Casts[Named] = To;
  }
}

std::optional<KnownType> Declarations::classWithTable(StringRef Name) const {
  auto Found = ByTable.find(Name);
  return Found == ByTable.end() ? std::nullopt : std::optional(Found->second);
}

KnownType Declarations::pointeeOf(const Part &Pointer,
                                  uint64_t BlockSize) const {
  KnownType Pointee{Pointer.Ix, Pointer.Type->getPointeeType()};
  if (Pointee.Type->isVoidType() && Casts.contains(Pointer.Declaration))
    Pointee.Type = Casts.lookup(Pointer.Declaration);
  // Another file may know a struct that is opaque here.
  if (!Pointee.size())
    Pointee = Records.lookup(Pointee.spelling());
  if (!Pointee.Ix || Pointee.spelling().empty())
    return {Pointer.Ix, Pointer.Ix->Ctx.UnsignedCharTy};
  Pointee.Type = Pointee.Type.getCanonicalType().getUnqualifiedType();
  // The nodes of a container point to each other by their base class.
  const CXXRecordDecl *Base = Pointee.Type->getAsCXXRecordDecl();
  if (Base && BlockSize > Pointee.size())
    for (const KnownType &Other : llvm::make_second_range(Records))
      if (const CXXRecordDecl *Class = Other.Type->getAsCXXRecordDecl();
          Other.Ix == Pointee.Ix && Other.size() == BlockSize &&
          Class->isDerivedFrom(Base))
        return Other;
  return Pointee;
}
