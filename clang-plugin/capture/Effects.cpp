#include "clang-plugin/capture/Effects.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using namespace pma;

namespace {

struct EffectFinder {
  void add(const Part &Cell, std::string Statement, std::string Traced) {
    Found.push_back({uint32_t(llvm::find(Files, Cell.Ix) - Files.begin()),
                     std::move(Statement), std::move(Traced)});
  }

  void addCells(const Part &Whole, const Regions &Wanted, unsigned Depth = 0) {
    forEachCell(Whole, Wanted, Call.After, [&](const Part &Cell) {
      if (!Cell.isPointer())
        add(Cell, printOf(Cell), printedValueOf(Cell, Call.After));
      else if (!Cell.IsVirtualTable && Cell.Type->isPointerType() &&
               Call.Written.overlaps(Cell.Bytes))
        addPointer(Cell, Call.After.number(Cell.Bytes), Depth);
    });
  }

  /// An address differs from run to run, so it is compared with the right one.
  /// If the call has allocated what it points to, that is printed.
  void addPointer(const Part &Pointer, uint64_t Address, unsigned Depth) {
    constexpr unsigned Deepest = 4;
    const HeapBlock *Old = Call.Before.blockAt(Address),
                    *New = Call.After.blockAt(Address);
    const bool IsNew = New && (!Old || Old->IsFreed),
               IsKnown = !IsNew && Used.at(Address);
    add(Pointer,
        llvm::formatv(R"(__builtin_printf("%d\n", {0} == {1});)", Pointer.Path,
                      IsKnown ? Code.addressFor(Pointer, Address) : "0"),
        IsKnown || !Address ? "1" : "0");
    const QualType Pointee = Pointer.Type->getPointeeType();
    if (const uint64_t Size = sizeOf(*Pointer.Ix, Pointee);
        IsNew && Size && Depth < Deepest)
      addCells({Pointer.Ix,
                Pointer.Ix->Ctx.getIncompleteArrayType(
                    Pointee, ArraySizeModifier::Normal, 0),
                {Address, llvm::alignDown(New->end() - Address, Size)},
                Pointer.Path},
               Call.Written, Depth + 1);
  }

  /// The result lies where the tracer does not see it, so all its numbers are
  /// printed, and a container's as one sum.
  void addResult(const Part &Result) {
    if (Result.Type->isObjectPointerType())
      return addPointer(Result, Call.Result, 0);
    if (const CXXRecordDecl *Class = Result.Type->getAsCXXRecordDecl();
        Class && holdsNumbers(*Result.Ix, Class))
      return add(
          Result,
          R"({ double sum = 0, place = 1; for (auto item : result) sum += place++ * item; )"
          R"(__builtin_printf("%a\n", sum); })",
          "");
    Regions All;
    All.add(Result.Bytes);
    forEachCell(Result, All, Snapshot(), [&](const Part &Cell) {
      if (!Cell.isPointer())
        add(Cell, printOf(Cell), "");
    });
  }

  static bool holdsNumbers(const Index &Ix, const CXXRecordDecl *Class) {
    const auto *Value = Class->lookup(&Ix.Ctx.Idents.get("value_type"))
                            .find_first<TypedefNameDecl>();
    return Value && Value->getUnderlyingType()->isArithmeticType() &&
           !Class->lookup(&Ix.Ctx.Idents.get("begin")).empty();
  }

  const Trace &Call;
  const Objects &Used;
  SetUp &Code;
  ArrayRef<const Index *> Files;
  std::vector<Effect> Found;
};

} // namespace

/// At most \p Most of \p All, evenly spread.
static std::vector<Effect> sampleOf(std::vector<Effect> All, size_t Most) {
  if (All.size() <= Most)
    return All;
  std::vector<Effect> Some;
  for (size_t I = 0; I < Most; ++I)
    Some.push_back(All[I * (All.size() - 1) / (Most - 1)]);
  return Some;
}

std::vector<Effect> pma::effectsOf(const Trace &Call, const Objects &Used,
                                   SetUp &Code, Declarations::Entry Function,
                                   ArrayRef<const Index *> Files) {
  constexpr size_t MostWritten = 3000, MostRead = 300;
  EffectFinder Finder{Call, Used, Code, Files};
  const QualType Result = cast<FunctionDecl>(Function.Declaration)
                              ->getReturnType()
                              .getNonReferenceType();
  if (const uint64_t Size = sizeOf(*Function.Ix, Result))
    Finder.addResult({Function.Ix, Result, {0, Size}, "result"});
  std::vector<Effect> All = sampleOf(std::exchange(Finder.Found, {}), MostRead);
  // Wrong code may also write where the right code only reads.
  for (auto [Wanted, Most] :
       {std::pair(&Call.Written, MostWritten), {&Call.Read, MostRead}}) {
    for (const Object &O : llvm::make_second_range(Used.all()))
      if (O.Is != Object::Argument && !O.Freed && !O.isOfLibrary() &&
          !O.Element.Type.isConstant(O.Element.Ix->Ctx))
        Finder.addCells(O.whole(), *Wanted);
    llvm::append_range(All, sampleOf(std::exchange(Finder.Found, {}), Most));
  }
  return All;
}
