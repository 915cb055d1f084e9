//===- Resume.cpp - Probes that tell the state at each statement ----------===//
//
// The first unit notes the variables, and each of the others stands for one
// statement. When that is first reached, the program prints the assignments
// that would bring the variables to their present values. The code that does so
// is in runtime/coverage/States.cpp.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using namespace pma;

using llvm::formatv;

/// Statements that print the numbers and pointers in which the objects `now`
/// and `old` differ at \p Path, which is of \p Type.
static std::string comparing(const Index &Ix, QualType Type,
                             const std::string &Path) {
  constexpr uint64_t MostElements = 64;
  std::string Code;
  if (Type.isConstQualified())
    return Code;
  if (const ConstantArrayType *Array = Ix.Ctx.getAsConstantArrayType(Type)) {
    for (uint64_t I = 0; I < Array->getSize().getLimitedValue(MostElements);
         ++I)
      Code +=
          comparing(Ix, Array->getElementType(), formatv("{0}[{1}]", Path, I));
  } else if (const RecordDecl *Record = Type->getAsRecordDecl()) {
    // The last member of a union that is assigned must cover all the others.
    for (const FieldDecl *Field : Record->fields())
      if (Field->getIdentifier() &&
          (!Record->isUnion() ||
           (Code.empty() && !Field->isBitField() &&
            Ix.Ctx.getTypeSize(Field->getType()) == Ix.Ctx.getTypeSize(Type))))
        Code += comparing(Ix, Field->getType(),
                          Path + "." + Field->getNameAsString());
  } else if (Type->isIntegerType() || Type->isRealFloatingType() ||
             Type->isObjectPointerType()) {
    Code = formatv("if ((*now){0} != (*old){0}) __pma_set_{1}(\"{0}\", "
                   "({2})(*now){0});\n",
                   Path,
                   Type->isPointerType()   ? "pointer"
                   : Type->isIntegerType() ? "integer"
                                           : "real",
                   Type->isPointerType()   ? "const char *"
                   : Type->isIntegerType() ? "long long"
                                           : "double");
  }
  return Code;
}

/// How the end of the file can name the type of the elements of \p V, which has
/// \p Rank subscripts; or nothing.
static std::string elementTypeOf(const Index &Ix, const VarDecl *V,
                                 size_t Rank) {
  QualType Type = Ix.Ctx.getBaseElementType(V->getType());
  const std::string Spelled = spell(Ix, Type);
  if (V->isFileVarDecl() && Spelled.empty())
    return std::string(Rank, '*') + V->getNameAsString();
  while (Type->isPointerType() || Type->isArrayType())
    Type = QualType(Type->getPointeeOrArrayElementType(), 0);
  const TagDecl *Tag = Type->getAsTagDecl();
  return Tag && Tag->getParentFunctionOrMethod() ? "" : Spelled;
}

namespace {

/// Writes the calls that tell the probes of a variable.
class Notes {
public:
  explicit Notes(const Index &Ix) : Ix(Ix) {}

  /// \p V is visible in \p Scope. With \p IsSkipped, a run that resumes will
  /// not have passed its initializer. One that is not constant may give another
  /// value there.
  std::string noting(const VarDecl *V, Span Scope, bool IsSkipped) {
    const QualType Element = Ix.Ctx.getBaseElementType(V->getType());
    std::string Sizes;
    for (QualType Type = V->getType();
         const ConstantArrayType *Array = Ix.Ctx.getAsConstantArrayType(Type);
         Type = Array->getElementType())
      Sizes += formatv("{0},", Array->getSize().getLimitedValue());
    const std::string Name = elementTypeOf(Ix, V, llvm::count(Sizes, ','));
    if (!V->getIdentifier() || V->getStorageClass() == SC_Register ||
        V->getType()->isIncompleteType() ||
        V->getType()->isVariablyModifiedType() || Name.empty())
      return "";
    Elements.insert({Name, Element});
    const size_t Comparer = Elements.find(Name) - Elements.begin();
    const char *Start = "SET";
    if (V->hasGlobalStorage())
      Start = V->isFileVarDecl() ? "GLOBAL" : "SET";
    else if (V->hasInit() && (IsSkipped || !V->getInit()->isConstantInitializer(
                                               Ix.Ctx, /*ForRef=*/false)))
      Start = "SKIPPED";
    else if (!V->hasInit() && !isa<ParmVarDecl>(V))
      Start = "UNSET";
    return formatv(
        "__pma_note({0}, \"{1}\", (void *)&{1}, sizeof {1}, \"{2}\", "
        "{3}, {4}, {5}, __PMA_{6}); ",
        Count++, V->getName(), Sizes, Comparer, Scope.Begin, Scope.End, Start);
  }

  /// What the end of the file must define for those calls.
  std::string definitions() const {
    std::string Code = formatv("\nstruct __pma_variable __pma_variables[{0}];\n"
                               "int __pma_variable_count = {0};\n"
                               "void __pma_compare(int type, void *a, void *b) "
                               "{{\n",
                               Count + 1);
    for (auto [Place, Type] : llvm::enumerate(Elements))
      Code +=
          formatv("if (type == {0}) {{ __typeof__({1}) *now = a, *old = b;\n"
                  "{2} }\n",
                  Place, Type.first, comparing(Ix, Type.second, ""));
    return Code + "}\n";
  }

private:
  const Index &Ix;
  llvm::MapVector<std::string, QualType, llvm::StringMap<unsigned>> Elements;
  size_t Count = 0;
};

} // namespace

void pma::findResume(const Index &Ix, UnitSink &Sink) {
  // To skip a part of a shorter function would not be worth the builds.
  constexpr double LeastShare = 0.05;
  if (Ix.isCXX())
    return;
  Notes Variables(Ix);
  Rewrite Noting = Sink.rewrite().replace(0, "@");
  std::vector<Rewrite> Points;
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    const Span Body =
        F->doesThisDeclarationHaveABody() ? Ix.spanOf(F->getBody()) : Span();
    if (Body.size() < LeastShare * Ix.Toks.size() || !Body)
      continue;
    std::string Entry = formatv("__pma_enter({0}); ", Body.Begin);
    for (const VarDecl *V : Ix.all<VarDecl>())
      if (V->isFileVarDecl() ? V->isFirstDecl() && V->hasDefinition() &&
                                   Ix.nameOf(V) < Body.Begin
                             : llvm::is_contained(F->parameters(), V))
        Entry += Variables.noting(V, Body, /*IsSkipped=*/false);
    Noting.insertAfter(Body.Begin, Entry);
    for (const CompoundStmt *Block : Ix.all<CompoundStmt>()) {
      const Span Whole = Ix.spanOf(Block);
      if (!Whole || !Body.contains(Whole) ||
          isa_and_nonnull<StmtExpr>(Ix.parentOf(Block)))
        continue;
      bool HasBegun = false;
      for (const Stmt *S : Block->body()) {
        const Span Extent = extentOf(Ix, S);
        if (const auto *Declarations = dyn_cast<DeclStmt>(S)) {
          std::string Calls;
          for (const Decl *D : Declarations->decls())
            if (const auto *V = dyn_cast<VarDecl>(D))
              Calls += Variables.noting(V, {Extent.End, Whole.End}, HasBegun);
          if (Extent)
            Noting.insertAfter(Extent.End - 1, Calls);
        } else if (Extent && !isa<SwitchCase>(S)) {
          HasBegun = true;
          Points.push_back(
              Sink.rewrite()
                  .replace(Extent, "@")
                  .insertBefore(Extent.Begin,
                                formatv(" __pma_here(@, {0}, {1}); ",
                                        Body.Begin, Extent.Begin)));
        }
      }
    }
  }
  if (Points.empty())
    return;
  Sink.add(Noting.insertAfter(Ix.Toks.size() - 1, Variables.definitions()));
  for (const Rewrite &Point : Points)
    Sink.add(Point);
}
