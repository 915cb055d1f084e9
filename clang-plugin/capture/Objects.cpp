#include "clang-plugin/capture/Objects.h"

using namespace clang;
using namespace pma;

constexpr Region Everywhere{0, UINT64_MAX};

bool Object::isAllocated() const {
  if (Is == Global)
    return false;
  const ASTContext &Ctx = Element.Ix->Ctx;
  const auto *Record =
      Ctx.getBaseElementType(Element.Type)->getAs<RecordType>();
  return Freed || isOpen() ||
         (Record &&
          (Record->hasConstFields() ||
           (Element.Ix->isCXX() && !Element.Type.isTrivialType(Ctx))));
}

Part Object::whole() const {
  Part All{Element.Ix, Element.Type, Bytes, Name, Declaration};
  if (isOpen())
    All.Path += "[0]";
  else if (isIndexed())
    All.Type = Element.Ix->Ctx.getIncompleteArrayType(
        Element.Type, ArraySizeModifier::Normal, 0);
  return All;
}

Objects::Objects(const Trace &Call, const Declarations &Known,
                 Declarations::Entry Function)
    : Call(Call), Known(Known), Needed(Call.Read), Touched(Call.Read) {
  for (Region Written : Call.Written.within(Everywhere))
    Touched.add(Written);
  addArguments(Function);
  // A run of bytes may go through several globals.
  for (Region Used : Touched.within(Everywhere))
    for (uint64_t At = Used.Start; At < Used.end();) {
      const LinkedSymbol *Global = Call.symbolAt(At);
      if (Global)
        addGlobalAt(At);
      At = Global ? Global->end() : At + 1;
    }
  for (bool HasGrown = true; HasGrown && !areTooMany();) {
    while (!Open.empty() && !areTooMany()) {
      const Claim Next = Open.top();
      Open.pop();
      settle(Next);
    }
    HasGrown = false;
    for (auto Place = ByStart.begin(); Place != ByStart.end(); ++Place)
      HasGrown |= grow(Place);
    if (!HasGrown) {
      growBackwards();
      HasGrown = !Open.empty();
    }
  }
  size_t Count = 0;
  for (Object &O : llvm::make_second_range(ByStart))
    if (O.Is != Object::Global)
      O.Name = "captured" + std::to_string(++Count);
}

bool Objects::areTooMany() const {
  constexpr size_t Most = 20000;
  return ByStart.size() > Most;
}

void Objects::addArguments(Declarations::Entry Function) {
  const auto *F = cast<FunctionDecl>(Function.Declaration);
  if (F->isCXXInstanceMember())
    Arguments.push_back({Function.Ix, cast<CXXMethodDecl>(F)->getThisType()});
  for (const ParmVarDecl *P : F->getDefinition()->parameters())
    Arguments.push_back(
        {.Ix = Function.Ix, .Type = P->getType(), .Declaration = P});
  for (auto [Argument, Address] : llvm::zip(Arguments, Call.Arguments)) {
    const KnownType Type{Function.Ix, Argument.Type.getUnqualifiedType()};
    if (!Argument.Declaration || Argument.Type->isReferenceType()) {
      follow(Argument, Address);
    } else if (Address && Type.size()) {
      Argument.Bytes = {Address, Type.size()};
      if (Argument.isCell())
        Needed.add(Argument.Bytes);
      add({Object::Argument, Type, Argument.Bytes, "", Argument.Declaration});
    }
  }
}

/// Returns whether the program has a name for what lies at \p Address.
bool Objects::addGlobalAt(uint64_t Address) {
  const LinkedSymbol *Global = Call.symbolAt(Address);
  const auto [Ix, Declaration] = Known.named(Global ? Global->Name : "");
  const auto *Variable = dyn_cast_or_null<VarDecl>(Declaration);
  // One that another file defines would be missing, unless that is a library.
  if (!Variable || !sizeOf(*Ix, Variable->getType()) ||
      (!Variable->hasDefinition() && Ix->nameOf(Variable) != NoToken))
    return false;
  if (!ByStart.contains(Global->Start))
    add({Object::Global,
         {Ix, Variable->getType()},
         {Global->Start, sizeOf(*Ix, Variable->getType())},
         nameOf(*Ix, Variable),
         Variable});
  return true;
}

void Objects::add(Object New) {
  const uint64_t Start = New.Bytes.Start;
  followPointersOf(ByStart[Start] = std::move(New));
}

void Objects::followPointersOf(const Object &From) {
  if (From.isOfLibrary())
    return;
  forEachCell(From.whole(), Needed, Call.Before, [&](const Part &Cell) {
    if (Cell.isPointer() && !Cell.IsVirtualTable)
      follow(Cell, Call.Before.number(Cell.Bytes));
  });
}

void Objects::follow(const Part &Pointer, uint64_t Address) {
  const ASTContext &Ctx = Pointer.Ix->Ctx;
  const QualType Pointee = Pointer.Type->getPointeeType();
  if (!Call.Before.mappingAt(Address).Size || Pointee->isFunctionType() ||
      (!Ctx.getFILEType().isNull() &&
       Ctx.hasSameUnqualifiedType(Pointee, Ctx.getFILEType())))
    return;
  const HeapBlock *Block = Call.Before.blockAt(Address);
  KnownType Element = Known.pointeeOf(
      Pointer, Block && Block->Start == Address ? Block->Size : 0);
  // The virtual table tells the class, and where its object starts.
  if (const CXXRecordDecl *Class = Element.Type->getAsCXXRecordDecl();
      Class && Class->isDynamicClass()) {
    const uint64_t Word = sizeOf(*Pointer.Ix, Ctx.VoidPtrTy),
                   Table = Call.Before.number({Address, Word});
    const LinkedSymbol *Named = Call.symbolAt(Table);
    if (std::optional<KnownType> Whole =
            Known.classWithTable(Named ? Named->Name : "")) {
      Element = *Whole;
      Address += llvm::SignExtend64(
          Call.Before.number({Table - 2 * Word, Word}), Word * CHAR_BIT);
    }
  }
  if (Claimed.emplace(Address, Element.Type.getAsOpaquePtr()).second)
    Open.push({Address, Element});
}

/// The C library reads strings without the tracer's seeing it.
void Objects::needStringAt(uint64_t Address) {
  constexpr uint64_t Longest = 4096;
  const StringRef Bytes = Call.Before.bytes(
      {Address, std::min(Longest, surroundingsOf(Address).end() - Address)});
  const size_t Length = Bytes.find('\0');
  if (Length == StringRef::npos || Call.Written.overlaps({Address, 1}))
    return;
  for (Regions *Set : {&Needed, &Touched})
    Set->add({Address, Length + 1});
}

void Objects::settle(const Claim &Next) {
  const auto &[Address, Element] = Next;
  if (Element.Ix->Ctx.hasSameType(Element.Type, Element.Ix->Ctx.CharTy))
    needStringAt(Address);
  if (addGlobalAt(Address))
    return;
  const HeapBlock *Block = Call.Before.blockAt(Address);
  const Region Bytes{Address,
                     Block && Block->end() == Address ? 0 : Element.size()};
  // A larger object takes the place of those that turn out to be its members.
  auto IsMember = [&](const Object &O) {
    return O.Is == Object::Pointee && O.Element.size() < Element.size();
  };
  if (const Object *Around = at(Address);
      Around &&
      (Around->Bytes.contains(Address) || Around->Bytes.Start == Address) &&
      !(Around->Bytes.Start == Address && IsMember(*Around)))
    return;
  const auto First = ByStart.lower_bound(Address),
             Last = ByStart.lower_bound(Bytes.end());
  if (!llvm::all_of(llvm::make_second_range(llvm::make_range(First, Last)),
                    IsMember))
    return;
  ByStart.erase(First, Last);
  add({Object::Pointee, Element, Bytes});
}

/// The bytes that can belong to one object with \p Address.
Region Objects::surroundingsOf(uint64_t Address) const {
  if (const HeapBlock *Block = Call.Before.blockAt(Address))
    return *Block;
  if (const LinkedSymbol *Global = Call.symbolAt(Address))
    return *Global;
  const Region Mapping = Call.Before.mappingAt(Address);
  if (Mapping.contains(Call.Frame))
    return {Call.Frame, Mapping.end() - Call.Frame};
  // Here lie literals, and blocks that did not come from malloc.
  constexpr uint64_t LargestGap = 256;
  uint64_t End = Address + 1;
  for (Region Used : Touched.within({Address, Mapping.end() - Address}))
    if (Used.Start <= End + LargestGap && !Call.symbolAt(Used.Start))
      End = Used.end();
  return {Address, std::min(End + LargestGap, Mapping.end()) - Address};
}

/// Makes the object at \p Place an array that holds what was touched after it,
/// and the objects of its type that follow. Returns whether it has changed.
bool Objects::grow(std::map<uint64_t, Object>::iterator Place) {
  Object &O = Place->second;
  if (O.Is != Object::Pointee)
    return false;
  const Region Room = surroundingsOf(O.Bytes.Start);
  const uint64_t Size = O.Element.size();
  uint64_t End = O.Bytes.end();
  auto Next = std::next(Place);
  for (; Next != ByStart.end() && Next->first <= Room.end() && !O.isOpen() &&
         Next->second.Is == Object::Pointee &&
         (Next->first - O.Bytes.Start) % Size == 0 &&
         Next->second.Element.spelling() == O.Element.spelling();
       Next = ByStart.erase(Next))
    End = Next->second.Bytes.end();
  const uint64_t Limit =
      std::min(Room.end(), Next == ByStart.end() ? UINT64_MAX : Next->first);
  const HeapBlock *Block = Call.Before.blockAt(O.Bytes.Start);
  if (Block && Block->IsFreed && Block->Start == O.Bytes.Start) {
    O.Freed = Block;
    End = std::max(End, Limit);
  } else if (End < Limit && Touched.overlaps({End, Limit - End})) {
    End = Touched.within({End, Limit - End}).back().end();
  }
  uint64_t Bytes = End - O.Bytes.Start;
  if (!O.isOpen())
    Bytes =
        std::min(llvm::alignTo(Bytes, Size),
                 llvm::alignDown(std::max(Limit, End) - O.Bytes.Start, Size));
  if (Bytes <= O.Bytes.Size)
    return false;
  O.Bytes.Size = Bytes;
  followPointersOf(O);
  return true;
}

/// A call may also reach back from a pointer, as with `p[-1]`.
void Objects::growBackwards() {
  uint64_t LastEnd = 0;
  for (auto &[Start, O] : std::exchange(ByStart, {})) {
    const uint64_t From = std::max(LastEnd, surroundingsOf(Start).Start);
    const HeapBlock *Block = Call.Before.blockAt(Start);
    uint64_t First = Start;
    if (Block && Block->IsFreed)
      First = From;
    else if (From < Start && Touched.overlaps({From, Start - From}))
      First = Touched.within({From, Start - From}).front().Start;
    if (const uint64_t More = llvm::alignTo(Start - First, O.Element.size());
        O.Is == Object::Pointee && !O.isOpen() && First < Start &&
        More <= Start - From) {
      O.Bytes = {Start - More, O.Bytes.Size + More};
      if (Block && Block->IsFreed && Block->Start == O.Bytes.Start)
        O.Freed = Block;
      followPointersOf(O);
    }
    LastEnd = O.Bytes.end();
    ByStart[O.Bytes.Start] = O;
  }
}

const Object *Objects::at(uint64_t Address) const {
  auto Next = ByStart.upper_bound(Address);
  return Next != ByStart.begin() &&
                 Address <= std::prev(Next)->second.Bytes.end()
             ? &std::prev(Next)->second
             : nullptr;
}
