//===- Respelling.h - Edits that keep every offset --------------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_DIALECT_RESPELLING_H
#define PMA_CLANG_PLUGIN_RESIDENT_DIALECT_RESPELLING_H

#include "clang-plugin/resident/dialect/Dialect.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/ADT/Twine.h"

namespace pma {

/// Each token is respelled once at most, by the first edit that covers it.
class Respelling {
  /// The tokens are those of the text as it was.
  const Program Original;

public:
  explicit Respelling(Program &Text)
      : Original(Text), Toks(Original), Text(Text), IsRespelled(Toks.size()) {}

  const Tokens Toks;

  /// Puts \p With and then spaces in the place of the tokens \p S, if it fits.
  void overwrite(Span S, const llvm::Twine &With);
  /// Puts a macro in the place of \p S, whose name is as long as \p S is. So
  /// \p Expansion may have any length, and Clang's node for it spans all of
  /// \p S. \p Parameters have their parentheses.
  void expandTo(Span S, const llvm::Twine &Expansion,
                llvm::StringRef Parameters = "");
  /// Adds \p Code to the prelude, unless it is there.
  void provide(const llvm::Twine &Code);
  /// Provides `__pma_any`, a class that converts to and from every type.
  void provideAny();

  std::string takePrelude() { return std::move(Prelude); }

private:
  /// Returns false if one of the tokens \p S has been respelled already.
  bool claim(Span S);

  Program &Text;
  llvm::BitVector IsRespelled;
  std::string Prelude;
  llvm::StringSet<> Provided;
  llvm::StringMap<unsigned> MacroNumbers;
};

/// Declares the floating-point types that \p Prelude refers to. They last as
/// long as the result does.
std::shared_ptr<void> declareFloatTypes(clang::Sema &Into,
                                        llvm::StringRef Prelude);

// Each sees to one family of constructs.
void respellBuiltins(Respelling &R), respellFloats(Respelling &R),
    respellReflection(Respelling &R), respellStatements(Respelling &R);

} // namespace pma

#endif
