//===- Outline.cpp - The functions of a source, and edits to them ---------===//

#include "clang-plugin/capture/Capture.h"
#include "clang-plugin/passes/Pass.h"
#include "clang/AST/ASTLambda.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using namespace pma;

// An assembler name makes these the same in C and C++, and in any namespace.
constexpr StringRef TracerInterface =
    "extern int __pma_is_late(void) __asm__(\"__pma_is_late\");"
    "extern int __pma_enter(void *, int, ...) __asm__(\"__pma_enter\");"
    "extern void *__pma_result(const volatile void *) "
    "__asm__(\"__pma_result\");\n";

static Edit before(const Index &Ix, TokenIndex Place, const Twine &Text) {
  const uint32_t At = Ix.Toks.bytes(Place).Begin;
  return {{At, At}, Text.str(), /*IsExact=*/true};
}

static Edit after(const Index &Ix, TokenIndex Place, const Twine &Text) {
  const uint32_t At = Ix.Toks.bytes(Place).End;
  return {{At, At}, Text.str(), /*IsExact=*/true};
}

/// The tokens of \p F from its specifiers to the end of its body.
static Span wholeOf(const Index &Ix, const FunctionDecl *F) {
  return Ix.spanOf({F->getInnerLocStart(), F->getBody()->getEndLoc()});
}

/// A lambda is a function of its own, which goes with the one around it.
static std::vector<Edit> deoptimizing(const Index &Ix, const FunctionDecl *F,
                                      StringRef Attribute) {
  const Span Whole = wholeOf(Ix, F);
  std::vector<Edit> Edits{before(Ix, Whole.Begin, Attribute + " ")};
  for (const LambdaExpr *Lambda : Ix.all<LambdaExpr>())
    if (const Span Parameters =
            parametersOf(Ix, Lambda->getCallOperator()).Whole;
        Lambda->hasExplicitParameters() && Parameters &&
        Whole.contains(Parameters))
      Edits.push_back(after(Ix, Parameters.End - 1, " " + Attribute + " "));
  return Edits;
}

/// The statement that ends \p F with the value of \p Call.
static std::string returning(const FunctionDecl *F, const std::string &Call) {
  return F->getReturnType()->isVoidType() ? "{ " + Call + "; return; }"
                                          : "return " + Call + ";";
}

/// In C, the copy is a static function in front of the original.
static std::vector<Edit> switchingInC(const Index &Ix, const FunctionDecl *F,
                                      StringRef Attribute) {
  const Span Whole = wholeOf(Ix, F), Body = Ix.spanOf(F->getBody());
  const TokenIndex Name = Ix.nameOf(F);
  Rewrite Copy = Rewrite(Ix.Toks).replace(Name, "__pma_copy");
  for (TokenIndex I = Whole.Begin; I < Name; ++I)
    if (Ix.Toks.isAny(I,
                      {"static", "extern", "inline", "__inline", "__inline__"}))
      Copy.remove(I);
  const std::string Prototype =
      isOldStyle(F) ? "" : Ix.Toks.text({Whole.Begin, Body.Begin}).str() + ";";
  auto Names =
      llvm::map_range(F->parameters(), std::mem_fn(&NamedDecl::getName));
  return {
      before(Ix, Whole.Begin,
             Prototype + " static " + Attribute + " " + Copy.preview(Whole) +
                 "\n"),
      after(Ix, Body.Begin,
            "if (__pma_is_late()) " +
                returning(F, "__pma_copy(" + llvm::join(Names, ", ") + ")"))};
}

/// In C++ it is a lambda, which also works in a class or a template.
static std::vector<Edit> switchingInCXX(const Index &Ix, const FunctionDecl *F,
                                        StringRef Attribute) {
  std::vector<std::string> Parameters, Arguments;
  for (const ParmVarDecl *P : F->parameters())
    if (P->getIdentifier()) {
      Parameters.push_back(llvm::formatv("decltype({0}) {0}", P->getName()));
      Arguments.push_back(
          llvm::formatv("static_cast<decltype({0}) &&>({0})", P->getName()));
    }
  const QualType Result = F->getDeclaredReturnType();
  const std::string Known = spell(Ix, F->getReturnType()),
                    Type = Known.empty()
                               ? Result.getAsString(Ix.Ctx.getPrintingPolicy())
                               : Known;
  const Span Body = Ix.spanOf(F->getBody());
  return {after(
      Ix, Body.Begin,
      llvm::formatv(
          "if ({0}__pma_is_late()) return [&]({1}) {2} -> {3} {4}({5});",
          F->isConstexpr() ? "!__builtin_is_constant_evaluated() && " : "",
          llvm::join(Parameters, ", "), Attribute, Type, Ix.Toks.text(Body),
          llvm::join(Arguments, ", ")))};
}

/// The `return` statements below \p S, but for those of lambdas.
static void gatherReturns(const Stmt *S, std::vector<const Expr *> &Values) {
  if (const auto *Return = dyn_cast_or_null<ReturnStmt>(S))
    Values.push_back(Return->getRetValue());
  else if (S && !isa<LambdaExpr>(S))
    for (const Stmt *Child : S->children())
      gatherReturns(Child, Values);
}

static std::vector<Edit> tracing(const Index &Ix, const FunctionDecl *F,
                                 bool IsRecursive) {
  const Span Whole = wholeOf(Ix, F), Body = Ix.spanOf(F->getBody());
  std::vector<Edit> Edits;
  // The linker might otherwise take the copy of another file.
  if ((F->isInlined() || F->isTemplated()) && !IsRecursive &&
      !F->hasAttr<NoInlineAttr>())
    Edits.push_back(before(Ix, Whole.Begin, "__attribute__((always_inline)) "));
  for (TokenIndex I = Whole.Begin; I < Body.Begin; ++I)
    if (Ix.Toks[I] == "register")
      Edits.push_back({Ix.Toks.bytes(I), ""});
  std::string Call =
      llvm::formatv("__pma_enter(__builtin_frame_address(0), {0}",
                    F->param_size() + F->isCXXInstanceMember());
  if (F->isCXXInstanceMember())
    Call += ", this";
  for (const ParmVarDecl *P : F->parameters())
    Call += !P->getIdentifier() ? ", (void *)0"
            : Ix.isCXX() ? ", __builtin_addressof(" + P->getNameAsString() + ")"
                         : ", &" + P->getNameAsString();
  Edits.push_back(after(
      Ix, Body.Begin,
      "int __pma_entered = " +
          Twine(F->isConstexpr() ? "__builtin_is_constant_evaluated() ? 0 : "
                                 : "") +
          Call + ");"));
  const std::string Result = spell(Ix, F->getReturnType());
  std::vector<const Expr *> Values;
  if (F->getReturnType()->isObjectPointerType() && !Result.empty() &&
      !F->isConstexpr())
    gatherReturns(F->getBody(), Values);
  for (const Expr *Value : Values)
    if (const Span S = Ix.spanOf(Value)) {
      Edits.push_back(before(
          Ix, S.Begin, llvm::formatv(" ({0})__pma_result(({0})(", Result)));
      Edits.push_back(after(Ix, S.End - 1, "))"));
    }
  return Edits;
}

/// Whether a `main` could call \p F by its name, and with its arguments alone.
static bool canBeCalled(const FunctionDecl *F) {
  return !isa<CXXConstructorDecl, CXXDestructorDecl>(F) && !F->isVariadic() &&
         isa<CompoundStmt>(F->getBody()) && !F->getParentFunctionOrMethod() &&
         llvm::none_of(F->parameters(), std::mem_fn(&Decl::isParameterPack));
}

static std::vector<const FunctionDecl *> definitionsIn(const Index &Ix) {
  std::vector<const FunctionDecl *> Found;
  for (const FunctionDecl *F : Ix.all<FunctionDecl>())
    // The attribute must not clash with one that the function has.
    if (F->doesThisDeclarationHaveABody() && F->getBody() &&
        !F->isDefaulted() && !F->isConsteval() &&
        !F->hasAttr<AlwaysInlineAttr>() && !F->getParentFunctionOrMethod() &&
        wholeOf(Ix, F) && !isLambdaCallOperator(F))
      Found.push_back(F);
  return Found;
}

/// Fills in the callees. \p Functions are in the order of the text.
static void linkCallees(const Index &Ix,
                        ArrayRef<const FunctionDecl *> Functions,
                        MutableArrayRef<Definition> Outline) {
  llvm::DenseMap<const Decl *, uint32_t> Places;
  std::map<TokenIndex, uint32_t> ByEnd;
  for (auto [Place, F] : llvm::enumerate(Functions)) {
    Places[F->getCanonicalDecl()] = Place;
    ByEnd[wholeOf(Ix, F).End] = Place;
  }
  for (const Reference &R : Ix.References) {
    const NamedDecl *Target = Ix.patternOf(R.Target);
    auto Callee = Places.find(Target ? Target->getCanonicalDecl() : nullptr);
    auto Caller = ByEnd.upper_bound(R.At);
    if (Callee != Places.end() && Caller != ByEnd.end() &&
        wholeOf(Ix, Functions[Caller->second]).contains(R.At) &&
        R.At != Ix.nameOf(Functions[Caller->second]) &&
        !llvm::is_contained(Outline[Caller->second].Callees, Callee->second))
      Outline[Caller->second].Callees.push_back(Callee->second);
  }
}

std::vector<Definition> pma::outlineOf(const Index &Ix, StringRef Unoptimized) {
  const std::vector<const FunctionDecl *> Functions = definitionsIn(Ix);
  std::vector<Definition> Outline(Functions.size());
  linkCallees(Ix, Functions, Outline);
  const SourceManager &Sources = Ix.Ctx.getSourceManager();
  for (auto [Place, F, D] : llvm::enumerate(Functions, Outline)) {
    const PresumedLoc Start = Sources.getPresumedLoc(F->getLocation());
    D.Name = F->getQualifiedNameAsString();
    D.File = Start.getFilename();
    D.FirstLine = Start.getLine();
    D.LastLine = Sources.getPresumedLineNumber(F->getBody()->getEndLoc());
    D.Deoptimizing = deoptimizing(Ix, F, Unoptimized);
    if (!canBeCalled(F))
      continue;
    D.Switching =
        (Ix.isCXX() ? switchingInCXX : switchingInC)(Ix, F, Unoptimized);
    D.Tracing = tracing(Ix, F, llvm::is_contained(D.Callees, Place));
    for (std::vector<Edit> *Edits : {&D.Switching, &D.Tracing})
      Edits->insert(Edits->begin(),
                    {{0, 0}, TracerInterface.str(), /*IsExact=*/true});
  }
  return Outline;
}
