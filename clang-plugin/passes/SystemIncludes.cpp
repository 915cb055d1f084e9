//===- SystemIncludes.cpp - Does without system headers -------------------===//

#include "clang-plugin/passes/Pass.h"
#include "runtime/lexical/Lexical.h"
#include "clang/Basic/SourceManager.h"
#include <map>

using namespace clang;
using namespace pma;

/// The token of the program's #include through which \p Loc was read.
static TokenIndex includerOf(const Index &Ix, SourceLocation Loc) {
  const SourceManager &SM = Ix.Ctx.getSourceManager();
  while (Loc.isValid() && Ix.tokenAt(Loc) == NoToken)
    Loc = SM.getIncludeLoc(SM.getFileID(SM.getFileLoc(Loc)));
  return Ix.tokenAt(Loc);
}

static void doWithout(const Index &Ix, const Reference &Use, Rewrite &R) {
  const Span Name = qualifiedName(Ix, Use.At);
  if (const auto *Alias = dyn_cast<TypedefNameDecl>(Use.Target))
    R.replace(Name, spell(Ix, Alias->getUnderlyingType()));
  else if (const auto *F = dyn_cast<FunctionDecl>(Use.Target);
           F && F->getBuiltinID())
    R.replace(Name, "__builtin_" + F->getName());
  else
    R.spoil();
}

static std::string prototypeOf(const Index &Ix, const FunctionDecl *F) {
  std::string Text = Ix.isCXX() && F->isExternC() ? "extern \"C\" " : "";
  llvm::raw_string_ostream OS(Text);
  if (const auto *Type =
          F->getType().getCanonicalType()->getAs<FunctionProtoType>()) {
    FunctionProtoType::ExtProtoInfo Plain;
    Plain.Variadic = Type->isVariadic();
    Ix.Ctx.getFunctionType(Type->getReturnType(), Type->getParamTypes(), Plain)
        .print(OS, Ix.Ctx.getPrintingPolicy(), F->getName());
  }
  return Text + ";\n";
}

void pma::findSystemIncludes(const Index &Ix, UnitSink &Sink) {
  std::map<TokenIndex, std::vector<const Reference *>> UsesByIncluder;
  for (const Reference &Use : Ix.References)
    if (Use.From == Reference::Written && Use.Target->getIdentifier() &&
        !isa<NamespaceDecl>(Use.Target) && !Use.Target->isImplicit() &&
        Ix.Toks[Use.At] == Use.Target->getName() &&
        Ix.tokenAt(Use.Target->getLocation()) == NoToken)
      UsesByIncluder[includerOf(Ix, Use.Target->getLocation())].push_back(&Use);
  for (Span Line : directivesOf(Ix.Toks)) {
    Rewrite R = Sink.rewrite().remove(Line);
    auto Uses = llvm::make_range(UsesByIncluder.lower_bound(Line.Begin),
                                 UsesByIncluder.lower_bound(Line.End));
    for (const auto &[Includer, List] : Uses)
      for (const Reference *Use : List)
        doWithout(Ix, *Use, R);
    if (!Uses.empty() ||
        Ix.Toks.isAny(Line.Begin + 1, {"include", "import", "include_next"}))
      Sink.add(R);
    if (Uses.empty())
      continue;
    // Not every library function has a builtin.
    Rewrite Declaring = Sink.rewrite();
    std::string Prototypes;
    for (const auto &[Includer, List] : Uses)
      for (const Reference *Use : List) {
        const auto *F = dyn_cast<FunctionDecl>(Use->Target);
        if (!F)
          doWithout(Ix, *Use, Declaring);
        else if (std::string Text = prototypeOf(Ix, F);
                 !StringRef(Prototypes).contains(Text))
          Prototypes += Text;
      }
    Sink.add(Declaring.replace(Line, Prototypes));
  }
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    if (!F->getBuiltinID() || F->isDefined() || Ix.referencesTo(F).empty())
      continue;
    Rewrite R = Sink.rewrite();
    removeEntity(Ix, F, R);
    for (const Reference &Use : Ix.referencesTo(F))
      doWithout(Ix, Use, R);
    Sink.add(R);
  }
}
