//===- Declarations.h - From symbols and pointers to the AST ----*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_CAPTURE_DECLARATIONS_H
#define PMA_CLANG_PLUGIN_CAPTURE_DECLARATIONS_H

#include "clang-plugin/capture/Parts.h"
#include "llvm/ADT/StringMap.h"

namespace pma {

/// A type, and the file that knows it.
struct KnownType {
  const Index *Ix = nullptr;
  clang::QualType Type;

  uint64_t size() const { return sizeOf(*Ix, Type); }
  /// The same for one type in all files. It is empty if no code can name it.
  std::string spelling() const;
};

/// What the files of a captured program declare.
class Declarations {
public:
  explicit Declarations(llvm::ArrayRef<const Index *> Files);

  struct Entry {
    const Index *Ix = nullptr;
    const clang::ValueDecl *Declaration = nullptr;
  };
  /// The function or global whose symbol is \p Name. A definition is preferred,
  /// and then the first file.
  Entry named(llvm::StringRef Name) const { return BySymbol.lookup(Name); }
  /// The class whose virtual table has the symbol \p Name, if it is known.
  std::optional<KnownType> classWithTable(llvm::StringRef Name) const;
  /// What \p Pointer most likely points to, in a heap block of \p BlockSize if
  /// that is not 0. If nothing is known, that is bytes.
  KnownType pointeeOf(const Part &Pointer, uint64_t BlockSize) const;

private:
  void addSymbols(const Index &Ix);
  void addRecords(const Index &Ix);
  void addCasts(const Index &Ix);

  llvm::StringMap<Entry> BySymbol;
  /// The complete structs and classes, by their spelling and by their table.
  llvm::StringMap<KnownType> Records, ByTable;
  /// For a field or variable that is a `void *`, what the code casts it to.
  llvm::DenseMap<const clang::ValueDecl *, clang::QualType> Casts;
};

/// How code at the end of its file names \p D.
std::string nameOf(const Index &Ix, const clang::ValueDecl *D);

} // namespace pma

#endif
