//===- Language.h - The little that is known of each language ---*- C++ -*-===//
//
// Clang lexes the C family, and any file whose language is unknown. Each other
// language is a row of a table, which is enough to find its tokens, statements
// and blocks. A list in a row is a string of items with spaces between them.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_TEXT_LANGUAGE_H
#define PMA_RUNTIME_TEXT_LANGUAGE_H

#include "runtime/text/Program.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace pma {

struct Language {
  enum Trait : uint8_t {
    /// `/* ... */`, which may hold another.
    NestedComments = 1,
    /// A backslash in a string takes the next character with it.
    Escapes = 2,
    /// `"""` starts a string of several lines.
    TripleQuotes = 4,
    /// Any string may have several lines, and `r#"..."#` is one.
    LongStrings = 8,
    /// `'a` is a name, and `'a'` a character.
    Lifetimes = 16,
    IgnoresCase = 32,
    /// A line that starts with `#` is for the C preprocessor.
    Preprocessed = 64,
    /// A `C` or `*` in column 1 starts a comment, and any mark in column 6
    /// continues the line before.
    FixedForm = 128,
  };
  /// What makes a block.
  enum Nesting : uint8_t { Braces, Indentation, KeywordPairs };

  llvm::StringRef Extensions;
  unsigned Traits = 0;
  llvm::StringRef LineComment;
  /// These start like a comment, but the compiler reads them.
  llvm::StringRef Pragmas;
  /// The characters that start a string, and the words that may come before.
  llvm::StringRef Quotes, StringPrefixes;
  /// The characters besides letters that start a name, and that go on with one.
  llvm::StringRef Sigils, InNames;
  /// Those of several characters, longer ones first.
  llvm::StringRef Operators;
  llvm::StringRef Keywords;
  /// The token that joins its line to the next.
  llvm::StringRef Continuation;

  Nesting Blocks = Braces;
  /// The spaces by which a block is indented, or 0 if lines must stay put.
  unsigned IndentWidth = 0;
  /// The words that start a block, and those that start another branch of it.
  llvm::StringRef Openers, Branches;
  /// How the last line of a block starts.
  llvm::StringRef Closer;
  /// The words after which a name is declared.
  llvm::StringRef Declarers;
  /// What a block holds that may not be empty.
  llvm::StringRef EmptyBody;
  /// What may stand for an expression.
  llvm::StringRef Constants;
  /// The words that an operand follows.
  llvm::StringRef BeforeOperands;
  /// What may stand for any lifetime.
  llvm::StringRef LongestLifetime;

  bool has(Trait T) const { return Traits & T; }
  bool isLexedByClang() const { return Extensions.empty(); }
  /// Whether \p Word is an item of \p List.
  bool lists(llvm::StringRef List, llvm::StringRef Word) const;

  static const Language CFamily, Unknown, LLVMIR;
  /// The language of \p Path, which is not of the C family.
  static const Language &ofOther(llvm::StringRef Path);
};

enum class Lexeme : uint8_t { Comment, Word, Number, String, Other };

/// Visits the tokens and comments of \p Text, which Clang does not lex.
void scan(llvm::StringRef Text, const Language &Rules,
          llvm::function_ref<void(Lexeme, Span)> Visit);

} // namespace pma

#endif
