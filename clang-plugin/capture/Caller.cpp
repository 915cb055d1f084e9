//===- Caller.cpp - The parts of a program that makes one call ------------===//

#include "clang-plugin/capture/Capture.h"
#include "clang-plugin/capture/Effects.h"
#include "clang-plugin/passes/Pass.h"

using namespace clang;
using namespace pma;

/// Edits that make way for our `main`, and let it reach all members.
static std::vector<Edit> openingUp(const Index &Ix) {
  std::vector<Edit> Edits;
  auto Replace = [&](TokenIndex I, std::string Text) {
    Edits.push_back({Ix.Toks.bytes(I), std::move(Text)});
  };
  for (const FunctionDecl *F : Ix.all<FunctionDecl>()) {
    if (!F->isMain())
      continue;
    Replace(Ix.nameOf(F), nameOf(Ix, F));
    // Only `main` may run off its end.
    if (F->doesThisDeclarationHaveABody() &&
        F->getReturnType()->isIntegerType())
      Replace(Ix.spanOf(F->getBody()).End - 1, "return 0; }");
  }
  for (const CXXRecordDecl *Class : Ix.all<CXXRecordDecl>())
    if (const TokenIndex Key = Ix.tokenAt(Class->getInnerLocStart());
        Ix.Toks[Key] == "class" && Class->isThisDeclarationADefinition())
      Replace(Key, "struct");
  for (TokenIndex I = 0; Ix.isCXX() && I < Ix.Toks.size(); ++I)
    if (Ix.Toks.isAny(I, {"private", "protected"}) && !Ix.Toks.inDirective(I))
      Replace(I, "public");
  return Edits;
}

static std::string argumentFor(const Part &Argument, uint64_t Address,
                               const Objects &Used, SetUp &Code) {
  const Index &Ix = *Argument.Ix;
  const QualType Value = Argument.Type.getNonReferenceType();
  auto Moved = [&](const std::string &Text) {
    return "static_cast<" + spell(Ix, Ix.Ctx.getRValueReferenceType(Value)) +
           ">(" + Text + ")";
  };
  // A parameter without a name is never read.
  if (!Address)
    return Value->isScalarType() && !Argument.Type->isReferenceType()
               ? "(" + spell(Ix, Value) + ")0"
               : "*(" + spell(Ix, Ix.Ctx.getPointerType(Value)) +
                     ")__builtin_calloc(1, sizeof(" + spell(Ix, Value) + "))";
  if (!Argument.Declaration)
    return "(" + Code.addressFor(Argument, Address) + ")";
  if (Argument.Type->isReferenceType()) {
    const std::string Text = "*" + Code.addressFor(Argument, Address);
    return Argument.Type->isRValueReferenceType() ? Moved(Text) : Text;
  }
  const Object *Copy = Used.at(Address);
  if (!Copy)
    return "0";
  const std::string Text = Copy->Name + (Copy->isIndexed() ? "[0]" : "");
  return Ix.isCXX() && !Value.isTriviallyCopyableType(Ix.Ctx) ? Moved(Text)
                                                              : Text;
}

static std::string statementOfCall(Declarations::Entry Function,
                                   const Trace &Call, const Objects &Used,
                                   SetUp &Code) {
  const Index &Ix = *Function.Ix;
  const auto *F = cast<FunctionDecl>(Function.Declaration);
  std::vector<std::string> Arguments;
  for (auto [Argument, Address] : llvm::zip(Used.arguments(), Call.Arguments))
    Arguments.push_back(argumentFor(Argument, Address, Used, Code));
  const bool HasObject = F->isCXXInstanceMember();
  std::string Text =
      (HasObject ? Arguments.front() + "->" : "") + nameOf(Ix, F) + "(" +
      llvm::join(llvm::drop_begin(Arguments, HasObject), ", ") + ");\n";
  const QualType Result = F->getReturnType();
  if (Result->isVoidType())
    return Text;
  const std::string Variable = spell(Ix, Result, "result");
  return (Variable.empty() ? "auto &&result" : Variable) + " = " + Text;
}

Capture pma::captureCall(const CaptureRequest &Request,
                         ArrayRef<const Index *> Files) {
  constexpr size_t MostAssignments = 200000;
  Expected<Trace> Call = Trace::read(Request.TracePath);
  if (!Call)
    return {llvm::toString(Call.takeError())};
  const Declarations Known(Files);
  const LinkedSymbol *Entered = Call->symbolAt(Call->Function);
  const Declarations::Entry Function =
      Known.named(Entered ? Entered->Name : "");
  if (Function.Ix != Files.front() || !Function.Declaration->hasBody())
    return {"the traced function cannot be found in its source"};
  const Objects Used(*Call, Known, Function);
  if (Used.areTooMany())
    return {"the call uses too many objects"};
  SetUp Code(*Call, Known, Used, Files);
  if (Code.assignments() > MostAssignments)
    return {"the call reads too much memory"};
  Capture Parts{
      .Call = "set_up();\n" + statementOfCall(Function, *Call, Used, Code),
      .Ending = Code.mustNotDestroy() ? "flush_all(0);\nleave_at_once(0);\n"
                                      : "return 0;\n",
      .Effects = effectsOf(*Call, Used, Code, Function, Files)};
  for (const Index *File : Files) {
    const uint32_t End = File->Toks.program().bytes();
    std::string Added = "\n" + Code.codeFor(File, Request.Unoptimized);
    if (Code.mustNotDestroy() && File == Files.front())
      Added += "int flush_all(void *) __asm__(\"fflush\");\n"
               "void leave_at_once(int) __asm__(\"_Exit\");\n";
    Parts.Edits.push_back(openingUp(*File));
    Parts.Edits.back().push_back({{End, End}, Added, /*IsExact=*/true});
  }
  return Parts;
}
