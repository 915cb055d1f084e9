//===- SetUp.h - Code that rebuilds a call's memory -------------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_CAPTURE_SETUP_H
#define PMA_CLANG_PLUGIN_CAPTURE_SETUP_H

#include "clang-plugin/capture/Objects.h"
#include "llvm/ADT/MapVector.h"

namespace pma {

class SetUp {
public:
  /// Writes the code for all of \p Used. The first of \p Files gets the `main`.
  SetUp(const Trace &Call, const Declarations &Known, const Objects &Used,
        llvm::ArrayRef<const Index *> Files);

  /// \p Address as an expression that \p Pointer could be set to.
  std::string addressFor(const Part &Pointer, uint64_t Address);
  /// What \p File gets at its end. The first defines the function `set_up`.
  std::string codeFor(const Index *File, llvm::StringRef Unoptimized) const;
  size_t assignments() const { return Assignments; }
  /// A destructor would find an object in a state that it did not expect.
  bool mustNotDestroy() const { return MustNotDestroy; }

private:
  struct Code {
    std::string Definitions;
    /// All objects get their storage, in all files, before any is filled.
    std::string Allocations, Fillings;
  };

  void define(const Object &O);
  std::string initializerOf(const Object &O) const;
  void fill(const Object &O);
  void assign(const Part &Cell, const Object &In);
  std::string virtualTableAt(const Index *File, uint64_t Address);
  std::string shared(const Index *From, const Index *To,
                     const std::string &Address);

  const Trace &Call;
  const Declarations &Known;
  const Objects &Used;
  llvm::MapVector<const Index *, Code> ByFile;
  size_t Assignments = 0, Helpers = 0;
  bool MustNotDestroy = false;
};

} // namespace pma

#endif
