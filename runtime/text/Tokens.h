//===- Tokens.h - A program cut into tokens ---------------------*- C++ -*-===//
//
// Each file is lexed by the rules of its language. Any bytes can be lexed;
// brackets are paired as far as they balance. Every query accepts an index past
// the end, and NoToken, and then answers "no".
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_TEXT_TOKENS_H
#define PMA_RUNTIME_TEXT_TOKENS_H

#include "runtime/text/Program.h"

namespace pma {

using TokenIndex = uint32_t;
/// Stays out of range when a small number is added to it.
constexpr TokenIndex NoToken = 0xF0000000;

class Tokens {
public:
  /// Refers to \p P, which must outlive this.
  explicit Tokens(const Program &P);

  /// The tokens of a fragment of code.
  static uint32_t count(llvm::StringRef Code);

  const Program &program() const { return *Source; }
  TokenIndex size() const { return List.size(); }
  /// The size as compilers count it. Here `>>` is two tokens, since either
  /// half may close a template; there it is one.
  uint32_t count() const { return size() - SplitShifts; }
  /// The tokens of each file.
  llvm::ArrayRef<Span> files() const { return Files; }
  /// The bytes of each comment.
  llvm::ArrayRef<Span> comments() const { return Comments; }

  llvm::StringRef operator[](TokenIndex I) const {
    return I < size() ? Source->text(List[I].Bytes) : llvm::StringRef();
  }
  Span bytes(TokenIndex I) const { return List[I].Bytes; }
  /// An empty span gives the place just before its token.
  Span bytes(Span S) const;
  llvm::StringRef text(Span S) const { return Source->text(bytes(S)); }
  /// The first token that starts at or after \p Offset.
  TokenIndex at(uint32_t Offset) const;
  /// The tokens that start within \p Bytes.
  Span within(Span Bytes) const { return {at(Bytes.Begin), at(Bytes.End)}; }

  bool isAny(TokenIndex I,
             std::initializer_list<llvm::StringRef> Spellings) const;
  /// An identifier or a keyword.
  bool isWord(TokenIndex I) const { return has(I, Word); }
  /// An identifier that is no keyword of its language.
  bool isName(TokenIndex I) const;
  bool isNumber(TokenIndex I) const { return has(I, Number); }
  bool isString(TokenIndex I) const { return has(I, String); }
  bool startsLine(TokenIndex I) const { return has(I, StartsLine); }
  bool inDirective(TokenIndex I) const { return has(I, InDirective); }
  /// The logical line that starts at \p I, from there on.
  Span restOfLine(TokenIndex I) const;

  /// The matching bracket among (), [] and {}, or NoToken.
  TokenIndex partner(TokenIndex I) const {
    return I < size() ? List[I].Partner : NoToken;
  }
  bool opens(TokenIndex I) const { return partner(I) > I && isPaired(I); }
  bool closes(TokenIndex I) const { return partner(I) < I && isPaired(I); }
  /// The token after \p I or, if it opens a bracket, after the whole group.
  TokenIndex skip(TokenIndex I) const {
    return (opens(I) ? partner(I) : I) + 1;
  }
  /// The `>` that closes the `<` at \p I if that starts a template's list.
  TokenIndex closingAngle(TokenIndex I) const;
  /// The first \p Spelling in \p S that is outside all brackets, or NoToken.
  TokenIndex find(Span S, llvm::StringRef Spelling) const;
  /// The `<` that the `>` at \p I closes, in the same sense.
  TokenIndex openingAngle(TokenIndex I) const;
  /// Cuts \p S at the commas outside all brackets.
  std::vector<Span> splitAtCommas(Span S, bool AnglesToo = true) const;

private:
  enum Flag : uint8_t {
    Word = 1,
    Number = 2,
    String = 4,
    StartsLine = 8,
    InDirective = 16,
    // Only for a word of a language that has a list of keywords.
    Name = 32,
    Keyword = 64
  };
  struct Token {
    Span Bytes;
    TokenIndex Partner;
    uint8_t Flags;
  };

  bool has(TokenIndex I, Flag F) const {
    return I < size() && (List[I].Flags & F);
  }
  bool isPaired(TokenIndex I) const { return partner(I) != NoToken; }
  void lexWithClang(Span File, const Language &Rules);
  void lexByTable(Span File, const Language &Rules);
  void pairBrackets(Span File);

  const Program *Source;
  std::vector<Token> List;
  static constexpr uint32_t BlockBytes = 16;
  /// For each block of the text's bytes, the tokens that start before it.
  std::vector<TokenIndex> BeforeBlock;
  std::vector<Span> Files;
  std::vector<Span> Comments;
  uint32_t SplitShifts = 0;
};

bool isKeyword(llvm::StringRef Word);

/// The one order that defines progress: tokens, then bytes, then text.
bool isSmaller(const Tokens &A, const Tokens &B);

} // namespace pma

#endif
