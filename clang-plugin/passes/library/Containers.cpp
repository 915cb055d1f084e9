//===- Containers.cpp - Arrays in place of containers ---------------------===//
//
// A container becomes an array of the size that it has at first. One that grows
// gets room to spare, and a counter. A parameter that it is passed to becomes a
// reference to that array, so that a loop over it still compiles.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/library/Library.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using namespace pma;

/// The spelling of the elements' type, if \p Type is a container like an array.
static std::string elementOf(const Index &Ix, QualType Type) {
  if (!llvm::is_contained({"array", "vector", "span", "basic_string",
                           "basic_string_view", "deque", "initializer_list"},
                          standardNameOf(Type)))
    return "";
  const TemplateArgumentList *Arguments =
      templateArgumentsOf(Type.getNonReferenceType()->getAsCXXRecordDecl());
  return Arguments ? spell(Ix, Arguments->get(0)) : "";
}

static std::optional<uint64_t> constantOf(const Index &Ix, const Expr *E) {
  Expr::EvalResult Result;
  if (E->isValueDependent() || !E->EvaluateAsInt(Result, Ix.Ctx))
    return std::nullopt;
  return Result.Val.getInt().getLimitedValue();
}

/// The size that \p Type has if it is an array or a std::array.
static std::optional<uint64_t> fixedSizeOf(const Index &Ix, QualType Type) {
  Type = Type.getNonReferenceType();
  if (const ConstantArrayType *Array = Ix.Ctx.getAsConstantArrayType(Type))
    return Array->getSize().getLimitedValue();
  if (standardNameOf(Type) != "array")
    return std::nullopt;
  const TemplateArgumentList *Arguments =
      templateArgumentsOf(Type->getAsCXXRecordDecl());
  if (!Arguments || Arguments->get(1).getKind() != TemplateArgument::Integral)
    return std::nullopt;
  return Arguments->get(1).getAsIntegral().getLimitedValue();
}

static bool appends(const CXXMemberCallExpr *Call) {
  return Call && Call->getMethodDecl()->getName().ends_with("_back") &&
         Call->getNumArgs() == 1;
}

namespace {

/// The edits that make arrays of one variable and of all that it is passed to.
class ArrayRewrite {
public:
  /// A \p Counter is declared beside the variable, and holds its size.
  ArrayRewrite(const Index &Ix, UnitSink &Sink, uint64_t Size,
               std::string Counter = "")
      : Ix(Ix), R(Sink.rewrite()), Size(std::to_string(Size)),
        Counter(std::move(Counter)) {}

  /// \p Initializer takes the place of the old one, if it is given.
  const Rewrite &convert(const DeclaratorDecl *D,
                         const std::optional<std::string> &Initializer = {}) {
    if (!Converted.insert(D).second)
      return R;
    declare(D, Initializer);
    // A callee cannot see the counter.
    llvm::SaveAndRestore InCallee(Counter, isa<ParmVarDecl>(D) ? "" : Counter);
    for (const Reference &Use : Ix.referencesTo(D))
      if (Use.E)
        convertUse(Use.E);
    return R;
  }

private:
  void declare(const DeclaratorDecl *D,
               const std::optional<std::string> &Initializer) {
    const std::string Element = elementOf(Ix, D->getType());
    const Span Type =
        Ix.spanOf(D->getTypeSourceInfo()->getTypeLoc().getSourceRange());
    const TokenIndex Name = Ix.nameOf(D);
    if (Element.empty() || !Type || Name == NoToken) {
      R.spoil();
      return;
    }
    const bool IsParameter = isa<ParmVarDecl>(D);
    StringRef Spelled = Element;
    if (Ix.Toks[Type.Begin - 1] == "const")
      Spelled.consume_front("const ");
    std::string Text = (Spelled +
                        (IsParameter || D->getType()->isReferenceType()
                             ? " (&" + D->getName().str() + ")"
                             : " " + D->getName().str()) +
                        "[" + Size + "]")
                           .str();
    const Declarator Parts = IsParameter ? Declarator() : declaratorOf(Ix, D);
    Text += Initializer.value_or(Ix.Toks.text(Parts.Initializer).str());
    if (!Counter.empty() && !IsParameter)
      Text += "; int " + Counter + " = 0";
    if (Parts && !Parts.IsAlone)
      R.removeItem(Parts.Whole)
          .insertBefore(Parts.Specifiers.Begin, Text + ";\n");
    else
      R.replace({Type.Begin, Parts ? Parts.Whole.End : Name + 1}, Text);
  }

  void convertUse(const Expr *Object) {
    if (const CXXMemberCallExpr *Call = memberCallOn(Ix, Object))
      return convertMemberCall(Ix.spanOf(Object), Call);
    const auto *Call = dyn_cast_or_null<CallExpr>(userOf(Ix, Object));
    const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
    if (!Callee || isa<CXXOperatorCallExpr>(Call) ||
        Ix.tokenAt(Callee->getLocation()) == NoToken)
      return;
    for (auto [Argument, Parameter] :
         zip(Call->arguments(), Callee->parameters()))
      if (Ix.spanOf(Argument) == Ix.spanOf(Object) &&
          !Callee->isTemplateInstantiation())
        convert(Parameter);
  }

  void convertMemberCall(Span Object, const CXXMemberCallExpr *Call) {
    const StringRef Name = Call->getMethodDecl()->getName();
    const Span Whole = Ix.spanOf(Call), Rest{Object.End, Whole.End},
               Opening{Object.End, Object.End + 3};
    // The counter of a field is in the same object.
    const std::string Count =
        Counter.empty()
            ? Size
            : Ix.Toks.text({Object.Begin, Object.End - 1}).str() + Counter;
    if (Name == "size" || Name == "length")
      R.replace(Whole, Count);
    else if (Name == "empty")
      R.replace(Whole, "!" + Count);
    else if (llvm::is_contained({"data", "begin", "cbegin", "c_str"}, Name))
      R.remove(Rest);
    else if (Name == "end" || Name == "cend")
      R.replace(Rest, " + " + Count);
    else if (Name == "front")
      R.replace(Rest, "[0]");
    else if (Name == "back")
      R.replace(Rest, "[" + Count + " - 1]");
    else if (Name == "at")
      R.replace(Opening, "[").replace(Whole.End - 1, "]");
    else if (appends(Call) && !Counter.empty())
      R.replace(Opening, "[" + Count + "++] = ").remove(Whole.End - 1);
    else if (Name == "reserve" || Name == "resize")
      R.remove(Whole);
    else
      R.spoil();
  }

  const Index &Ix;
  Rewrite R;
  std::string Size, Counter;
  llvm::DenseSet<const Decl *> Converted;
};

} // namespace

/// Offers the array for a variable or field that owns its elements.
static void convertOwner(const Index &Ix, const DeclaratorDecl *D,
                         const Expr *Init, UnitSink &Sink) {
  auto Offer = [&](uint64_t Size,
                   const std::optional<std::string> &Initializer = {}) {
    if (Size)
      Sink.add(ArrayRewrite(Ix, Sink, Size).convert(D, Initializer));
  };
  if (std::optional<uint64_t> Size = fixedSizeOf(Ix, D->getType()))
    return Offer(*Size);
  const Span Written = Init ? declaratorOf(Ix, D).Initializer : Span();
  const TokenIndex First = Written.Begin + (Ix.Toks[Written.Begin] == "=");
  if (Written && Ix.Toks.isString(First))
    return Offer(Ix.Toks[First].size() - 1);
  if (Written && Ix.Toks[First] == "{" && Ix.Toks[First + 1] != "}")
    return Offer(listAt(Ix, First).Items.size());
  const auto *Construct =
      dyn_cast_or_null<CXXConstructExpr>(Init ? Init->IgnoreImplicit() : Init);
  if (Construct && Construct->getNumArgs())
    if (std::optional<uint64_t> Size = constantOf(Ix, Construct->getArg(0)))
      return Offer(*Size, "{}");
  constexpr uint64_t Room = 100;
  if (llvm::any_of(Ix.referencesTo(D), [&](const Reference &Use) {
        return Use.E && appends(memberCallOn(Ix, Use.E));
      }))
    Sink.add(ArrayRewrite(Ix, Sink, Room, D->getNameAsString() + "_size")
                 .convert(D, "{}"));
}

/// Offers a reference to the array that a caller passes as a span.
static void convertParameter(const Index &Ix, const ParmVarDecl *Parameter,
                             UnitSink &Sink) {
  const auto *F = dyn_cast<FunctionDecl>(Parameter->getDeclContext());
  const unsigned Place = Parameter->getFunctionScopeIndex();
  if (!F || Ix.callsOf(F).empty() || Place >= Ix.callsOf(F)[0]->getNumArgs())
    return;
  const QualType Passed =
      Ix.callsOf(F)[0]->getArg(Place)->IgnoreUnlessSpelledInSource()->getType();
  if (std::optional<uint64_t> Size = fixedSizeOf(Ix, Passed);
      Size && Passed->isArrayType())
    Sink.add(ArrayRewrite(Ix, Sink, *Size).convert(Parameter));
}

void pma::findContainers(const Index &Ix, UnitSink &Sink) {
  shrinkMaps(Ix, Sink);
  for (const DeclaratorDecl *D : Ix.all<DeclaratorDecl>()) {
    if (!D->getTypeSourceInfo() || elementOf(Ix, D->getType()).empty())
      continue;
    if (const auto *Parameter = dyn_cast<ParmVarDecl>(D))
      convertParameter(Ix, Parameter, Sink);
    else if (const auto *Variable = dyn_cast<VarDecl>(D))
      convertOwner(Ix, D, Variable->getInit(), Sink);
    else if (const auto *Field = dyn_cast<FieldDecl>(D))
      convertOwner(Ix, D, Field->getInClassInitializer(), Sink);
  }
}
