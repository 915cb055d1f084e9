//===- Prints.cpp - Output without the library ----------------------------===//
//
// One std::println takes seconds to compile, and a stream keeps a dozen headers
// alive. The output need not stay the same: only the two builds must differ.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/library/Library.h"

using namespace clang;
using namespace pma;

namespace {

/// A call of printf, as it is put together.
class Printf {
public:
  explicit Printf(const Index &Ix) : Ix(Ix) {}

  void addText(StringRef Text) {
    for (char C : Text)
      Format += C == '%' ? "%%" : std::string(1, C);
  }

  /// Returns false if printf cannot print \p Value.
  bool addValue(const Expr *Value) {
    Value = Value->IgnoreUnlessSpelledInSource();
    if (const auto *Text = dyn_cast<StringLiteral>(Value);
        Text && Text->isOrdinary()) {
      addText(Text->getString());
      return true;
    }
    const bool IsString = standardNameOf(Value->getType()) == "basic_string";
    const StringRef Conversion =
        IsString ? "%s" : conversionFor(Value->getType());
    Format += Conversion;
    Arguments += ", " + (IsString ? primaryTextOf(Ix, Value) + ".c_str()"
                                  : Ix.Toks.text(Ix.spanOf(Value)).str());
    return !Conversion.empty() && Ix.spanOf(Value);
  }

  std::string call() const {
    std::string Text = "__builtin_printf(\"";
    llvm::raw_string_ostream(Text).write_escaped(Format);
    return Text + "\"" + Arguments + ")";
  }

private:
  StringRef conversionFor(QualType Type) const {
    const ASTContext &Ctx = Ix.Ctx;
    Type = Type.getCanonicalType().getUnqualifiedType();
    if (Type->isPointerType() || Type->isArrayType())
      return Type->getPointeeOrArrayElementType()->isCharType() ? "%s" : "";
    if (Type->isRealFloatingType())
      return Type == Ctx.LongDoubleTy ? "%La" : "%a";
    if (Type == Ctx.CharTy)
      return "%c";
    const std::pair<QualType, StringRef> Wide[] = {
        {Ctx.UnsignedIntTy, "%u"},
        {Ctx.LongTy, "%ld"},
        {Ctx.UnsignedLongTy, "%lu"},
        {Ctx.LongLongTy, "%lld"},
        {Ctx.UnsignedLongLongTy, "%llu"}};
    for (auto [Known, Conversion] : Wide)
      if (Type == Known)
        return Conversion;
    return Type->isIntegralOrUnscopedEnumerationType() &&
                   Ctx.getTypeSize(Type) <= Ctx.getTypeSize(Ctx.IntTy)
               ? "%d"
               : "";
  }

  const Index &Ix;
  std::string Format, Arguments;
};

} // namespace

/// Adds what std::print makes of \p Format and \p Values.
static bool addFormatted(Printf &Out, StringRef Format,
                         ArrayRef<const Expr *> Values) {
  while (Format.contains('{')) {
    auto [Text, Rest] = Format.split('{');
    Out.addText(Text);
    Format = Rest;
    if (Format.consume_front("{"))
      continue;
    if (Values.empty() || !Out.addValue(Values.front()))
      return false;
    Values = Values.drop_front();
    Format = Format.split('}').second;
  }
  Out.addText(Format);
  return true;
}

/// Adds \p Call, whose first argument is a format.
static bool addFormatted(Printf &Out, const CallExpr *Call) {
  const ArrayRef<const Expr *> Arguments(Call->getArgs(), Call->getNumArgs());
  if (Arguments.empty())
    return true;
  const auto *Format =
      dyn_cast<StringLiteral>(Arguments.front()->IgnoreUnlessSpelledInSource());
  return Format && Format->isOrdinary() &&
         addFormatted(Out, Format->getString(), Arguments.drop_front());
}

/// Adds \p Chain, if that is `std::cout << a << b`.
static bool addStreamed(Printf &Out, const Expr *Chain) {
  Chain = Chain->IgnoreUnlessSpelledInSource();
  if (const auto *Stream = dyn_cast<DeclRefExpr>(Chain))
    return standardNameOf(Stream->getDecl()) == "cout";
  const auto *Shift = dyn_cast<CXXOperatorCallExpr>(Chain);
  if (!Shift || Shift->getOperator() != OO_LessLess ||
      !addStreamed(Out, Shift->getArg(0)))
    return false;
  const Expr *Item = Shift->getArg(1)->IgnoreUnlessSpelledInSource();
  const auto *Call = dyn_cast<CallExpr>(Item);
  const StringRef Callee = Call ? standardNameOf(Call->getDirectCallee()) : "";
  if (Callee == "format")
    return addFormatted(Out, Call);
  if (const auto *Letter = dyn_cast<CharacterLiteral>(Item)) {
    Out.addText(std::string(1, char(Letter->getValue())));
    return true;
  }
  // Of the manipulators, only the end of a line stays.
  if (const auto *Name = dyn_cast<DeclRefExpr>(Item);
      Name && isa<FunctionDecl>(Name->getDecl())) {
    Out.addText(standardNameOf(Name->getDecl()) == "endl" ? "\n" : "");
    return true;
  }
  return Callee.starts_with("set") || Out.addValue(Item);
}

void pma::findPrints(const Index &Ix, UnitSink &Sink) {
  for (const CallExpr *Call : Ix.all<CallExpr>()) {
    if (Call->isInstantiationDependent() || !isStatement(Ix, Call))
      continue;
    const StringRef Name = standardNameOf(Call->getDirectCallee());
    Printf Out(Ix);
    if (Name == "print" || Name == "println" ? !addFormatted(Out, Call)
                                             : !addStreamed(Out, Call))
      continue;
    Out.addText(Name == "println" ? "\n" : "");
    Sink.replace(Ix.spanOf(Call), Out.call());
  }
}
