//===- Carve.cpp - Calls one function on its own --------------------------===//
//
// The probes log the numbers that go into each call, also behind pointers and
// in arrays and structs, and its result. A function that returns nothing has as
// its result what it leaves in the fields and globals that it names, and behind
// its pointers. The driver compares the logs of two builds, and fills one
// call's inputs in.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/probes/CallInputs.h"
#include "runtime/units/LoggedInputs.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using namespace pma;

/// Makes each way out of \p F, which returns nothing, evaluate \p Log.
static void logAtExits(const Index &Ix, const FunctionDecl *F,
                       const CallInputs &In, const std::string &Log,
                       Rewrite &R) {
  // In C, not even an expression of type void may follow its `return`.
  for (const ReturnStmt *Return : In.Returns)
    R.insertBefore(Ix.spanOf(Return).Begin, "if (" + Log + ", 0) {} else ");
  R.insertBefore(Ix.spanOf(F->getBody()).End - 1, Log + ";");
}

static void addProbes(const Index &Ix, const FunctionDecl *F,
                      const CallInputs &In, Rewrite &R) {
  std::string Integers, Copies, Checksum = "0.0";
  size_t Count = 0;
  auto LogInput = [&](const std::string &Name, QualType Type, size_t Numbers) {
    const bool IsPointer = Numbers > 1, IsReal = !Type->isIntegerType();
    if (IsPointer || IsReal)
      Copies += llvm::formatv("__PMA_RECORD(__pma_copy(__pma_inputs + {0}, "
                              "{1}, {2}, sizeof *{1}, {3}));",
                              Count, (IsPointer ? "" : "&") + Name, Numbers,
                              int(IsReal));
    for (size_t I = 0; I < Numbers; ++I, ++Count)
      Integers += IsPointer || IsReal ? "0, " : "(long long)" + Name + ", ";
  };
  for (const ValueDecl *V : In.Variables) {
    const std::string Name = isa<VarDecl>(V) && !isa<ParmVarDecl>(V)
                                 ? V->getQualifiedNameAsString()
                                 : V->getNameAsString();
    // The function may move its pointer on.
    if (isOutput(V) && F->getReturnType()->isVoidType() && !F->isConstexpr()) {
      Copies +=
          llvm::formatv("const volatile void *__pma_start_{0} = {0};", Name);
      Checksum += llvm::formatv(" + __pma_changes(__pma_inputs + {0}, "
                                "__pma_start_{1}, {2}, sizeof *{1}, {3})",
                                Count, Name, ElementsPerPointer,
                                int(!numberTypeOf(V)->isIntegerType()));
    }
    if (isa<ParmVarDecl>(V) && stateOf(Ix, V).empty())
      LogInput(Name, numberTypeOf(V), numbersIn(V));
    for (const Cell &Part : stateOf(Ix, V)) {
      LogInput(Name + Part.Path, Part.Type, 1);
      Checksum += llvm::formatv(" + {0}.0 * {1}{2}", Count, Name, Part.Path);
    }
  }
  R.insertAfter(Ix.spanOf(F->getBody()).Begin,
                "long long __pma_inputs[] = {" + Integers + "0};" + Copies);
  const std::string Arguments =
      "(@, __pma_inputs, " + std::to_string(Count) + ", ";
  if (F->getReturnType()->isVoidType())
    return logAtExits(Ix, F, In,
                      "__pma_real_result" + Arguments + Checksum + ")", R);
  const std::string Cast = "(" + spell(Ix, F->getReturnType()) + ")",
                    Probe = F->getReturnType()->isIntegerType()
                                ? "__pma_result"
                                : "__pma_real_result";
  for (const ReturnStmt *Return : In.Returns)
    if (Span S = Ix.spanOf(Return->getRetValue()))
      R.insertBefore(S.Begin, Cast + Probe + Arguments + Cast + "(")
          .insertAfter(S.End - 1, "))");
}

void pma::findCarve(const Index &Ix, UnitSink &Sink) {
  auto Functions = Ix.all<FunctionDecl>();
  const auto *Main = llvm::find_if(Functions, [](const FunctionDecl *F) {
    return F->isMain() && F->doesThisDeclarationHaveABody();
  });
  Span Old = Main == Functions.end() ? Span() : extentOf(Ix, *Main), Rest;
  for (Span File : Ix.files())
    if (Old && File.contains(Old))
      Rest = {Old.End, File.End};
  if (!Old)
    return;
  for (const FunctionDecl *F : Functions)
    if (std::optional<CallInputs> In = inputsOf(Ix, F)) {
      // The new `main` comes last, where all that it names is declared.
      Rewrite R = Sink.rewrite().replace({Old.Begin, Rest.End},
                                         (Rest ? Ix.Toks.text(Rest) : "") +
                                             "\n" + callerOf(Ix, F, *In));
      addProbes(Ix, F, *In, R);
      Sink.add(R);
    }
}
