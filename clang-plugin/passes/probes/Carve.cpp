//===- Carve.cpp - Calls one function on its own --------------------------===//
//
// The probes log the numbers that go into each call, also behind pointers, and
// its result. The driver compares the logs of two builds, and fills one call's
// inputs in.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"
#include "runtime/units/LoggedInputs.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using namespace pma;

namespace {

/// What decides the result of a function, besides what its callees read.
struct Inputs {
  /// Its parameters first, and then the fields and globals that it names.
  llvm::SetVector<const ValueDecl *> Variables;
  std::vector<const ReturnStmt *> Returns;
  /// Where it names a field, as `x` or `this->x`.
  std::vector<const MemberExpr *> Fields;
};

} // namespace

static QualType valueTypeOf(const ValueDecl *D) {
  return D->getType().getNonReferenceType().getUnqualifiedType();
}

static bool fitsProbe(const Index &Ix, QualType Type) {
  return Type->isBuiltinType() &&
         (Type->isIntegerType() || Type->isRealFloatingType()) &&
         Ix.Ctx.getTypeSize(Type) <= 64 && !Type->isFloat16Type();
}

/// What \p V is, or if it is a pointer, what it points to.
static QualType numberTypeOf(const ValueDecl *V) {
  const QualType Type = valueTypeOf(V);
  return Type->isPointerType() ? Type->getPointeeType().getUnqualifiedType()
                               : Type;
}

static size_t numbersIn(const ValueDecl *V) {
  return valueTypeOf(V)->isPointerType() ? ElementsPerPointer : 1;
}

/// ` = MARK` or `[] = {MARK, ...}`, for the inputs from \p First on.
static std::string initializerOf(const Index &Ix, const ValueDecl *V,
                                 size_t First) {
  const QualType Number = numberTypeOf(V);
  std::vector<std::string> Marks;
  for (size_t Place = First; Place < First + numbersIn(V); ++Place)
    Marks.push_back((Number->isIntegerType() ? "" : RealPrefix.str()) +
                    inputMark(Place));
  if (Marks.size() == 1)
    return " = " + Marks.front();
  // In braces, C++ converts no constant that changes its value.
  if (Ix.isCXX() && Number->isUnsignedIntegerType())
    for (std::string &Mark : Marks)
      Mark.insert(0, "(" + spell(Ix, Number) + ")");
  return "[] = {" + llvm::join(Marks, ", ") + "}";
}

/// Returns false if \p S uses `this` for more than to read numbers.
static bool gather(const Index &Ix, const Stmt *S, Inputs &Found) {
  if (const auto *Member = dyn_cast<MemberExpr>(S);
      Member && isa<CXXThisExpr>(Member->getBase()->IgnoreParenImpCasts())) {
    Found.Fields.push_back(Member);
    Found.Variables.insert(Member->getMemberDecl());
    return fitsProbe(Ix, valueTypeOf(Member->getMemberDecl()));
  }
  if (const auto *Return = dyn_cast<ReturnStmt>(S))
    Found.Returns.push_back(Return);
  if (const auto *Name = dyn_cast<DeclRefExpr>(S))
    if (const auto *V = dyn_cast<VarDecl>(Name->getDecl());
        V && V->isFileVarDecl() && !V->getType().isConstQualified() &&
        fitsProbe(Ix, V->getType()))
      Found.Variables.insert(V);
  return !isa<CXXThisExpr, LambdaExpr>(S) &&
         llvm::all_of(S->children(), [&](const Stmt *Child) {
           return !Child || gather(Ix, Child, Found);
         });
}

static std::optional<Inputs> inputsOf(const Index &Ix, const FunctionDecl *F) {
  Inputs Found;
  Found.Variables.insert(F->param_begin(), F->param_end());
  if (F->doesThisDeclarationHaveABody() && !F->isMain() && !F->isConsteval() &&
      (!F->isConstexpr() || Ix.Ctx.getLangOpts().CPlusPlus14) &&
      !F->isTemplated() && !F->isVariadic() && !F->isInvalidDecl() &&
      !F->getParentFunctionOrMethod() && fitsProbe(Ix, F->getReturnType()) &&
      isa_and_nonnull<CompoundStmt>(F->getBody()) &&
      llvm::all_of(F->parameters(),
                   [&](const ParmVarDecl *P) {
                     return P->getIdentifier() &&
                            fitsProbe(Ix, numberTypeOf(P));
                   }) &&
      gather(Ix, F->getBody(), Found) && !Found.Returns.empty())
    return Found;
  return std::nullopt;
}

/// A `main` that calls \p F, with a mark in the place of each input. Those are
/// globals, which no optimizer takes for constants. A member function is copied
/// out of its class, so that no object has to be made.
static std::string callerOf(const Index &Ix, const FunctionDecl *F,
                            const Inputs &In) {
  FreshNames Fresh(Ix.Toks);
  bool IsCopied = isa<CXXMethodDecl>(F);
  std::string Globals, Settings;
  std::vector<std::string> Arguments, Parameters;
  Rewrite Body(Ix.Toks);
  size_t Place = 0;
  for (const ValueDecl *V : In.Variables) {
    const std::string Value = initializerOf(Ix, V, Place) + ";\n";
    Place += numbersIn(V);
    if (!isa<ParmVarDecl, FieldDecl>(V)) {
      Settings += V->getQualifiedNameAsString() + Value;
      continue;
    }
    const std::string Name = Fresh.next();
    Globals += spell(Ix, numberTypeOf(V)) + " " + Name + Value;
    if (isa<ParmVarDecl>(V)) {
      Arguments.push_back(Name);
      Parameters.push_back(spell(Ix, valueTypeOf(V), V->getName()));
    }
    for (const MemberExpr *Use : In.Fields)
      if (Use->getMemberDecl() == V)
        Body.replace(Ix.spanOf(Use), Name);
  }
  std::string Callee = IsCopied ? Fresh.next() : F->getQualifiedNameAsString();
  if (IsCopied)
    Globals += spell(Ix, F->getReturnType()) + " " + Callee + "(" +
               llvm::join(Parameters, ", ") + ") " +
               Body.preview(Ix.spanOf(F->getBody())) + "\n";
  bool IsWide =
      Ix.Ctx.getTypeSize(F->getReturnType()) > Ix.Ctx.getTypeSize(Ix.Ctx.IntTy);
  return Globals + "int main() {\n" + Settings + "__builtin_printf(" +
         (!F->getReturnType()->isIntegerType() ? R"("%a\n", )"
          : IsWide                             ? R"("%lld\n", (long long))"
                                               : R"("%d\n", (int))") +
         Callee + "(" + llvm::join(Arguments, ", ") + "));\nreturn 0;\n}";
}

static void addProbes(const Index &Ix, const FunctionDecl *F, const Inputs &In,
                      Rewrite &R) {
  std::string Integers, Copies;
  size_t Count = 0;
  for (const ValueDecl *V : In.Variables) {
    const std::string Name = isa<VarDecl>(V) && !isa<ParmVarDecl>(V)
                                 ? V->getQualifiedNameAsString()
                                 : V->getNameAsString();
    const bool IsPointer = numbersIn(V) > 1,
               IsReal = !numberTypeOf(V)->isIntegerType();
    const std::string Address = (IsPointer ? "" : "&") + Name;
    if (IsPointer || IsReal)
      Copies += llvm::formatv("__PMA_RECORD(__pma_copy(__pma_inputs + {0}, "
                              "{1}, {2}, sizeof *{1}, {3}));",
                              Count, Address, numbersIn(V), int(IsReal));
    for (size_t I = 0; I < numbersIn(V); ++I, ++Count)
      Integers += IsPointer || IsReal ? "0, " : "(long long)" + Name + ", ";
  }
  R.insertAfter(Ix.spanOf(F->getBody()).Begin,
                "long long __pma_inputs[] = {" + Integers + "0};" + Copies);
  const std::string Cast = "(" + spell(Ix, F->getReturnType()) + ")",
                    Probe = F->getReturnType()->isIntegerType()
                                ? "__pma_result"
                                : "__pma_real_result";
  for (const ReturnStmt *Return : In.Returns)
    if (Span S = Ix.spanOf(Return->getRetValue()))
      R.insertBefore(S.Begin, Cast + Probe + "(@, __pma_inputs, " +
                                  Twine(Count) + ", " + Cast + "(")
          .insertAfter(S.End - 1, "))");
}

void pma::findCarve(const Index &Ix, UnitSink &Sink) {
  auto Functions = Ix.all<FunctionDecl>();
  const auto *Main = llvm::find_if(Functions, [](const FunctionDecl *F) {
    return F->isMain() && F->doesThisDeclarationHaveABody();
  });
  Span Old = Main == Functions.end() ? Span() : extentOf(Ix, *Main), Rest;
  for (Span File : Ix.files())
    if (Old && File.contains(Old))
      Rest = {Old.End, File.End};
  if (!Old)
    return;
  for (const FunctionDecl *F : Functions)
    if (std::optional<Inputs> In = inputsOf(Ix, F)) {
      // The new `main` comes last, where all that it names is declared.
      Rewrite R = Sink.rewrite().replace({Old.Begin, Rest.End},
                                         (Rest ? Ix.Toks.text(Rest) : "") +
                                             "\n" + callerOf(Ix, F, *In));
      addProbes(Ix, F, *In, R);
      Sink.add(R);
    }
}
