//===- Parts.h - The parts of an object in traced memory --------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_CAPTURE_PARTS_H
#define PMA_CLANG_PLUGIN_CAPTURE_PARTS_H

#include "clang-plugin/index/Index.h"
#include "runtime/capture/Trace.h"

namespace pma {

/// An object, or a member or element of one.
struct Part {
  /// The file that knows its type.
  const Index *Ix = nullptr;
  clang::QualType Type;
  Region Bytes;
  /// The expression that names it.
  std::string Path;
  /// The field or variable that it is, or is an element of.
  const clang::ValueDecl *Declaration = nullptr;
  /// Of a bit-field: where it starts in its first byte, and its bits.
  unsigned Shift = 0, Width = 0;
  /// It is the hidden pointer of a class that has virtual members.
  bool IsVirtualTable = false;
  /// It is a base class, so its own virtual bases lie elsewhere.
  bool IsBase = false;

  bool isPointer() const {
    return Type->isPointerType() || Type->isReferenceType();
  }
  /// A cell is a number or a pointer, and has no parts.
  bool isCell() const {
    return isPointer() || Type->isIntegralOrEnumerationType() ||
           Type->isRealFloatingType();
  }
};

using PartVisitor = llvm::function_ref<void(const Part &)>;

/// The size of \p Type, or 0 if it has none.
uint64_t sizeOf(const Index &Ix, clang::QualType Type);
/// Whether \p Type is a struct whose last array may go on past its end.
bool hasOpenEnd(const Index &Ix, clang::QualType Type);

/// Visits the cells of \p Whole that overlap \p Wanted, and the virtual tables
/// of the classes on the way. A library's class is taken whole, since its
/// compiled code is not traced. Of a union, it takes one member, by what
/// \p Memory holds.
void forEachCell(const Part &Whole, const Regions &Wanted,
                 const Snapshot &Memory, PartVisitor Visit);

/// The part of \p Whole at \p Address whose type is spelled \p Type, if any.
std::optional<Part> partAt(const Part &Whole, uint64_t Address,
                           llvm::StringRef Type);

/// The value of the number \p Cell in \p Memory, as code.
std::string literalOf(const Part &Cell, const Snapshot &Memory);
/// The statement that prints the number \p Cell, and what it prints if
/// \p Memory holds the value.
std::string printOf(const Part &Cell);
std::string printedValueOf(const Part &Cell, const Snapshot &Memory);

} // namespace pma

#endif
