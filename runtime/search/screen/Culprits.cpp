#include "runtime/search/screen/Culprits.h"
#include "runtime/lexical/Lexical.h"
#include "runtime/search/core/Tuning.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

/// Operators have no name, so each is known by its first character.
static std::string operatorName(StringRef Symbol) {
  return ("operator" + Symbol.take_front(1)).str();
}

/// What stands in quotes: 'so' from Clang, `so' from linkers, and in
/// typographic ones from GCC.
static std::vector<StringRef> quotationsIn(StringRef Text) {
  std::vector<StringRef> Found;
  while (!Text.empty()) {
    StringRef Close = Text.consume_front("\u2018") ? "\u2019"
                      : Text.consume_front("'") || Text.consume_front("`") ? "'"
                                                                           : "";
    if (Close.empty()) {
      Text = Text.drop_front();
      continue;
    }
    auto [Inside, Rest] = Text.split(Close);
    Found.push_back(Inside);
    Text = Rest;
  }
  return Found;
}

/// Calls \p Take with each name in \p Code, and whether it is outside brackets.
static void forEachName(StringRef Code,
                        function_ref<void(StringRef, bool)> Take) {
  auto IsWord = [](char C) { return isAlnum(C) || C == '_'; };
  int Depth = 0;
  while (!Code.empty()) {
    StringRef Word = Code.take_while(IsWord);
    if (Word.empty()) {
      Depth += StringRef("<([").contains(Code[0]) -
               StringRef(">)]").contains(Code[0]);
      Code = Code.drop_front();
      continue;
    }
    Code = Code.substr(Word.size());
    if (Word == "operator") {
      Take(operatorName(Code.ltrim()), Depth <= 0);
      Code = Code.ltrim("<>");
    } else if (!isDigit(Word[0]) && !isKeyword(Word)) {
      Take(Word, Depth <= 0);
    }
  }
}

/// `c` of `void a<b>::c(d)`.
static std::string lastNameIn(StringRef Code) {
  std::string Last;
  forEachName(Code, [&](StringRef Name, bool IsOutside) {
    if (IsOutside)
      Last = Name;
  });
  return Last;
}

Culprits::Culprits(const ParsedText &Current, ArrayRef<Diagnostic> Found)
    : Current(Current) {
  Found = Found.take_front(tuning::MostErrors);
  const Tokens &Toks = Current.tokens();
  for (const Diagnostic &D : Found) {
    Error &E = Errors.emplace_back();
    if (D.Place != NoOffset)
      E.Place = Toks.at(D.Place);
    std::vector<StringRef> Quoted = quotationsIn(D.Message);
    // GCC names the scope first, in "'class a' has no member named 'b'".
    for (StringRef Code : ArrayRef(Quoted).take_front(2))
      if (Code == Quoted.front() || !Code.contains_insensitive(":"))
        E.Subjects.insert(lastNameIn(Code));
    if (Toks.isName(E.Place))
      E.Subjects.insert(Toks[E.Place]);
    else if (!Toks.isWord(E.Place))
      E.Subjects.insert(operatorName(Toks[E.Place]));
    append_range(Quoted, quotationsIn(D.Notes));
    for (StringRef Code : Quoted)
      forEachName(Code, [&](StringRef Name, bool) { E.Mentions.insert(Name); });
  }
  findHomes(Found);
}

void Culprits::findHomes(ArrayRef<Diagnostic> Found) {
  std::map<uint32_t, UnitIndex> Homes;
  for (const Diagnostic &D : Found) {
    Homes[D.Place] = NoUnit;
    for (uint32_t Place : D.NotePlaces)
      Homes[Place] = NoUnit;
  }
  for (auto [I, U] : enumerate(Current.units()))
    if (U.pass().isStructural())
      for (auto &[Place, Home] : make_range(Homes.lower_bound(U.extent().Begin),
                                            Homes.lower_bound(U.extent().End)))
        if (Home == NoUnit ||
            Current.units()[Home].extent().contains(U.extent()))
          Home = I;
  for (auto [E, D] : zip(Errors, Found)) {
    E.Home = Homes[D.Place];
    for (uint32_t Place : D.NotePlaces)
      if (Homes[Place] != NoUnit)
        E.NoteHomes.push_back(Homes[Place]);
  }
}

Span Culprits::tokensOf(UnitIndex U) const {
  return Current.tokens().within(Current.units()[U].extent());
}

UnitIndex Culprits::ownerOf(UnitIndex U) const {
  UnitIndex Parent = Current.units()[U].Parent;
  return Parent == NoUnit || opensNamespace(Current.tokens(), tokensOf(Parent))
             ? NoUnit
             : Parent;
}

/// What \p U declares. A body goes by the name of its function.
const Culprits::Names &Culprits::namesOf(UnitIndex U) const {
  if (Current.units()[U].Kind == Pass::Bodies && ownerOf(U) != NoUnit)
    U = ownerOf(U);
  auto [Entry, IsNew] = Declared.try_emplace(U);
  if (!IsNew)
    return Entry->second;
  const Tokens &Toks = Current.tokens();
  Span S = tokensOf(U);
  for (TokenIndex Name : namesIntroducedBy(Toks, S))
    Entry->second.push_back(Toks[Name].str());
  if (TokenIndex Keyword = Toks.find(S, "operator"); Keyword != NoToken)
    Entry->second.push_back(operatorName(Toks[Keyword + 1]));
  return Entry->second;
}

template <typename List>
static bool holdsAny(const StringSet<> &Set, const List &Names) {
  return any_of(Names, [&](StringRef Name) { return Set.contains(Name); });
}

bool Culprits::isMissed(UnitIndex U, const Error &E, Reach How) const {
  UnitIndex Owner = ownerOf(U);
  bool IsSubject = holdsAny(E.Subjects, namesOf(U));
  if (Owner == NoUnit)
    return IsSubject || (How >= Mentioned && holdsAny(E.Mentions, namesOf(U)) &&
                         !opensNamespace(Current.tokens(), tokensOf(U)));
  bool IsNear = Owner == E.Home || is_contained(E.NoteHomes, Owner) ||
                holdsAny(E.Mentions, namesOf(Owner));
  if (How == Subject)
    return IsSubject && IsNear;
  if (How == Mentioned)
    return IsSubject || (IsNear && holdsAny(E.Mentions, namesOf(U)));
  return IsNear;
}

StringSet<> Culprits::surroundings() const {
  const Tokens &Toks = Current.tokens();
  StringSet<> Names;
  for (const Error &E : Errors)
    for (UnitIndex Home :
         concat<const UnitIndex>(ArrayRef(E.Home), E.NoteHomes)) {
      Span S = Home == NoUnit ? Span() : tokensOf(Home);
      for (TokenIndex I = S.Begin;
           I < std::min(S.End, S.Begin + tuning::HeadTokens); ++I)
        Names.insert(Toks.isWord(I) ? Toks[I].str() : operatorName(Toks[I]));
    }
  return Names;
}

std::vector<UnitIndex> Culprits::missing(ArrayRef<UnitIndex> Dead) const {
  BitVector IsDead(Current.units().size());
  for (UnitIndex U : Dead)
    IsDead.set(U);
  // No error can be about a member of a class that is gone itself.
  std::vector<UnitIndex> Outermost, Found;
  copy_if(Dead, std::back_inserter(Outermost), [&](UnitIndex U) {
    return ownerOf(U) == NoUnit || !IsDead[ownerOf(U)];
  });
  for (Reach How : {Subject, Mentioned, Members})
    if (Found.empty())
      copy_if(Outermost, std::back_inserter(Found), [&](UnitIndex U) {
        return any_of(Errors,
                      [&](const Error &E) { return isMissed(U, E, How); });
      });
  if (Found.empty())
    copy_if(Outermost, std::back_inserter(Found),
            [&, Named = surroundings()](UnitIndex U) {
              return holdsAny(Named, namesOf(U)) &&
                     !opensNamespace(Current.tokens(), tokensOf(U));
            });
  return Found;
}

namespace {

/// What a unit has to do with an error, from least to most.
enum Involvement : uint8_t {
  None,
  EditsNamedDeclaration,
  EditsNotedCode,
  EditsSubject,
  EditsSameStatement,
  DeletesSubject,
  EditsPlace
};

} // namespace

unsigned Culprits::involvement(UnitIndex Index, const Error &E) const {
  const Unit &U = Current.units()[Index];
  auto Touches = [&](UnitIndex Home) {
    return Home != NoUnit && any_of(U.Edits, [&](const Edit &Change) {
             return Current.units()[Home].extent().contains(Change.Range);
           });
  };
  for (const Edit &Change : U.Edits) {
    // A deletion of whole statements leaves none of them broken.
    Span S = Current.tokens().within(Change.Range);
    if (!U.pass().isStructural() && S.Begin <= E.Place + 1 && E.Place <= S.End)
      return EditsPlace;
  }
  if (holdsAny(E.Subjects, namesOf(Index)))
    return U.pass().isStructural() && isMissed(Index, E, Subject)
               ? DeletesSubject
               : EditsSubject;
  // "undefined function 'f' cannot be used in a constant expression" is a note.
  if (U.Kind == Pass::Bodies && is_contained(E.NoteHomes, U.Parent) &&
      holdsAny(E.Mentions, namesOf(Index)))
    return DeletesSubject;
  if (Touches(E.Home))
    return EditsSameStatement;
  unsigned Most = any_of(E.NoteHomes, Touches) ? EditsNotedCode : None;
  for (UnitIndex Owner = ownerOf(Index); Owner != NoUnit;
       Owner = ownerOf(Owner))
    if (holdsAny(E.Subjects, namesOf(Owner)))
      Most = EditsSubject;
    else if (Most == None && holdsAny(E.Mentions, namesOf(Owner)))
      Most = EditsNamedDeclaration;
  return Most;
}

std::vector<Culprits::Suspect>
Culprits::suspects(ArrayRef<UnitIndex> Edited) const {
  std::vector<Suspect> Found;
  for (auto [Number, E] : enumerate(Errors)) {
    unsigned Most = Number < tuning::FirstErrors && Found.empty()
                        ? EditsNamedDeclaration
                        : EditsSubject;
    std::vector<UnitIndex> Likeliest;
    for (UnitIndex U : Edited) {
      unsigned Level = involvement(U, E);
      if (Level > Most)
        Likeliest.clear();
      if (Most = std::max(Most, Level); Level == Most)
        Likeliest.push_back(U);
    }
    auto IsListed = [&](const Suspect &S) {
      return is_contained(Likeliest, S.Unit);
    };
    if (any_of(Found, IsListed) ||
        (Likeliest.size() > tuning::MostTies && !Found.empty()))
      continue;
    bool IsSure = Most >= EditsSameStatement && Likeliest.size() == 1;
    for (UnitIndex U : Likeliest)
      Found.push_back({U, E.Place, IsSure});
  }
  return Found;
}
