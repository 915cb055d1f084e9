//===- Shortcuts.cpp - Skips the templates in between ---------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

// A bug is often in one instantiation, which a long chain of library templates
// leads to. These rewrites ask for it directly, and the chain dies.

static const FunctionDecl *callOperatorOf(const Expr *E) {
  const CXXRecordDecl *Class =
      E->getType().isNull() ? nullptr : E->getType()->getAsCXXRecordDecl();
  if (Class && Class->hasDefinition())
    for (const Decl *Member : Class->getDefinition()->decls())
      if (const FunctionDecl *F = Member->getAsFunction();
          F && F->getOverloadedOperator() == OO_Call)
        return F;
  return nullptr;
}

/// `apply(f, xs)` to `f(0)`.
static void callDirectly(const Index &Ix, const CallExpr *Call,
                         UnitSink &Sink) {
  for (const Expr *Argument : Call->arguments()) {
    const FunctionDecl *Operator = callOperatorOf(Argument);
    Span Functor = Ix.spanOf(Argument);
    if (!Operator || !Functor || isa<CXXOperatorCallExpr>(Call))
      continue;
    std::vector<std::string> Zeros;
    for (const ParmVarDecl *Parameter : Operator->parameters())
      Zeros.emplace_back(
          Parameter->getType().getNonReferenceType()->isRecordType() ? "{}"
                                                                     : "0");
    Sink.add(
        Sink.rewrite()
            .keepOnly(Ix.spanOf(Call), Functor)
            .insertAfter(Functor.End - 1, "(" + llvm::join(Zeros, ", ") + ")"));
  }
}

/// An expression that instantiates \p D, or nothing.
static std::string demandFor(const Index &Ix, const NamedDecl *D) {
  if (const auto *Class = dyn_cast<ClassTemplateSpecializationDecl>(D)) {
    std::string Type =
        Class->hasDefinition() ? spell(Ix, compat::typeOf(Ix.Ctx, Class)) : "";
    return Type.empty() ? "" : "sizeof(" + Type + ")";
  }
  const auto *F = dyn_cast<FunctionDecl>(D);
  return F ? addressOf(Ix, F) : "";
}

/// `f<typename T<X>::type>();` to `sizeof(T<X>);`.
static void demandTypes(const Index &Ix, UnitSink &Sink) {
  std::vector<Span> Types;
  for (TypeLoc T : Ix.Types)
    if (T.getAs<TemplateSpecializationTypeLoc>() || T.getAs<DecltypeTypeLoc>())
      if (Span Type = Ix.spanOf(T.getSourceRange()))
        Types.push_back(Type);
  llvm::sort(Types);
  for (const Stmt *S : Ix.Stmts) {
    if (!isa<Expr, DeclStmt, ReturnStmt>(S) || !isStatement(Ix, S))
      continue;
    Span Whole = extentOf(Ix, S);
    for (auto Type = llvm::lower_bound(Types, Span{Whole.Begin, 0});
         Type != Types.end() && Type->Begin < Whole.End; ++Type) {
      Substitution Packs;
      for (const Reference &Name : Ix.parametersIn(*Type))
        if (Name.Target->isParameterPack())
          Packs[Ix.Toks[Name.At]] =
              isa<TemplateTypeParmDecl>(Name.Target) ? "int" : "0";
      if (Whole.contains(*Type) && Type->size() + 4 < Whole.size())
        Sink.replace(Whole, "sizeof(" + substituted(Ix, *Type, Packs) + ");");
    }
  }
}

void pma::findShortcuts(const Index &Ix, UnitSink &Sink) {
  // With more of either, the pairs are too many to try.
  constexpr size_t MaxStatements = 2, MaxInstances = 16;
  for (const CallExpr *Call : Ix.all<CallExpr>())
    callDirectly(Ix, Call, Sink);
  demandTypes(Ix, Sink);

  std::vector<Span> Statements;
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    if (const auto *Body = dyn_cast_or_null<CompoundStmt>(F->getBody());
        Body && !F->isTemplated() && F->doesThisDeclarationHaveABody())
      for (const Stmt *S : Body->body())
        Statements.push_back(extentOf(Ix, S));
  if (Statements.size() > MaxStatements)
    return;
  std::vector<std::pair<std::string, const NamedDecl *>> Demands;
  for (const NamedDecl *Instance : Ix.Instances) {
    if (std::string Demand = demandFor(Ix, Instance); !Demand.empty())
      Demands.emplace_back(Demand, Instance);
    if (Demands.size() > MaxInstances)
      return;
  }
  for (Span S : Statements)
    for (const auto &[Demand, Instance] : Demands)
      if (llvm::none_of(Ix.referencesTo(Instance), [&](const Reference &Use) {
            return S.contains(Use.At);
          }))
        Sink.replace(S, Demand + ";");
}
