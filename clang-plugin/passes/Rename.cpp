//===- Rename.cpp - Short canonical names ---------------------------------===//

#include "clang-plugin/passes/Pass.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringSet.h"

using namespace clang;
using namespace pma;

/// Whether the compiler or the linker knows \p D by its name.
static bool isSignificant(const NamedDecl *D) {
  if (const auto *F = dyn_cast<FunctionDecl>(D))
    return F->isMain() || F->getBuiltinID();
  return isa<NamespaceDecl>(D) && D->getName() == "std";
}

// Each spelling is renamed as a whole, which also reaches dependent names and
// code that Clang could not parse, and cannot change what any name means.
void pma::findRename(const Index &Ix, UnitSink &Sink) {
  llvm::StringSet<> Declared, Fixed;
  for (const NamedDecl *D : Ix.all<NamedDecl>())
    if (Ix.nameOf(D) != NoToken)
      (isSignificant(D) ? Fixed : Declared).insert(D->getName());
  for (const ObjCMethodDecl *Method : Ix.all<ObjCMethodDecl>())
    for (unsigned I = 0; I < Method->getNumSelectorLocs(); ++I)
      (Method->getMethodFamily() == OMF_None ? Declared : Fixed)
          .insert(Method->getSelector().getNameForSlot(I));
  for (const LabelStmt *Label : Ix.all<LabelStmt>())
    Declared.insert(Label->getName());
  for (const Reference &Use : Ix.References)
    if (Ix.tokenAt(Use.Target->getLocation()) == NoToken)
      Fixed.insert(Ix.Toks[Use.At]);

  llvm::MapVector<StringRef, std::vector<TokenIndex>> Places;
  for (TokenIndex I = 0; I < Ix.Toks.size(); ++I)
    if (StringRef Name = Ix.Toks[I];
        Name.size() > 1 && Declared.contains(Name) && !Fixed.contains(Name))
      Places[Name].push_back(I);
  FreshNames Fresh(Ix.Toks);
  for (const auto &[Name, Occurrences] : Places) {
    std::string Short = Fresh.next();
    Rewrite R = Sink.rewrite();
    for (TokenIndex I : Occurrences)
      R.replace(I, Short);
    Sink.add(R);
  }
}
