#include "clang-plugin/capture/SetUp.h"
#include "clang-plugin/passes/Pass.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using namespace pma;

using llvm::formatv;

SetUp::SetUp(const Trace &Call, const Declarations &Known, const Objects &Used,
             ArrayRef<const Index *> Files)
    : Call(Call), Known(Known), Used(Used) {
  for (const Index *File : Files)
    ByFile[File] = {};
  for (const Object &O : llvm::make_second_range(Used.all()))
    if (O.Is != Object::Global)
      define(O);
  for (const Object &O : llvm::make_second_range(Used.all()))
    if (initializerOf(O).empty() && !O.isOfLibrary() &&
        !O.Element.Type.isConstant(O.Element.Ix->Ctx))
      fill(O);
}

/// A list of numbers is shorter than their assignments, unless most are unused.
/// The result is empty if \p O is to be filled by assignments.
std::string SetUp::initializerOf(const Object &O) const {
  constexpr uint64_t MostGaps = 3;
  const Part Element{O.Element.Ix, O.Element.Type};
  // An optimizer that sees the whole program would take a lone number for a
  // constant, so that is assigned.
  if (O.Is != Object::Pointee || O.isAllocated() || !O.isIndexed() ||
      !Element.isCell() || Element.isPointer())
    return "";
  std::vector<std::string> Values;
  size_t Count = 0;
  forEachCell(O.whole(), Used.needed(), Call.Before, [&](const Part &Cell) {
    Values.resize((Cell.Bytes.Start - O.Bytes.Start) / Cell.Bytes.Size, "0");
    Values.push_back(literalOf(Cell, Call.Before));
    ++Count;
  });
  if (Values.empty() || Values.size() > (1 + MostGaps) * Count)
    return "";
  return " = {" + llvm::join(Values, ", ") + "}";
}

void SetUp::define(const Object &O) {
  const Index &Ix = *O.Element.Ix;
  Code &Out = ByFile[&Ix];
  const uint64_t Count = std::max<uint64_t>(O.count(), 1);
  if (!O.isAllocated()) {
    Out.Definitions +=
        spell(Ix, O.Element.Type,
              O.isIndexed() ? formatv("{0}[{1}]", O.Name, Count).str()
                            : O.Name) +
        initializerOf(O) + ";\n";
    return;
  }
  const QualType Pointer = Ix.Ctx.getPointerType(O.Element.Type);
  const std::string Size =
      O.isOpen()
          ? formatv("sizeof *{0} + {1}", O.Name,
                    O.Bytes.Size - std::min(O.Bytes.Size, O.Element.size()))
                .str()
          : formatv("{0} * sizeof *{1}", Count, O.Name).str();
  const HeapBlock::Allocator From = O.Freed ? O.Freed->From : HeapBlock::Malloc;
  Out.Definitions += spell(Ix, Pointer, O.Name) + ";\n";
  Out.Allocations +=
      formatv("{0} = ({1}){2}{3});\n", O.Name, spell(Ix, Pointer),
              From == HeapBlock::Malloc ? "__builtin_calloc(1, "
              : From == HeapBlock::New  ? "operator new("
                                        : "operator new[](",
              Size);
}

void SetUp::fill(const Object &O) {
  forEachCell(O.whole(), Used.needed(), Call.Before,
              [&](const Part &Cell) { assign(Cell, O); });
}

/// The address of the byte at \p Address in \p In, as a `char *`.
static std::string byteOf(const Object &In, uint64_t Address) {
  return formatv("((char *){0}{1} + {2})", In.isIndexed() ? "" : "&", In.Name,
                 Address - In.Bytes.Start);
}

/// No cast can make a bit-field writable, so a constant one is set by its
/// bytes.
static std::string settingBits(const Part &Cell, const Object &In,
                               const Snapshot &Memory) {
  const llvm::APInt Mask = llvm::APInt::getBitsSet(
      Cell.Bytes.Size * CHAR_BIT, Cell.Shift, Cell.Shift + Cell.Width);
  std::string Statements;
  for (uint64_t I = 0; I < Cell.Bytes.Size; ++I) {
    const uint64_t At = Cell.Bytes.Start + I,
                   Own = Mask.extractBitsAsZExtValue(CHAR_BIT, I * CHAR_BIT);
    Statements += formatv("*{0} = (*{0} & ~{1}) | {2};\n", byteOf(In, At), Own,
                          Memory.number({At, 1}) & Own);
  }
  return Statements;
}

void SetUp::assign(const Part &Cell, const Object &In) {
  const Index &Ix = *Cell.Ix;
  const uint64_t Address =
      Cell.isPointer() ? Call.Before.number(Cell.Bytes) : 0;
  const std::string Value = Cell.IsVirtualTable ? virtualTableAt(&Ix, Address)
                            : Cell.isPointer()  ? addressFor(Cell, Address)
                                                : literalOf(Cell, Call.Before);
  const auto *Global =
      In.Is == Object::Global ? cast<VarDecl>(In.Declaration) : nullptr;
  const bool StartsAtZero = Global ? !Global->getAnyInitializer() : !In.Freed;
  // A global's constructor has made its virtual table, and its constants.
  if ((Value == "0" && StartsAtZero) ||
      (Global && (Cell.IsVirtualTable || Cell.Type.isConstQualified())))
    return;
  std::string Target = Cell.Path;
  // No name leads to the bytes of these two.
  if (Cell.IsVirtualTable || Cell.Type->isReferenceType())
    Target = "*(const void **)" + byteOf(In, Cell.Bytes.Start);
  else if (Cell.Type.isConstQualified() && !Cell.Width)
    Target = "*(" +
             spell(Ix, Ix.Ctx.getPointerType(
                           Cell.Type.getCanonicalType().getUnqualifiedType())) +
             ")&" + Cell.Path;
  ByFile[&Ix].Fillings += Cell.Type.isConstQualified() && Cell.Width
                              ? settingBits(Cell, In, Call.Before)
                              : Target + " = " + Value + ";\n";
  ++Assignments;
  MustNotDestroy |= Global && Global->getType().isDestructedType();
}

std::string SetUp::virtualTableAt(const Index *File, uint64_t Address) {
  const LinkedSymbol *Table = Call.symbolAt(Address);
  if (!Table)
    return "0";
  const std::string Name = "table" + Table->Name,
                    Declaration =
                        formatv("extern const char {0}[] __asm__(\"{1}\");\n",
                                Name, Table->Name);
  if (std::string &Definitions = ByFile[File].Definitions;
      !StringRef(Definitions).contains(Declaration))
    Definitions += Declaration;
  return formatv("{0} + {1}", Name, Address - Table->Start);
}

/// How the file \p To gets at \p Address, which only \p From can name.
std::string SetUp::shared(const Index *From, const Index *To,
                          const std::string &Address) {
  if (From == To)
    return Address;
  std::string Name = "shared" + std::to_string(++Helpers);
  ByFile[From].Definitions += "void *" + Name + ";\n";
  ByFile[From].Allocations += Name + " = (void *)(" + Address + ");\n";
  ByFile[To].Definitions += "extern void *" + Name + ";\n";
  return Name;
}

std::string SetUp::addressFor(const Part &Pointer, uint64_t Address) {
  const Index &Ix = *Pointer.Ix;
  const QualType Pointee = Pointer.Type->getPointeeType();
  const std::string Type = spell(Ix, Ix.Ctx.getPointerType(Pointee)),
                    Cast = "(" +
                           (Type.empty() ? "__typeof__(" + Pointer.Path + ")"
                                         : Type) +
                           ")";
  if (!Address)
    return "0";
  if (!Ix.Ctx.getFILEType().isNull() &&
      Ix.Ctx.hasSameUnqualifiedType(Pointee, Ix.Ctx.getFILEType()))
    return "stdout";
  if (const LinkedSymbol *Named = Call.symbolAt(Address))
    if (const auto [File, Function] = Known.named(Named->Name);
        isa_and_nonnull<FunctionDecl>(Function))
      return (File == &Ix ? "" : Cast) +
             shared(File, &Ix, nameOf(*File, Function));
  const Object *Target = Used.at(Address);
  if (!Target)
    return Cast + std::to_string(Address);
  const Part Whole = Target->whole();
  const std::string Wanted = KnownType{&Ix, Pointee}.spelling();
  if (std::optional<Part> Exact = partAt(Whole, Address, Wanted)) {
    const bool NeedsCast =
        Whole.Ix != &Ix || Exact->IsBase ||
        (Exact->Type.getCVRQualifiers() & ~Pointee.getCVRQualifiers());
    return (NeedsCast ? Cast : "") + shared(Whole.Ix, &Ix, "&" + Exact->Path);
  }
  const std::string Start = (Target->isIndexed() ? "" : "&") + Target->Name;
  return Cast + shared(Whole.Ix, &Ix,
                       Address == Whole.Bytes.Start ? Start
                                                    : byteOf(*Target, Address));
}

std::string SetUp::codeFor(const Index *File, StringRef Unoptimized) const {
  // To optimize so many statements would take long.
  constexpr size_t ManyAssignments = 500;
  const std::string Attribute = Assignments > ManyAssignments
                                    ? Unoptimized.str()
                                    : "__attribute__((noinline))";
  auto Function = [&](const std::string &Name, const std::string &Body) {
    return Attribute + " void " + Name + "(void) {\n" + Body + "}\n";
  };
  const Code &Own = ByFile.find(File)->second;
  if (const auto Place = ByFile.find(File) - ByFile.begin())
    return Own.Definitions +
           Function(formatv("allocate{0}", Place), Own.Allocations) +
           Function(formatv("fill{0}", Place), Own.Fillings);
  std::string Declarations, Allocations = Own.Allocations,
                            Fillings = Own.Fillings;
  for (size_t Place = 1; Place < ByFile.size(); ++Place) {
    Declarations +=
        formatv("void allocate{0}(void);\nvoid fill{0}(void);\n", Place);
    Allocations += formatv("allocate{0}();\n", Place);
    Fillings += formatv("fill{0}();\n", Place);
  }
  return Own.Definitions + Declarations +
         Function("set_up", Allocations + Fillings);
}
