#include "runtime/text/Tokens.h"
#include "runtime/text/Language.h"
#include "clang/Basic/IdentifierTable.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/STLExtras.h"
#include <numeric>

using namespace llvm;
using namespace pma;

static const clang::LangOptions &widestDialect() {
  static const clang::LangOptions Options = [] {
    clang::LangOptions O;
    O.C99 = O.C11 = O.GNUKeywords = O.LineComment = O.DollarIdents = true;
    O.CPlusPlus = O.CPlusPlus11 = O.CPlusPlus14 = O.CPlusPlus17 = true;
    O.CPlusPlus20 = O.Bool = O.WChar = O.Char8 = O.Coroutines = true;
    O.RawStringLiterals = true;
    return O;
  }();
  return Options;
}

bool pma::isKeyword(StringRef Word) {
  static const clang::IdentifierTable Keywords(widestDialect());
  return Keywords.find(Word) != Keywords.end();
}

Tokens::Tokens(const Program &P) : Source(&P) {
  List.reserve(P.bytes() / 5);
  for (auto [I, File] : enumerate(P.files())) {
    TokenIndex First = size();
    if (P.language(I).isLexedByClang())
      lexWithClang(File, P.language(I));
    else
      lexByTable(File, P.language(I));
    Files.push_back({First, size()});
    pairBrackets(Files.back());
  }
  if (List.empty())
    return;
  BeforeBlock.resize(List.back().Bytes.Begin / BlockBytes + 2);
  for (const Token &T : List)
    ++BeforeBlock[T.Bytes.Begin / BlockBytes + 1];
  std::partial_sum(BeforeBlock.begin(), BeforeBlock.end(), BeforeBlock.begin());
}

uint32_t Tokens::count(StringRef Code) {
  if (Code.size() <= 1)
    return Code.trim().size();
  Program P(Code);
  return Tokens(P).count();
}

void Tokens::lexWithClang(Span File, const Language &Rules) {
  namespace tok = clang::tok;
  const char *Base = Source->text().data();
  clang::Lexer Lexer(clang::SourceLocation(), widestDialect(),
                     Base + File.Begin, Base + File.Begin, Base + File.End);
  Lexer.SetCommentRetentionState(true);
  bool NewLine = true, Directive = false;
  clang::Token T;
  for (Lexer.LexFromRawLexer(T); T.isNot(tok::eof); Lexer.LexFromRawLexer(T)) {
    uint32_t End = Lexer.getBufferLocation() - Base;
    Span Bytes{End - T.getLength(), End};
    NewLine |= T.isAtStartOfLine();
    if (T.is(tok::comment)) {
      Comments.push_back(Bytes);
      continue;
    }
    if (NewLine)
      Directive = T.is(tok::hash);
    // Most other languages have strings in single quotes, even empty ones.
    const bool IsString =
        tok::isStringLiteral(T.getKind()) ||
        (&Rules != &Language::CFamily &&
         (T.is(tok::char_constant) || Source->text(Bytes) == "''"));
    uint8_t Flags = (NewLine ? StartsLine : 0) | (Directive ? InDirective : 0) |
                    (T.is(tok::raw_identifier) ? Word : 0) |
                    (T.is(tok::numeric_constant) ? Number : 0) |
                    (IsString ? String : 0);
    NewLine = false;
    // Clang gives the rest of the line to an apostrophe that nothing closes.
    if (T.is(tok::unknown) && !IsString && Base[Bytes.Begin] == '\'') {
      Bytes.End = Bytes.Begin + 1;
      Lexer.seek(Bytes.End - File.Begin, /*IsAtStartOfLine=*/false);
    }
    if (T.is(tok::greatergreater) && Bytes.size() == 2) {
      List.push_back({{Bytes.Begin, Bytes.Begin + 1}, NoToken, Flags});
      ++Bytes.Begin;
      Flags &= ~StartsLine;
      ++SplitShifts;
    }
    List.push_back({Bytes, NoToken, Flags});
  }
}

void Tokens::lexByTable(Span File, const Language &Rules) {
  StringRef Text = Source->text(File);
  bool NewLine = true, Directive = false;
  uint32_t LastEnd = 0;
  scan(Text, Rules, [&](Lexeme Kind, Span Place) {
    NewLine |= Text.slice(LastEnd, Place.Begin).contains('\n');
    LastEnd = Place.End;
    Span Bytes{File.Begin + Place.Begin, File.Begin + Place.End};
    if (Kind == Lexeme::Comment) {
      Comments.push_back(Bytes);
      return;
    }
    StringRef Spelling = Source->text(Bytes);
    if (NewLine)
      Directive = Rules.has(Language::Preprocessed) && Spelling == "#";
    uint8_t Flags = (NewLine ? StartsLine : 0) | (Directive ? InDirective : 0) |
                    (Kind == Lexeme::Number ? Number : 0) |
                    (Kind == Lexeme::String ? String : 0);
    NewLine = false;
    if (Kind == Lexeme::Word) {
      // Without a list of keywords, a name is known by its sigil.
      bool IsKeyword = Rules.Keywords.empty()
                           ? !Rules.Sigils.contains(Spelling.front())
                           : Rules.lists(Rules.Keywords, Spelling);
      Flags |= Word | (IsKeyword ? Keyword : Name);
    }
    List.push_back({Bytes, NoToken, Flags});
  });
}

void Tokens::pairBrackets(Span File) {
  // A closer may abandon this many open brackets to find its own.
  constexpr size_t MaxAbandoned = 4;
  std::vector<TokenIndex> InCode, InLine;
  const char *Base = Source->text().data();
  for (TokenIndex I = File.Begin; I < File.End; ++I) {
    if (startsLine(I))
      InLine.clear();
    if (List[I].Bytes.size() != 1)
      continue;
    std::vector<TokenIndex> &Open = inDirective(I) ? InLine : InCode;
    char C = Base[List[I].Bytes.Begin];
    if (C == '(' || C == '[' || C == '{')
      Open.push_back(I);
    char Opener = C == ')' ? '(' : C == ']' ? '[' : C == '}' ? '{' : 0;
    if (!Opener)
      continue;
    for (size_t N = 1; N <= std::min(Open.size(), MaxAbandoned + 1); ++N) {
      TokenIndex J = Open[Open.size() - N];
      char Found = Base[List[J].Bytes.Begin];
      if (Found == Opener) {
        List[I].Partner = J;
        List[J].Partner = I;
        Open.resize(Open.size() - N);
      }
      if (Found == Opener || Found == '{')
        break;
    }
  }
}

Span Tokens::bytes(Span S) const {
  if (S)
    return {List[S.Begin].Bytes.Begin, List[S.End - 1].Bytes.End};
  uint32_t Offset = S.Begin < size() ? List[S.Begin].Bytes.Begin
                    : List.empty()   ? 0
                                     : List.back().Bytes.End;
  return {Offset, Offset};
}

TokenIndex Tokens::at(uint32_t Offset) const {
  if (List.empty() || Offset > List.back().Bytes.Begin)
    return size();
  TokenIndex I = BeforeBlock[Offset / BlockBytes];
  while (List[I].Bytes.Begin < Offset)
    ++I;
  return I;
}

bool Tokens::isAny(TokenIndex I,
                   std::initializer_list<StringRef> Spellings) const {
  return is_contained(Spellings, (*this)[I]);
}

bool Tokens::isName(TokenIndex I) const {
  return has(I, Name) ||
         (isWord(I) && !has(I, Keyword) && !isKeyword((*this)[I]));
}

Span Tokens::restOfLine(TokenIndex I) const {
  TokenIndex End = I + 1;
  while (End < size() && !startsLine(End))
    ++End;
  return {I, End};
}

/// Bounds a search that a long run of comparisons would make quadratic.
constexpr unsigned MaxSteps = 512;

TokenIndex Tokens::openingAngle(TokenIndex I) const {
  if ((*this)[I] != ">")
    return NoToken;
  unsigned Depth = 0, Steps = 0;
  for (; I < size() && ++Steps < MaxSteps;
       I = (closes(I) ? partner(I) : I) - 1) {
    if (opens(I) || (*this)[I] == ";")
      break;
    if ((*this)[I] == ">")
      ++Depth;
    else if ((*this)[I] == "<" && isWord(I - 1) && --Depth == 0)
      return I;
  }
  return NoToken;
}

TokenIndex Tokens::closingAngle(TokenIndex I) const {
  if ((*this)[I] != "<" || !isWord(I - 1))
    return NoToken;
  unsigned Depth = 0, Steps = 0;
  for (; I < size() && ++Steps < MaxSteps; I = skip(I)) {
    if (closes(I) || (*this)[I] == ";")
      break;
    if ((*this)[I] == "<" && isWord(I - 1))
      ++Depth;
    else if ((*this)[I] == ">" && --Depth == 0)
      return I;
  }
  return NoToken;
}

TokenIndex Tokens::find(Span S, StringRef Spelling) const {
  for (TokenIndex I = S.Begin; I < std::min(S.End, size()); I = skip(I))
    if ((*this)[I] == Spelling)
      return I;
  return NoToken;
}

std::vector<Span> Tokens::splitAtCommas(Span S, bool AnglesToo) const {
  std::vector<Span> Items;
  if (!S || S.End > size())
    return Items;
  TokenIndex Begin = S.Begin;
  for (TokenIndex I = S.Begin; I < S.End; I = skip(I)) {
    if (TokenIndex Close = closingAngle(I); AnglesToo && Close < S.End) {
      I = Close;
    } else if ((*this)[I] == ",") {
      Items.push_back({Begin, I});
      Begin = I + 1;
    }
  }
  if (Begin < S.End)
    Items.push_back({Begin, S.End});
  return Items;
}

bool pma::isSmaller(const Tokens &A, const Tokens &B) {
  auto Rank = [](const Tokens &T) {
    return std::tuple(T.count(), T.program().bytes(), T.program().text());
  };
  return Rank(A) < Rank(B);
}
