#include "runtime/capture/Trace.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/bit.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

/// The entry of \p ByStart with the last key that is not above \p Address.
template <typename Map>
static auto entryUpTo(const Map &ByStart, uint64_t Address) {
  auto Next = ByStart.upper_bound(Address);
  return Next == ByStart.begin() ? nullptr : &*std::prev(Next);
}

void Regions::add(Region New) {
  uint64_t Start = New.Start, End = New.end();
  if (const auto *Before = entryUpTo(Runs, Start);
      Before && Before->second >= Start)
    Start = Before->first;
  for (auto Run = Runs.lower_bound(Start);
       Run != Runs.end() && Run->first <= End; Run = Runs.erase(Run))
    End = std::max(End, Run->second);
  Runs[Start] = End;
}

std::vector<Region> Regions::within(Region Area) const {
  std::vector<Region> Parts;
  const auto *First = entryUpTo(Runs, Area.Start);
  for (auto Run = Runs.lower_bound(First ? First->first : 0);
       Run != Runs.end() && Run->first < Area.end(); ++Run)
    if (const uint64_t Start = std::max(Run->first, Area.Start),
        End = std::min(Run->second, Area.end());
        Start < End)
      Parts.push_back({Start, End - Start});
  return Parts;
}

bool Regions::overlaps(Region Area) const {
  const auto *Last = Area.Size ? entryUpTo(Runs, Area.end() - 1) : nullptr;
  return Last && Last->second > Area.Start;
}

Region Snapshot::mappingAt(uint64_t Address) const {
  const auto *Found = entryUpTo(Mappings, Address);
  return Found && Address - Found->first < Found->second.size()
             ? Region{Found->first, Found->second.size()}
             : Region();
}

StringRef Snapshot::bytes(Region Area) const {
  const Region Mapping = mappingAt(Area.Start);
  if (!Mapping.Size || Area.end() > Mapping.end())
    return {};
  return Mappings.at(Mapping.Start)
      .substr(Area.Start - Mapping.Start, Area.Size);
}

uint64_t Snapshot::number(Region Area) const {
  uint64_t Value = 0;
  for (uint8_t Byte : reverse(bytes(Area)))
    Value = Value << CHAR_BIT | Byte;
  return Value;
}

const HeapBlock *Snapshot::blockAt(uint64_t Address) const {
  const auto *Found = entryUpTo(Blocks, Address);
  return Found && Address <= Found->second.end() ? &Found->second : nullptr;
}

const LinkedSymbol *Trace::symbolAt(uint64_t Address) const {
  const auto *Found = entryUpTo(Symbols, Address);
  return Found && Found->second.contains(Address) ? &Found->second : nullptr;
}

std::string Trace::lineFor(const LinkedSymbol &S) {
  return formatv("symbol {0} {1} 0 {2}\n", S.Start, S.Size, S.Name);
}

/// The tracer has a bit for each of the 64 bytes in a line of memory.
void Trace::addLine(uint64_t Number, uint64_t ReadBits, uint64_t WrittenBits) {
  constexpr int LineBytes = 64;
  for (auto [Bits, Set] : {std::pair(ReadBits, &Read), {WrittenBits, &Written}})
    while (Bits) {
      const int First = countr_zero(Bits), Count = countr_one(Bits >> First);
      Set->add({Number * LineBytes + First, uint64_t(Count)});
      Bits &= maskTrailingZeros<uint64_t>(First + Count);
    }
}

Expected<Trace> Trace::read(const std::string &Path) {
  auto Lines = MemoryBuffer::getFile(Path),
       Bytes = MemoryBuffer::getFile(Path + ".memory", /*IsText=*/false,
                                     /*RequiresNullTerminator=*/false);
  if (!Lines || !Bytes)
    return failure("the program never makes that call");
  Trace T;
  T.Memory = std::move(*Bytes);
  bool HasEnd = false;
  for (StringRef Line : split((*Lines)->getBuffer(), '\n')) {
    SmallVector<StringRef, 5> Fields;
    Line.split(Fields, ' ', /*MaxSplit=*/4);
    uint64_t A = 0, B = 0, C = 0;
    if (Fields.size() < 4 || !to_integer(Fields[1], A) ||
        !to_integer(Fields[2], B) || !to_integer(Fields[3], C))
      continue;
    const StringRef Kind = Fields.front();
    Snapshot &Moment = Kind.ends_with("before") ? T.Before : T.After;
    if (Kind == "before" || Kind == "after")
      Moment.Mappings[A] = T.Memory->getBuffer().substr(C, B);
    else if (Kind.starts_with("block-"))
      Moment.Blocks[A] = {{A, B}, HeapBlock::Allocator(C)};
    else if (Kind == "freed" && T.Before.Blocks.contains(A))
      T.Before.Blocks[A].IsFreed = true;
    else if (Kind == "line")
      T.addLine(A, B, C);
    else if (Kind == "function")
      std::tie(T.Function, T.Frame) = std::pair(A, B);
    else if (Kind == "argument")
      T.Arguments.push_back(A);
    else if (Kind == "result")
      T.Result = A;
    else if (Kind == "executed")
      T.Executed.push_back(A);
    else if (Kind == "module")
      T.Modules.emplace_back(Fields.back(), A);
    else if (Kind == "symbol")
      T.addSymbol({{A, B}, Fields.back().str()});
    HasEnd |= Kind == "end";
  }
  if (!HasEnd)
    return failure("the traced program dies inside the call");
  return T;
}
