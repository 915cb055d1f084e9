//===- CarvedCaller.cpp - The program that makes only one call ------------===//

#include "clang-plugin/passes/probes/CallInputs.h"
#include "runtime/units/LoggedInputs.h"
#include "clang/AST/Attr.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using namespace pma;

constexpr const char *NotInlined = "__attribute__((noinline)) ";

static std::string markOf(QualType Number, size_t Place) {
  return (Number->isIntegerType() ? "" : RealPrefix.str()) + inputMark(Place);
}

/// ` = MARK` or `[] = {MARK, ...}`, for the inputs from \p First on.
static std::string initializerOf(const Index &Ix, const ValueDecl *V,
                                 size_t First) {
  const QualType Number = numberTypeOf(V);
  std::vector<std::string> Marks;
  for (size_t Place = First; Place < First + numbersIn(V); ++Place)
    Marks.push_back(markOf(Number, Place));
  if (Marks.size() == 1)
    return " = " + Marks.front();
  // In braces, C++ converts no constant that changes its value.
  if (Ix.isCXX() && Number->isUnsignedIntegerType())
    for (std::string &Mark : Marks)
      Mark.insert(0, "(" + spell(Ix, Number) + ")");
  return "[] = {" + llvm::join(Marks, ", ") + "}";
}

/// A statement that prints \p Value, which is of \p Type.
static std::string printOf(const Index &Ix, QualType Type,
                           const std::string &Value) {
  const bool IsWide =
      Ix.Ctx.getTypeSize(Type) > Ix.Ctx.getTypeSize(Ix.Ctx.IntTy);
  return std::string("__builtin_printf(") +
         (!Type->isIntegerType() ? R"("%a\n", )"
          : IsWide               ? R"("%lld\n", (long long))"
                                 : R"("%d\n", (int))") +
         Value + ");\n";
}

/// How code outside its class names the static member of \p Use, which may be a
/// private constant.
static std::string fromOutside(const Index &Ix, const DeclRefExpr *Use) {
  Expr::EvalResult Constant;
  return Use->getType()->isIntegerType() && Use->EvaluateAsInt(Constant, Ix.Ctx)
             ? toString(Constant.Val.getInt(), 10)
             : Use->getDecl()->getQualifiedNameAsString();
}

std::string pma::callerOf(const Index &Ix, const FunctionDecl *F,
                          const CallInputs &In) {
  FreshNames Fresh(Ix.Toks);
  const bool IsCopied = isa<CXXMethodDecl>(F);
  std::string Globals, Settings, SettingsOfCells, Prints;
  std::vector<std::string> Arguments, Parameters;
  Rewrite Body(Ix.Toks);
  size_t Place = 0;
  for (const ValueDecl *V : In.Variables) {
    const bool IsGlobal = !isa<ParmVarDecl, FieldDecl>(V);
    const std::string Name =
        IsGlobal ? V->getQualifiedNameAsString() : Fresh.next();
    const std::vector<Cell> State = stateOf(Ix, V);
    const bool IsAggregate = !State.empty() && !State.front().Path.empty();
    if (IsAggregate) {
      Globals += IsGlobal ? "" : spell(Ix, valueTypeOf(V), Name) + ";\n";
      for (const Cell &Part : State)
        SettingsOfCells +=
            Name + Part.Path + " = " + markOf(Part.Type, Place++) + ";\n";
    } else {
      const std::string Value = Name + initializerOf(Ix, V, Place) + ";\n";
      Place += numbersIn(V);
      if (IsGlobal)
        Settings += Value;
      else
        Globals += spell(Ix, numberTypeOf(V)) + " " + Value;
    }
    for (const Cell &Part : State)
      Prints += printOf(Ix, Part.Type, Name + Part.Path);
    for (size_t I = 0; isOutput(V) && I < ElementsPerPointer; ++I)
      Prints +=
          printOf(Ix, numberTypeOf(V), llvm::formatv("{0}[{1}]", Name, I));
    if (isa<ParmVarDecl>(V)) {
      Arguments.push_back(Name);
      Parameters.push_back(
          spell(Ix, IsAggregate ? V->getType() : valueTypeOf(V), V->getName()));
    }
    for (const MemberExpr *Use : In.Fields)
      if (Use->getMemberDecl() == V)
        Body.replace(Ix.spanOf(Use), Name);
  }
  for (const DeclRefExpr *Use : In.StaticMembers)
    Body.replace(Ix.spanOf(Use), fromOutside(Ix, Use));
  // In `main`, an optimizer would see these values, and work the call out.
  if (!SettingsOfCells.empty()) {
    const std::string Setter = Fresh.next();
    Globals += NotInlined + ("void " + Setter) + "(void) {\n" +
               SettingsOfCells + "}\n";
    Settings += Setter + "();\n";
  }
  std::string Callee = IsCopied ? Fresh.next() : F->getQualifiedNameAsString();
  if (IsCopied)
    Globals += (F->hasAttr<NoInlineAttr>() ? NotInlined : "") +
               spell(Ix, F->getReturnType()) + " " + Callee + "(" +
               llvm::join(Parameters, ", ") + ") " +
               Body.preview(Ix.spanOf(F->getBody())) + "\n";
  const std::string Call = Callee + "(" + llvm::join(Arguments, ", ") + ")";
  return Globals + "int main() {\n" + Settings +
         (F->getReturnType()->isVoidType()
              ? Call + ";\n" + Prints
              : printOf(Ix, F->getReturnType(), Call)) +
         "return 0;\n}";
}
