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

void pma::findDirectCalls(const Index &Ix, UnitSink &Sink) {
  for (const CallExpr *Call : Ix.all<CallExpr>()) {
    const FunctionDecl *Callee = Call->getDirectCallee();
    if (!Callee || !Callee->getPrimaryTemplate() ||
        isa<CXXOperatorCallExpr>(Call))
      continue;
    Span Whole = Ix.spanOf(Call);
    auto CallsItToo = [&](const Reference &Use) {
      return isa<FunctionDecl>(Use.Target) && !Whole.contains(Use.At) &&
             cast<FunctionDecl>(Use.Target)->getPrimaryTemplate() ==
                 Callee->getPrimaryTemplate();
    };
    for (const Expr *Argument : Call->arguments())
      for (const std::string &Arguments : callsOf(Ix, Argument)) {
        Span Functor = Ix.spanOf(Argument);
        Rewrite R = Sink.rewrite();
        R.replace({Functor.End, Whole.End}, Arguments)
            .remove({Whole.Begin, Functor.Begin});
        // The new call may be the longer one, which this makes up for.
        if (const FunctionDecl *Pattern =
                Callee->getTemplateInstantiationPattern();
            Pattern && llvm::none_of(Ix.References, CallsItToo))
          R.removeIfAny(extentOf(Ix, Pattern));
        if (Functor && Whole.contains(Functor))
          Sink.add(R);
      }
  }
}
