//===- FreeMethods.cpp - The pass `free-member` in Objective-C ------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// `[object name:a other:b]` to `name(a, b)`.
static void call(const Index &Ix, const ObjCMessageExpr *Message,
                 StringRef Name, Rewrite &R) {
  Span Whole = Ix.spanOf(Message);
  std::vector<StringRef> Arguments;
  for (const Expr *Argument : Message->arguments())
    Arguments.push_back(Ix.Toks.text(Ix.spanOf(Argument)));
  R.replace(Whole, Name + "(" + llvm::join(Arguments, ", ") + ")");
}

void pma::freeMethod(const Index &Ix, const ObjCMethodDecl *Method,
                     UnitSink &Sink) {
  Span Body = Ix.spanOf(Method->getBody()), Home = outermostAround(Ix, Method);
  StringRef Name = Method->getSelector().getNameForSlot(0);
  if (!Body || !Home || Name.empty() ||
      llvm::any_of(Ix.References, [&](const Reference &Use) {
        return Body.contains(Use.At) && (Use.Target == Method->getSelfDecl() ||
                                         isa<ObjCIvarDecl>(Use.Target));
      }))
    return;
  std::vector<std::string> Parameters;
  for (const ParmVarDecl *Parameter : Method->parameters())
    Parameters.push_back(Parameter->getType().getAsString() + " " +
                         Parameter->getName().str());
  Rewrite R = Sink.rewrite().remove(extentOf(Ix, Method));
  R.insertBefore(Home.Begin, Method->getReturnType().getAsString() + " " +
                                 Name + "(" + llvm::join(Parameters, ", ") +
                                 ") " + Ix.Toks.text(Body) + "\n");
  for (const ObjCMessageExpr *Message : Ix.all<ObjCMessageExpr>())
    if (Message->getSelector() == Method->getSelector() &&
        !Message->isImplicit())
      call(Ix, Message, Name, R);
  Sink.add(R);
}
