//===- Scan.cpp - One lexer for all languages of the table ----------------===//
//
// Each function is given the rest of the text, and returns the length of the
// lexeme of its kind that starts there, or 0.
//
//===----------------------------------------------------------------------===//

#include "runtime/text/Language.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llvm;
using namespace pma;

static bool isLetter(char C) { return isAlpha(C) || C == '_' || !isASCII(C); }

static size_t lineLength(StringRef Rest) {
  return std::min(Rest.find_first_of("\r\n"), Rest.size());
}

static size_t firstListed(StringRef Rest, const Language &L, StringRef List) {
  for (StringRef Item : split(List, ' '))
    if (L.has(Language::IgnoresCase) ? Rest.starts_with_insensitive(Item)
                                     : Rest.starts_with(Item))
      return Item.size();
  return 0;
}

static size_t commentLength(StringRef Rest, const Language &L) {
  if (Rest.starts_with(L.LineComment))
    return lineLength(Rest);
  if (!L.has(Language::NestedComments) || !Rest.starts_with("/*"))
    return 0;
  size_t End = 2;
  for (size_t Depth = 1; Depth && End < Rest.size(); ++End)
    if (StringRef Pair = Rest.substr(End, 2); Pair == "/*" || Pair == "*/") {
      Depth = Pair == "/*" ? Depth + 1 : Depth - 1;
      ++End;
    }
  return End;
}

static size_t wordLength(StringRef Rest, const Language &L) {
  bool IsLifetime = L.has(Language::Lifetimes) && Rest.size() > 1 &&
                    Rest[0] == '\'' && isLetter(Rest[1]);
  if (!isLetter(Rest[0]) && !L.Sigils.contains(Rest[0]) && !IsLifetime)
    return 0;
  auto GoesOn = [&](char C) {
    return isLetter(C) || isDigit(C) || L.InNames.contains(C);
  };
  return 1 + Rest.drop_front().take_while(GoesOn).size();
}

/// Whether the apostrophe that starts \p Rest opens `'a'` or `'\n'`.
static bool opensCharacter(StringRef Rest) {
  return Rest.size() > 2 &&
         (Rest[1] == '\\' ||
          Rest.substr(1 + getNumBytesForUTF8(Rest[1])).starts_with("'"));
}

/// A quote that nothing closes starts no string.
static size_t stringLength(StringRef Rest, const Language &L) {
  size_t Open = wordLength(Rest, L);
  if (!L.lists(L.StringPrefixes, Rest.take_front(Open)))
    Open = 0;
  bool IsRaw = L.has(Language::LongStrings) && Open && Rest[Open - 1] == 'r';
  StringRef Hashes =
      Rest.substr(Open).take_while([&](char C) { return IsRaw && C == '#'; });
  Open += Hashes.size();
  if (Open == Rest.size() || !L.Quotes.contains(Rest[Open]))
    return 0;
  char Quote = Rest[Open];
  if (L.has(Language::Lifetimes) && Quote == '\'' &&
      !opensCharacter(Rest.substr(Open)))
    return 0;
  std::string Closer(3, Quote);
  bool IsTriple =
      L.has(Language::TripleQuotes) && Rest.substr(Open).starts_with(Closer);
  if (!IsTriple)
    Closer = Quote + Hashes.str();
  bool IsLong = IsTriple || (L.has(Language::LongStrings) && Quote == '"');
  for (size_t I = Open + (IsTriple ? 3 : 1); I < Rest.size(); ++I) {
    if (Rest.substr(I).starts_with(Closer))
      return I + Closer.size();
    if (Rest[I] == '\\' && L.has(Language::Escapes) && !IsRaw)
      I += Rest.substr(I + 1).starts_with("\r\n") ? 2 : 1;
    else if (Rest[I] == '\n' && !IsLong &&
             (L.Continuation.empty() ||
              !Rest.take_front(I).rtrim(" \r").ends_with(L.Continuation)))
      break;
  }
  return 0;
}

static size_t numberLength(StringRef Rest, const Language &L) {
  if (!isDigit(Rest[0]))
    return 0;
  size_t End = 1;
  for (; End < Rest.size(); ++End) {
    char C = Rest[End], Next = End + 1 < Rest.size() ? Rest[End + 1] : ' ';
    // The dot of `1..2`, `1.max(2)` or `1.and.` is not the number's.
    bool IsPoint = C == '.' && !firstListed(Rest.substr(End), L, L.Operators) &&
                   (!isLetter(Next) || StringRef("deDE").contains(Next));
    bool IsSign = (C == '+' || C == '-') && isDigit(Next) &&
                  StringRef("deDE").contains(Rest[End - 1]) &&
                  !Rest.starts_with_insensitive("0x");
    if (!isAlnum(C) && C != '_' && !IsPoint && !IsSign)
      break;
  }
  return End;
}

static std::pair<Lexeme, size_t> nextLexeme(StringRef Rest, const Language &L,
                                            size_t Column) {
  if (size_t Size = firstListed(Rest, L, L.Pragmas))
    return {Lexeme::Other, Size};
  if (L.has(Language::FixedForm) && Column == 1 &&
      StringRef("cC*").contains(Rest[0]))
    return {Lexeme::Comment, lineLength(Rest)};
  if (size_t Size = commentLength(Rest, L))
    return {Lexeme::Comment, Size};
  if (size_t Size = stringLength(Rest, L))
    return {Lexeme::String, Size};
  if (size_t Size = wordLength(Rest, L))
    return {Lexeme::Word, Size};
  if (size_t Size = numberLength(Rest, L))
    return {Lexeme::Number, Size};
  return {Lexeme::Other,
          std::max<size_t>(1, firstListed(Rest, L, L.Operators))};
}

void pma::scan(StringRef Text, const Language &Rules,
               function_ref<void(Lexeme, Span)> Visit) {
  constexpr StringRef ByteOrderMark = "\xEF\xBB\xBF", BeforeMark = "     ";
  size_t Begin = Text.starts_with(ByteOrderMark) ? ByteOrderMark.size() : 0;
  for (size_t Line = Begin; Begin < Text.size();) {
    if (isSpace(Text[Begin]) || Text[Begin] == '\0') {
      Line = Text[Begin++] == '\n' ? Begin : Line;
      continue;
    }
    auto [Kind, Size] =
        Rules.has(Language::FixedForm) && Text.slice(Line, Begin) == BeforeMark
            ? std::pair(Lexeme::Other, size_t(1))
            : nextLexeme(Text.substr(Begin), Rules, Begin - Line + 1);
    Visit(Kind, {uint32_t(Begin), uint32_t(Begin + Size)});
    Begin += Size;
  }
}
