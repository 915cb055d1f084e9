#include "runtime/text/Edit.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

size_t OffsetMap::firstEndingAfter(uint32_t Offset) const {
  auto Before = [=](const Change &C) { return C.Old.End <= Offset; };
  return partition_point(Changes, Before) - Changes.begin();
}

bool OffsetMap::touches(Span Old) const {
  size_t I = firstEndingAfter(Old.Begin);
  return I < Changes.size() && Changes[I].Old.Begin < Old.End;
}

Span OffsetMap::map(Span Old) const {
  auto Shifted = [&](uint32_t Offset, size_t Next) {
    return Next ? Offset - Changes[Next - 1].Old.End + Changes[Next - 1].New.End
                : Offset;
  };
  auto Holds = [&](size_t I, uint32_t Offset) {
    return I < Changes.size() && Changes[I].Old.contains(Offset);
  };
  size_t First = firstEndingAfter(Old.Begin);
  uint32_t Begin = Holds(First, Old.Begin) ? Changes[First].New.Begin
                                           : Shifted(Old.Begin, First);
  if (!Old || (Holds(First, Old.Begin) && Holds(First, Old.End - 1)))
    return {Begin, Begin};
  size_t Last = firstEndingAfter(Old.End - 1);
  return {Begin, Holds(Last, Old.End - 1) ? Changes[Last].New.End
                                          : Shifted(Old.End, Last)};
}

uint32_t OffsetMap::origin(uint32_t New) const {
  auto After = partition_point(
      Changes, [=](const Change &C) { return C.New.Begin <= New; });
  if (After == Changes.begin())
    return New;
  const Change &Last = After[-1];
  return Last.New.contains(New) ? Last.Old.Begin
                                : New - Last.New.End + Last.Old.End;
}

static bool isBlank(char C) { return C == ' ' || C == '\t'; }

static bool isWordByte(char C) {
  return isAlnum(C) || C == '_' || C == '$' || !isASCII(C);
}

static bool runTogether(char Left, char Right) {
  if (isWordByte(Left))
    return isWordByte(Right) || Right == '"' || Right == '\'';
  if (Right == '=')
    return StringRef("+-*/%&|^<>=!").contains(Left);
  if (Left == Right)
    return StringRef("+-&|<>:/#.").contains(Left);
  return (Left == '-' && Right == '>') || (Left == '/' && Right == '*') ||
         (Left == '<' && Right == ':');
}

static void append(std::string &Out, StringRef Text) {
  if (!Out.empty() && !Text.empty() && runTogether(Out.back(), Text.front()))
    Out += ' ';
  Out += Text;
}

/// Sorted edits of one file that do not overlap.
static std::vector<Edit> disentangle(StringRef Text, Span File,
                                     ArrayRef<const Edit *> Sorted) {
  std::vector<Edit> Result;
  for (const Edit *E : Sorted) {
    if (E->Range.Begin < File.Begin || E->Range.Begin > File.End)
      continue;
    Span Range{E->Range.Begin, std::min(E->Range.End, File.End)};
    Edit *Last = Result.empty() ? nullptr : &Result.back();
    if (Last && Range.Begin < Last->Range.End) {
      Last->Range.End = std::max(Last->Range.End, Range.End);
    } else if (Last && Last->Text.empty() && E->Text.empty() &&
               !Last->IsExact && !E->IsExact &&
               all_of(Text.slice(Last->Range.End, Range.Begin), isBlank)) {
      Last->Range.End = Range.End;
    } else {
      Result.push_back({Range, E->Text, E->IsExact});
    }
  }
  return Result;
}

/// The length of the blank lines that start \p Text.
static uint32_t blankLinesAt(StringRef Text) {
  return Text.take_front(Text.find_first_not_of(" \t\r\n")).rfind('\n') + 1;
}

/// Whether \p Text is empty, or its last line is complete and blank.
static bool endsWithBlankLine(StringRef Text) {
  return Text.empty() ||
         (Text.consume_back("\n") && Text.rtrim(" \t\r").ends_with("\n"));
}

/// Extends a deletion over the white space that it would leave behind, within
/// the bytes \p Free of other edits.
static Span withWhiteSpace(StringRef Text, Span File, Span Free, Span Range) {
  Span Wide = Range;
  while (Wide.Begin > Free.Begin && isBlank(Text[Wide.Begin - 1]))
    --Wide.Begin;
  while (Wide.End < Free.End && isBlank(Text[Wide.End]))
    ++Wide.End;
  StringRef Rest = Text.slice(Wide.End, Free.End);
  uint32_t LineEnd = Rest.starts_with("\r\n") ? 2 : Rest.starts_with("\n");
  bool StartsLine = Wide.Begin == File.Begin || Text[Wide.Begin - 1] == '\n';
  if (StartsLine)
    return LineEnd ? Span{Wide.Begin, Wide.End + LineEnd}
                   : Span{Range.Begin, Wide.End};
  if (LineEnd)
    return Wide;
  return Wide.Begin < Range.Begin ? Span{Range.Begin, Wide.End} : Range;
}

static void sortOuterFirst(std::vector<const Edit *> &Edits) {
  // An insertion comes before a replacement that starts at the same place.
  auto Rank = [](const Edit *E) {
    return std::tuple(E->Range.Begin, !E->Range.empty(), ~E->Range.End);
  };
  stable_sort(Edits,
              [&](const Edit *A, const Edit *B) { return Rank(A) < Rank(B); });
}

static std::string spliceFile(StringRef Text, Span File,
                              ArrayRef<const Edit *> Sorted, uint32_t NewBegin,
                              OffsetMap *Map) {
  std::vector<Edit> Edits = disentangle(Text, File, Sorted);
  std::string Out;
  uint32_t Done = File.Begin;
  for (auto [I, E] : enumerate(Edits)) {
    uint32_t Next = I + 1 < Edits.size() ? Edits[I + 1].Range.Begin : File.End;
    bool IsTidied = E.Text.empty() && E.Range && !E.IsExact;
    if (IsTidied)
      E.Range = withWhiteSpace(Text, File, {Done, Next}, E.Range);
    Out += Text.slice(Done, E.Range.Begin);
    // The blank lines on both sides of a deletion must not add up.
    if (IsTidied && Text[E.Range.End - 1] == '\n' && endsWithBlankLine(Out))
      E.Range.End += blankLinesAt(Text.slice(E.Range.End, Next));
    uint32_t Begin = NewBegin + Out.size();
    append(Out, E.Text);
    Done = E.Range.End;
    if (!E.IsExact && Done < Next && !Out.empty() &&
        runTogether(Out.back(), Text[Done]))
      Out += ' ';
    if (Map)
      Map->add(E.Range, {Begin, uint32_t(NewBegin + Out.size())});
  }
  Out += Text.slice(Done, File.End);
  return Out;
}

Program pma::splice(const Program &P, std::vector<const Edit *> Edits,
                    OffsetMap *Map) {
  sortOuterFirst(Edits);
  Program Result;
  for (auto [I, File] : enumerate(P.files()))
    Result.addFile(spliceFile(P.text(), File, Edits, Result.text().size(), Map),
                   P.language(I));
  return Result;
}

std::string pma::spliceExcerpt(const Program &P, Span Range,
                               ArrayRef<Edit> Edits) {
  std::vector<const Edit *> Inside;
  for (const Edit &E : Edits)
    if (Range.contains(E.Range))
      Inside.push_back(&E);
  sortOuterFirst(Inside);
  return spliceFile(P.text(), Range, Inside, 0, nullptr);
}
