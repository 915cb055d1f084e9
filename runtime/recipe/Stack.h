//===- Stack.h - The frames that a crashed compiler prints ------*- C++ -*-===//

#ifndef PMA_RUNTIME_RECIPE_STACK_H
#define PMA_RUNTIME_RECIPE_STACK_H

#include "runtime/recipe/Shell.h"

namespace pma {

struct Frame {
  /// As it is spelled in the dump, without parameters. Empty if it has no name.
  llvm::StringRef Function;
  /// `file:line`, if the dump has it.
  llvm::StringRef Place;

  /// Whether it reports crashes, or is so general that any code calls it.
  bool saysNothing() const;
  /// Whether it only runs one pass after another.
  bool isPassManager() const;
};

/// \p Function demangled, and without its parameters.
std::string plainName(llvm::StringRef Function);

/// The frames in the \p Output of GCC or Clang, from the innermost outwards.
std::vector<Frame> framesOf(llvm::StringRef Output);
/// \p Output without the lines of its frames.
std::string withoutFrames(llvm::StringRef Output);

/// If the stack has overflowed, the functions that call each other without end,
/// in alphabetical order.
Words cycleOf(llvm::ArrayRef<Frame> Frames);

} // namespace pma

#endif
