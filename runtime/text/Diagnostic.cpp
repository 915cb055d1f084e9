#include "runtime/text/Diagnostic.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"
#include <optional>

using namespace llvm;
using namespace pma;

namespace {

/// Turns each `file:line:column` of a program into a byte offset.
class PlaceFinder {
public:
  struct Mention {
    /// NoOffset if no line follows the name.
    uint32_t Place;
    StringRef Before, After;
  };

  PlaceFinder(const Program &P, ArrayRef<std::string> Paths)
      : P(P), Paths(Paths), LineStarts(Paths.size()) {}

  std::optional<Mention> find(StringRef Line) {
    for (size_t File = 0; File < std::min(Paths.size(), P.files().size());
         ++File) {
      std::string Name = Paths[File].substr(Paths[File].rfind('/') + 1) + ":";
      size_t At = Line.find(Name);
      if (At == StringRef::npos ||
          (At && (isAlnum(Line[At - 1]) || Line[At - 1] == '_')))
        continue;
      StringRef Rest = Line.substr(At + Name.size());
      size_t Row = 0, Column = 0;
      if (!Rest.consumeInteger(10, Row) && Rest.consume_front(":"))
        Rest.consumeInteger(10, Column);
      return Mention{offsetOf(File, Row, Column), Line.take_front(At), Rest};
    }
    return std::nullopt;
  }

private:
  uint32_t offsetOf(size_t File, size_t Row, size_t Column) {
    Span Bytes = P.files()[File];
    std::vector<uint32_t> &Starts = LineStarts[File];
    if (Starts.empty())
      for (StringRef Line : split(P.file(File), '\n'))
        Starts.push_back(Line.data() - P.text().data());
    if (Row == 0 || Row > Starts.size())
      return NoOffset;
    uint32_t End = Row < Starts.size() ? Starts[Row] - 1 : Bytes.End;
    StringRef Line = P.text({Starts[Row - 1], End});
    size_t Skipped = Column ? Column - 1 : Line.find_first_not_of(" \t");
    return Starts[Row - 1] + std::min(Skipped, Line.size());
  }

  const Program &P;
  ArrayRef<std::string> Paths;
  std::vector<std::vector<uint32_t>> LineStarts;
};

} // namespace

static void addNote(Diagnostic &D, uint32_t Place, StringRef Text) {
  if (Place != NoOffset)
    D.NotePlaces.push_back(Place);
  D.Notes += Text;
  D.Notes += '\n';
}

std::vector<Diagnostic> pma::readDiagnostics(StringRef Output, const Program &P,
                                             ArrayRef<std::string> Paths) {
  constexpr size_t MaxOfEachKind = 100, MaxLineBytes = 500;
  static const Regex InOtherFile("^/[^ :]+:[0-9]+:[0-9]+(: error: .*)");
  PlaceFinder Finder(P, Paths);
  std::vector<Diagnostic> Found;
  // GCC tells how it got to a place before it says what is wrong there.
  Diagnostic Next;
  size_t Errors = 0, Warnings = 0;
  bool IsKept = false;
  for (StringRef Line : split(Output, '\n')) {
    std::optional<PlaceFinder::Mention> M = Finder.find(Line);
    // GCC 16 indents the notes of a diagnostic below it, with a bullet before
    // each text, and the place on a line of its own.
    if (StringRef Rest = Line.ltrim(' ');
        Rest != Line && !Found.empty() &&
        (Rest.consume_front("* ") || Rest.consume_front("\u2022 ") ||
         (M && M->Before.trim().find(' ') == StringRef::npos))) {
      if (IsKept)
        addNote(Found.back(), M ? M->Place : NoOffset,
                Rest.take_front(MaxLineBytes));
      continue;
    }
    // An error in a system header is mostly about a type or a call of ours.
    if (SmallVector<StringRef, 2> Parts;
        !M && Line.contains(" error: ") && InOtherFile.match(Line, &Parts))
      M = {NoOffset, "", Parts[1]};
    if (!M)
      continue;
    StringRef Text = M->After.ltrim(": ").take_front(MaxLineBytes);
    StringRef Label = Text.take_until([](char C) { return C == ':'; });
    Next.IsError =
        Label.ends_with("error") || Text.contains(": undefined reference to");
    if (Next.IsError || Label == "warning") {
      Next.Place = M->Place;
      Next.Message = Text.substr(Label.size() + 1).ltrim();
      // However many warnings there are, they must not crowd out an error.
      IsKept = ++(Next.IsError ? Errors : Warnings) <= MaxOfEachKind;
      if (IsKept)
        Found.insert(Label.starts_with("internal") ? Found.begin()
                                                   : Found.end(),
                     std::move(Next));
      Next = {};
      if (Errors == MaxOfEachKind)
        break;
    } else if (Label == "note" && !Found.empty()) {
      if (IsKept)
        addNote(Found.back(), M->Place, Text);
    } else {
      // GCC names the outermost call last.
      if (M->Before.contains("inlined from "))
        Next.InlinedAt = M->Place;
      addNote(Next, M->Place, Text);
    }
  }
  // What is left is the stack of a crash, which has no message with a place.
  if (!Next.NotePlaces.empty()) {
    Next.IsError = true;
    Found.insert(Found.begin(), std::move(Next));
  }
  return Found;
}
