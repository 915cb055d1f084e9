//===- Outline.h - Statements and blocks outside the C family ---*- C++ -*-===//
//
// Guessed from braces, indentation or pairs of keywords, as the table of
// languages says. A wrong guess costs a test, and no more.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_LEXICAL_OUTLINE_H
#define PMA_RUNTIME_LEXICAL_OUTLINE_H

#include "runtime/text/Language.h"
#include "runtime/text/Tokens.h"
#include "runtime/units/UnitSink.h"
#include "llvm/ADT/SmallVector.h"

namespace pma {

/// One branch of a block: `else:`, and the lines that it governs.
struct Arm {
  Span Head, Body;
};

struct Statement {
  Span Whole;
  /// None, unless it is a block.
  llvm::SmallVector<Arm, 1> Arms;
};

/// A file that is not of the C family.
struct OtherFile {
  const Tokens &Toks;
  const Language &Rules;
  Span Whole;

  /// Whether the token at \p I is an item of \p List.
  bool is(TokenIndex I, llvm::StringRef List) const {
    return Rules.lists(List, Toks[I]);
  }
};
std::vector<OtherFile> otherFiles(const Tokens &Toks);

/// All statements of \p File, in order, and so the outer ones first.
std::vector<Statement> outlineOf(const OtherFile &File);
/// The white space between the start of its line and the token \p I.
Span indentationOf(const Tokens &Toks, TokenIndex I);

/// Where a name seems to be declared first, and all its places.
struct Symbol {
  TokenIndex Declared = NoToken;
  std::vector<TokenIndex> Places;
};
/// The names that \p File seems to declare, in order.
std::vector<Symbol> symbolsOf(const OtherFile &File);

/// What the passes `rename` and `format` do to these files.
void shortenNames(const Tokens &Toks, UnitSink &Sink);
void tidySpacing(const Tokens &Toks, UnitSink &Sink);

} // namespace pma

#endif
