//===- Selectors.cpp - Deletes a parameter of an Objective-C method -------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/MapVector.h"

using namespace clang;
using namespace pma;

/// Removes the part \p Place of `a:x b:y`, in a declaration or a message. The
/// method keeps its first name. \p Value is the parameter or argument.
template <typename Node>
static void removePart(const Index &Ix, const Node *N, unsigned Place,
                       SourceRange Value, Rewrite &R) {
  Span Part{Ix.tokenAt(N->getSelectorLoc(Place)), Ix.spanOf(Value).End};
  if (Place == 0) {
    ++Part.Begin;
    Part.End += N->getNumSelectorLocs() > 1 && Ix.Toks[Part.End] != ":";
  }
  R.remove(Part);
}

static void removeParameter(const Index &Ix,
                            ArrayRef<const ObjCMethodDecl *> Methods,
                            unsigned Place, UnitSink &Sink) {
  Rewrite R = Sink.rewrite();
  for (const ObjCMethodDecl *Method : Methods) {
    const ParmVarDecl *Parameter = Method->parameters()[Place];
    removePart(Ix, Method, Place, Parameter->getLocation(), R);
    if (!Ix.referencesTo(Parameter).empty())
      R.insertAfter(Ix.spanOf(Method->getBody()).Begin,
                    spell(Ix, Parameter->getType()) + " " +
                        Parameter->getName() + ";");
  }
  for (const ObjCMessageExpr *Message : Ix.all<ObjCMessageExpr>())
    if (Message->getSelector() == Methods.front()->getSelector() &&
        !Message->isImplicit())
      removePart(Ix, Message, Place, Message->getArg(Place)->getSourceRange(),
                 R);
  Sink.add(R);
}

void pma::findSelectors(const Index &Ix, UnitSink &Sink) {
  llvm::MapVector<Selector, std::vector<const ObjCMethodDecl *>> BySelector;
  for (const ObjCMethodDecl *Method : Ix.all<ObjCMethodDecl>())
    if (Method->param_size() == Method->getSelector().getNumArgs())
      BySelector[Method->getSelector()].push_back(Method);
  for (const auto &[Name, Methods] : BySelector)
    for (unsigned Place = 0; Place < Name.getNumArgs(); ++Place)
      removeParameter(Ix, Methods, Place, Sink);
}
