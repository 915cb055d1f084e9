//===- Rename.cpp - Short canonical names ---------------------------------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Whether the compiler or the linker knows \p D by its name.
static bool isSignificant(const NamedDecl *D) {
  if (const auto *F = dyn_cast<FunctionDecl>(D))
    return F->isMain() || F->getBuiltinID();
  return isa<NamespaceDecl>(D) && D->getName() == "std";
}

static bool isOfStandardLibrary(const NamedDecl *D) {
  for (const DeclContext *In = D->getDeclContext(); In; In = In->getParent())
    if (In->isStdNamespace())
      return true;
  return isReservedName(D->getName());
}

static void addDeclarations(const Index &Ix, KnownNames &Known) {
  // A text with so many names comes from an early stop, and may still hold much
  // of the standard library. Its names are no secret, and each of those that
  // the compiler knows would cost a bisection.
  constexpr size_t Many = 200;
  const bool SparesLibrary = Ix.all<NamedDecl>().size() > Many;
  for (const NamedDecl *D : Ix.all<NamedDecl>())
    if (Ix.nameOf(D) != NoToken)
      (isSignificant(D) || (SparesLibrary && isOfStandardLibrary(D))
           ? Known.Fixed
           : Known.Declared)
          .insert(D->getName());
  for (const ObjCMethodDecl *Method : Ix.all<ObjCMethodDecl>())
    for (unsigned I = 0; I < Method->getNumSelectorLocs(); ++I)
      (Method->getMethodFamily() == OMF_None ? Known.Declared : Known.Fixed)
          .insert(Method->getSelector().getNameForSlot(I));
  for (const LabelStmt *Label : Ix.all<LabelStmt>())
    Known.Declared.insert(Label->getName());
}

/// A macro is the program's if it defines it. Any other comes from a header or
/// a flag.
static void addMacros(const Index &Ix, KnownNames &Known) {
  const Tokens &Toks = Ix.Toks;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks[I] == "#" && Toks[I + 1] == "define" &&
        !isReservedName(Toks[I + 2]))
      Known.Declared.insert(Toks[I + 2]);
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks.isWord(I) && !Known.Declared.contains(Toks[I]) &&
        Ix.Ctx.Idents.get(Toks[I]).hadMacroDefinition())
      Known.Foreign.insert(I);
}

void pma::findRename(const Index &Ix, UnitSink &Sink) {
  KnownNames Known;
  addDeclarations(Ix, Known);
  addMacros(Ix, Known);
  // A reference also stands at a macro that expands to it, and at the operand
  // of an operator such as `[]`.
  for (const Reference &Use : Ix.References)
    if (const NamedDecl *D = Use.Target;
        D->getIdentifier() && D->getName() == Ix.Toks[Use.At] &&
        (Ix.tokenAt(D->getLocation()) == NoToken || isSignificant(D)))
      Known.Foreign.insert(Use.At);
  renameSpellings(Ix.Toks, Ix.files(), Known, Sink);
}
