//===- NewSyntax.h - C++26, found from its tokens ---------------*- C++ -*-===//
//
// Compilers are ahead of the Clang that parses for us. These functions find
// what that Clang does not know, both for the parser, which respells it, and
// for the passes that rewrite it. Each returns an empty span if its construct
// does not start at the given token.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_LEXICAL_NEWSYNTAX_H
#define PMA_RUNTIME_LEXICAL_NEWSYNTAX_H

#include "runtime/text/Tokens.h"

namespace pma {

/// `[: operand :]`
Span spliceAt(const Tokens &Toks, TokenIndex I);
inline Span operandOfSplice(Span Splice) {
  return {Splice.Begin + 2, Splice.End - 2};
}

/// `^^operand`
Span reflectionAt(const Tokens &Toks, TokenIndex I);
inline Span operandOfReflection(Span Reflection) {
  return {Reflection.Begin + 2, Reflection.End};
}

/// The reflection that \p Splice undoes, if that is its operand, or the
/// initializer of the variable that is its operand.
Span reflectionBehind(const Tokens &Toks, Span Splice);

/// `pre(condition)` or `post(result: condition)`, after a function's
/// parameters.
Span contractAt(const Tokens &Toks, TokenIndex I);

/// The parts of `template for (variable : range) body`.
struct Expansion {
  /// From `template` to `)`.
  Span Head;
  /// With an init-statement before it, if there is one.
  Span Variable;
  Span Range, Body;

  explicit operator bool() const { return bool(Head); }
};
Expansion expansionAt(const Tokens &Toks, TokenIndex I);

/// Whether \p Toks hold any of these.
bool hasNewSyntax(const Tokens &Toks);
/// Whether all brackets are closed, and so is the last statement in each pair
/// of braces that holds statements. That takes no knowledge of any syntax.
bool isWhole(const Tokens &Toks);

} // namespace pma

#endif
