//===- DeducedTypes.cpp - A function's type in place of `auto` ------------===//
//
// A body from which the type is deduced cannot go on its own, and in libraries
// it keeps much alive.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"
#include "clang/AST/ASTLambda.h"

using namespace clang;
using namespace pma;

/// `auto f() -> T` to `T f()`.
static void moveToFront(const Index &Ix, const FunctionDecl *F,
                        UnitSink &Sink) {
  FunctionTypeLoc Written = F->getFunctionTypeLoc();
  Span Type =
      Written ? Ix.spanOf(Written.getReturnLoc().getSourceRange()) : Span();
  Type.Begin -= Type && Ix.Toks[Type.Begin - 1] == "const";
  auto IsNamedInType = [&](const ParmVarDecl *Parameter) {
    return llvm::any_of(Ix.referencesTo(Parameter), [&](const Reference &Use) {
      return Type.contains(Use.At);
    });
  };
  TokenIndex Auto = Ix.Toks.find(
      {Ix.tokenAt(F->getInnerLocStart()), Ix.tokenAt(F->getLocation())},
      "auto");
  if (Type && Auto != NoToken && Ix.Toks[Type.Begin - 1] == "->" &&
      llvm::none_of(F->parameters(), IsNamedInType))
    Sink.add(Sink.rewrite()
                 .replace(Auto, Ix.Toks.text(Type))
                 .remove({Type.Begin - 1, Type.End}));
}

/// `auto f() { return 1; }` to `int f();`.
static void declareWith(const Index &Ix, const FunctionDecl *F, QualType Result,
                        UnitSink &Sink) {
  Span Auto = Ix.spanOf(F->getReturnTypeSourceRange());
  // The range of `decltype(auto)` may end at its first token.
  if (Ix.Toks[Auto.Begin] == "decltype")
    Auto.End = Ix.Toks.skip(Auto.Begin + 1);
  std::string Type =
      Result.isNull() || Result->isUndeducedType() ? "" : spell(Ix, Result);
  if (!Type.empty() && F->isFirstDecl() && isDeclaredAt(Ix, Result, Auto.Begin))
    Sink.add(Sink.rewrite()
                 .replace(Ix.spanOf(F->getBody()), ";")
                 .replace(Auto, Type));
}

void pma::findDeducedTypes(const Index &Ix, UnitSink &Sink) {
  // By template; null where its instances differ.
  llvm::DenseMap<const Decl *, QualType> Results;
  for (const NamedDecl *Instance : Ix.Instances)
    if (const auto *F = dyn_cast<FunctionDecl>(Instance);
        F && F->doesThisDeclarationHaveABody()) {
      QualType Result = F->getReturnType().getCanonicalType();
      QualType &Known =
          Results.try_emplace(Ix.patternOf(F), Result).first->second;
      if (Known != Result)
        Known = {};
    }
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    const auto *Prototype = F->getType()->getAs<FunctionProtoType>();
    if (!Prototype || isLambdaCallOperator(F) || isa<CXXDeductionGuideDecl>(F))
      continue;
    if (Prototype->hasTrailingReturn())
      moveToFront(Ix, F, Sink);
    else if (F->doesThisDeclarationHaveABody() &&
             F->getDeclaredReturnType()->getContainedAutoType())
      declareWith(Ix, F,
                  F->isTemplated() ? Results.lookup(F) : F->getReturnType(),
                  Sink);
  }
}
