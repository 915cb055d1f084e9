//===- Specifiers.cpp - Words that a declaration can do without -----------===//

#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

static void removeKeywords(const Tokens &Toks, Span File,
                           const llvm::BitVector &Needed, UnitSink &Sink) {
  for (TokenIndex I = File.Begin; I < File.End; ++I) {
    if (Toks.inDirective(I) || Needed[I])
      continue;
    if (Toks[I] == "[" && Toks[I + 1] == "[")
      Sink.remove({I, Toks.skip(I)});
    else if (Toks.isAny(I,
                        {"__attribute__", "__declspec", "alignas", "_Alignas",
                         "noexcept", "explicit", "__launch_bounds__"}) ||
             (Toks.isAny(I, {"throw", "__asm__", "__asm", "asm"}) &&
              Toks[I - 1] == ")" && Toks[I + 1] == "("))
      Sink.remove({I, Toks[I + 1] == "(" ? Toks.skip(I + 1) : I + 1});
    else if (Toks.isAny(I, {"const",        "volatile",     "restrict",
                            "__restrict",   "__restrict__", "static",
                            "extern",       "register",     "inline",
                            "__inline",     "__inline__",   "constexpr",
                            "consteval",    "constinit",    "virtual",
                            "override",     "final",        "mutable",
                            "signed",       "thread_local", "_Noreturn",
                            "__extension__"}) ||
             Toks.isAny(I, {"__host__", "__device__", "__shared__",
                            "__constant__", "__forceinline__"}) ||
             (Toks.isAny(I, {"public", "protected", "private"}) &&
              Toks[I + 1] != ":") ||
             (Toks[I] == "int" &&
              Toks.isAny(I - 1, {"long", "short", "unsigned"})) ||
             (Toks[I] == "long" && Toks[I - 1] == "long") ||
             (Toks[I] == "void" && Toks[I - 1] == "(" && Toks[I + 1] == ")" &&
              Toks.isName(I - 2)))
      Sink.remove({I, I + 1});
    else if (Toks[I] == "=" && Toks.isAny(I + 1, {"default", "delete"}))
      Sink.remove({I, I + 2});
  }
}

static void removeConstraint(const Index &Ix, const Expr *Constraint,
                             UnitSink &Sink) {
  if (Span S = Ix.spanOf(Constraint); S && Ix.Toks[S.Begin - 1] == "requires")
    Sink.remove({S.Begin - 1, S.End});
}

static void simplifySignature(const Index &Ix, const FunctionDecl *F,
                              UnitSink &Sink) {
  removeConstraint(Ix, compat::constraintOf(F), Sink);
  if (FunctionTypeLoc Type = F->getFunctionTypeLoc()) {
    Span Result = Ix.spanOf(Type.getReturnLoc().getSourceRange());
    if (Result && Ix.Toks[Result.Begin - 1] == "->")
      Sink.remove({Result.Begin - 1, Result.End});
  }
  for (const ParmVarDecl *Parameter : F->parameters())
    if (Ix.referencesTo(Parameter).empty() &&
        (Ix.isCXX() || !F->doesThisDeclarationHaveABody()))
      Sink.add(Sink.rewrite().remove(Ix.nameOf(Parameter)));
}

static void simplifyHeader(const Index &Ix, const Decl *D, UnitSink &Sink) {
  const TemplateParameterList *Parameters = D->getDescribedTemplateParams();
  removeConstraint(Ix, Parameters->getRequiresClause(), Sink);
  Span Extent = extentOf(Ix, D);
  for (const NamedDecl *Parameter : *Parameters) {
    TokenIndex Name = Ix.nameOf(Parameter);
    bool Used = false;
    for (TokenIndex I = Name + 1; I < Extent.End; ++I)
      Used |= Ix.Toks[I] == Ix.Toks[Name];
    if (!Used)
      Sink.add(Sink.rewrite().remove(Name));
  }
}

/// As if every type satisfied \p Concept.
static void removeConcept(const Index &Ix, const ConceptDecl *Concept,
                          UnitSink &Sink) {
  Rewrite R = Sink.rewrite().remove(extentOf(Ix, Concept));
  for (const Reference &Use : Ix.referencesTo(Concept)) {
    Span Name = qualifiedName(Ix, Use.At);
    if (Ix.Toks[Name.Begin - 1] == "->")
      R.remove({Name.Begin - 1, Name.End});
    else if (Ix.Toks[Name.End] == "auto")
      R.remove(Name);
    else if (Ix.Toks.isAny(Name.Begin - 1, {"<", ","}) &&
             (Name.End == Use.At + 1 || Ix.Toks.isName(Name.End)))
      R.replace(Name, "class");
    else
      R.replace(Name, "true");
  }
  Sink.add(R);
}

void pma::findSpecifiers(const Index &Ix, UnitSink &Sink) {
  llvm::BitVector Needed = distinguishingTokens(Ix);
  for (Span File : Ix.files())
    removeKeywords(Ix.Toks, File, Needed, Sink);
  for (const Decl *D : Ix.Decls) {
    if (const auto *F = dyn_cast<FunctionDecl>(D))
      simplifySignature(Ix, F, Sink);
    if (D->getDescribedTemplateParams())
      simplifyHeader(Ix, D, Sink);
    if (const auto *Concept = dyn_cast<ConceptDecl>(D))
      removeConcept(Ix, Concept, Sink);
    if (const auto *Enum = dyn_cast<EnumDecl>(D))
      if (Span Type = Ix.spanOf(Enum->getIntegerTypeRange()))
        Sink.remove({Type.Begin - 1, Type.End});
  }
  for (TypeLoc T : Ix.Types)
    if (auto Reference = T.getAs<ReferenceTypeLoc>())
      if (Span Sigil = Ix.spanOf(Reference.getSigilLoc());
          Sigil && !Needed[Sigil.Begin])
        Sink.remove(Sigil);
}
