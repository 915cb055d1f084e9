//===- DirectCalls.cpp - Calls a functor as the library did ---------------===//
//
// A bug in a generic lambda or functor is reached through layers of templates,
// such as those of std::visit, and peeling them takes hundreds of steps. A call
// with the types that they ended at frees them all in one.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Arguments that pick \p Instance, in parentheses; or nothing.
static std::string argumentsFor(const Index &Ix, const FunctionDecl *Instance) {
  std::vector<std::string> Arguments;
  for (const ParmVarDecl *Parameter : Instance->parameters()) {
    QualType Type = Parameter->getType();
    std::string Name = spell(Ix, Type.getNonReferenceType());
    if (Name.empty() || StringRef(Name).ends_with("]") ||
        StringRef(Name).ends_with(")"))
      return "";
    Arguments.push_back(
        (Type->isRValueReferenceType() ? "(" + Name + " &&)" : "") + "*(" +
        Name + " *)0");
  }
  return "(" + llvm::join(Arguments, ", ") + ")";
}

static std::vector<std::string> callsOf(const Index &Ix, const Expr *Functor) {
  constexpr size_t MaxCalls = 2;
  std::vector<std::string> Calls;
  const CXXRecordDecl *Class = Functor->getType().isNull()
                                   ? nullptr
                                   : Functor->getType()->getAsCXXRecordDecl();
  if (!Class || !Class->hasDefinition())
    return Calls;
  for (const Decl *Member : Class->getDefinition()->decls())
    if (const auto *Template = dyn_cast<FunctionTemplateDecl>(Member);
        Template &&
        Template->getTemplatedDecl()->getOverloadedOperator() == OO_Call)
      for (const FunctionDecl *Instance : Template->specializations())
        if (std::string Call =
                Instance->isDefined() ? argumentsFor(Ix, Instance) : "";
            !Call.empty() && Calls.size() < MaxCalls)
          Calls.push_back(Call);
  return Calls;
}

/// Whether code outside \p Call calls the template of \p Callee.
static bool hasOtherCalls(const Index &Ix, const FunctionDecl *Callee,
                          Span Call) {
  return llvm::any_of(Ix.References, [&](const Reference &Use) {
    const auto *F = dyn_cast<FunctionDecl>(Use.Target);
    return F && !Call.contains(Use.At) &&
           F->getPrimaryTemplate() == Callee->getPrimaryTemplate();
  });
}

void pma::findDirectCalls(const Index &Ix, UnitSink &Sink) {
  for (const CallExpr *Call : Ix.all<CallExpr>()) {
    const FunctionDecl *Callee = Call->getDirectCallee();
    if (!Callee || !Callee->getPrimaryTemplate() ||
        isa<CXXOperatorCallExpr>(Call))
      continue;
    Span Whole = Ix.spanOf(Call);
    std::optional<bool> IsShared;
    for (const Expr *Argument : Call->arguments())
      for (const std::string &Arguments : callsOf(Ix, Argument)) {
        Span Functor = Ix.spanOf(Argument);
        Rewrite R = Sink.rewrite();
        R.replace({Functor.End, Whole.End}, Arguments)
            .remove({Whole.Begin, Functor.Begin});
        if (!IsShared)
          IsShared = hasOtherCalls(Ix, Callee, Whole);
        // The new call may be the longer one, which this makes up for.
        if (const FunctionDecl *Pattern =
                Callee->getTemplateInstantiationPattern();
            Pattern && !*IsShared)
          R.removeIfAny(extentOf(Ix, Pattern));
        if (Functor && Whole.contains(Functor))
          Sink.add(R);
      }
  }
}
