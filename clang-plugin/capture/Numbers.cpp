//===- Numbers.cpp - The numbers in traced memory, as text ----------------===//

#include "clang-plugin/capture/Parts.h"
#include "clang-plugin/passes/Pass.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/FormatVariadic.h"

using namespace clang;
using namespace pma;

static llvm::APInt bitsOf(const Part &Cell, const Snapshot &Memory) {
  llvm::APInt Bits(Cell.Bytes.Size * CHAR_BIT, 0);
  for (auto [Place, Byte] : llvm::enumerate(Memory.bytes(Cell.Bytes)))
    Bits.insertBits(uint8_t(Byte), Place * CHAR_BIT, CHAR_BIT);
  return Cell.Width ? Bits.extractBits(Cell.Width, Cell.Shift) : Bits;
}

static llvm::APSInt integerOf(const Part &Cell, const Snapshot &Memory) {
  llvm::APInt Bits = bitsOf(Cell, Memory);
  if (Cell.Type->isBitIntType() && !Cell.Width)
    Bits = Bits.trunc(Cell.Ix->Ctx.getIntWidth(Cell.Type));
  return llvm::APSInt(Bits, !Cell.Type->isSignedIntegerOrEnumerationType());
}

static llvm::APFloat realOf(const Part &Cell, const Snapshot &Memory) {
  const llvm::fltSemantics &Format =
      Cell.Ix->Ctx.getFloatTypeSemantics(Cell.Type);
  return {Format,
          bitsOf(Cell, Memory).trunc(llvm::APFloat::getSizeInBits(Format))};
}

static std::string literalOfReal(const Part &Cell, const llvm::APFloat &Value) {
  if (!Value.isFinite())
    return std::string(Value.isNegative() ? "-" : "") +
           (Value.isNaN() ? "__builtin_nan(\"\")" : "__builtin_inf()");
  if (Value.isZero())
    return Value.isNegative() ? "-0.0" : "0";
  llvm::SmallString<32> Text;
  Value.toString(Text);
  if (Text.find_first_of(".E") == StringRef::npos)
    Text += ".0";
  return Text.str().str() + (Cell.Bytes.Size > sizeof(double) ? "L" : "");
}

static std::string literalOfInteger(const llvm::APSInt &Value, StringRef Type) {
  constexpr unsigned Half = 64;
  if (Value.isRepresentableByInt64() && Value.getExtValue() != INT64_MIN)
    return llvm::toString(Value, 10);
  if (Value.getBitWidth() <= Half)
    return llvm::toString(Value, 10, /*Signed=*/false) + "ULL";
  return llvm::formatv("({0})((unsigned __int128){1}ULL << 64 | {2}ULL)", Type,
                       Value.lshr(Half).zextOrTrunc(Half).getZExtValue(),
                       Value.trunc(Half).getZExtValue());
}

std::string pma::literalOf(const Part &Cell, const Snapshot &Memory) {
  if (Cell.Type->isRealFloatingType())
    return literalOfReal(Cell, realOf(Cell, Memory));
  const std::string Type = spell(*Cell.Ix, Cell.Type.getUnqualifiedType());
  std::string Value = literalOfInteger(integerOf(Cell, Memory), Type);
  if (!Cell.Type->isEnumeralType() || !Cell.Ix->isCXX())
    return Value;
  return "(" + (Type.empty() ? "__typeof__(" + Cell.Path + ")" : Type) + ")" +
         Value;
}

/// Whether printf takes \p Cell as an int with no cast.
static bool printsAsInt(const Part &Cell) {
  return !Cell.Type->isEnumeralType() && !Cell.Type->isBitIntType() &&
         sizeOf(*Cell.Ix, Cell.Type) <= sizeOf(*Cell.Ix, Cell.Ix->Ctx.IntTy);
}

std::string pma::printOf(const Part &Cell) {
  return std::string("__builtin_printf(") +
         (Cell.Type->isRealFloatingType() ? R"("%a\n", (double))"
          : printsAsInt(Cell)             ? R"("%d\n", )"
                                          : R"("%lld\n", (long long))") +
         Cell.Path + ");";
}

std::string pma::printedValueOf(const Part &Cell, const Snapshot &Memory) {
  if (!Cell.Type->isRealFloatingType()) {
    const auto Value =
        int64_t(integerOf(Cell, Memory).extOrTrunc(64).getZExtValue());
    return std::to_string(printsAsInt(Cell) ? int32_t(Value) : Value);
  }
  llvm::APFloat Value = realOf(Cell, Memory);
  bool IsRounded = false;
  Value.convert(llvm::APFloat::IEEEdouble(),
                llvm::RoundingMode::NearestTiesToEven, &IsRounded);
  std::string Text;
  llvm::raw_string_ostream(Text) << llvm::format("%a", Value.convertToDouble());
  return Text;
}
