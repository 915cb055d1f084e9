//===- Carve.cpp - Calls one function on its own --------------------------===//
//
// The probes log the integers that go into each call, and its result. The
// driver compares the logs of two builds, and fills one call's inputs in.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/SetVector.h"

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
  return Type->isBuiltinType() && Type->isIntegerType() &&
         Ix.Ctx.getTypeSize(Type) <= 64;
}

/// Returns false if \p S uses `this` for more than to read integers.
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
                     return P->getIdentifier() && fitsProbe(Ix, valueTypeOf(P));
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
  for (auto [Place, V] : enumerate(In.Variables)) {
    std::string Value = " = " + inputMark(Place) + ";\n";
    if (!isa<ParmVarDecl, FieldDecl>(V)) {
      Settings += V->getQualifiedNameAsString() + Value;
      continue;
    }
    std::string Name = Fresh.next(), Type = spell(Ix, valueTypeOf(V)) + " ";
    Globals += Type + Name + Value;
    if (isa<ParmVarDecl>(V)) {
      Arguments.push_back(Name);
      Parameters.push_back(Type + V->getNameAsString());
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
         (IsWide ? R"("%lld\n", (long long))" : R"("%d\n", (int))") + Callee +
         "(" + llvm::join(Arguments, ", ") + "));\nreturn 0;\n}";
}

static void addProbes(const Index &Ix, const FunctionDecl *F, const Inputs &In,
                      Rewrite &R) {
  std::string Values;
  for (const ValueDecl *V : In.Variables)
    Values +=
        "(long long)" +
        (isa<VarDecl>(V) && !isa<ParmVarDecl>(V) ? V->getQualifiedNameAsString()
                                                 : V->getNameAsString()) +
        ", ";
  R.insertAfter(Ix.spanOf(F->getBody()).Begin,
                "long long __pma_inputs[] = {" + Values + "0};");
  std::string Cast = "(" + spell(Ix, F->getReturnType()) + ")";
  for (const ReturnStmt *Return : In.Returns)
    if (Span S = Ix.spanOf(Return->getRetValue()))
      R.insertBefore(S.Begin, Cast + "__pma_result(@, __pma_inputs, " +
                                  Twine(In.Variables.size()) + ", " + Cast +
                                  "(")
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
