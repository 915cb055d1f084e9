//===- Mentions.cpp - All that mentions one name --------------------------===//
//
// A field cannot go without its initializers, nor a trait's method without its
// implementations.
//
//===----------------------------------------------------------------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"

using namespace llvm;
using namespace pma;

/// For each token of \p F, the innermost statement around it.
static std::vector<Span> statementsByToken(const OtherFile &F) {
  std::vector<Statement> Outline = outlineOf(F);
  std::vector<Span> Owners, Open;
  auto Next = Outline.begin();
  for (TokenIndex I = F.Whole.Begin; I < F.Whole.End; ++I) {
    for (; Next != Outline.end() && Next->Whole.Begin == I; ++Next)
      Open.push_back(Next->Whole);
    while (!Open.empty() && Open.back().End <= I)
      Open.pop_back();
    Owners.push_back(Open.empty() ? Span() : Open.back());
  }
  return Owners;
}

/// The item of a list in \p Around that starts at \p Name, if one does.
static Span itemAt(const Tokens &Toks, TokenIndex Name, Span Around) {
  if (!Toks.opens(Name - 1) && !Toks.isAny(Name - 1, {",", "<", "::"}))
    return {};
  TokenIndex End = Name;
  while (End < Around.End && !Toks.closes(End) &&
         !Toks.isAny(End, {",", ">", ";"}))
    End = Toks.closingAngle(End) == NoToken ? Toks.skip(End)
                                            : Toks.closingAngle(End) + 1;
  // `integer :: a` is all of a statement.
  if (Toks[End] == ";" || (Toks[Name - 1] == "::" && Toks[End] != ","))
    return {};
  return {Name, End};
}

static bool isLifetime(const Tokens &Toks, TokenIndex Name) {
  return Toks[Name].starts_with("'");
}

/// A lifetime that is no item of a list is replaced by \p Lifetime.
static void removeMentions(const OtherFile &F, const Symbol &S,
                           ArrayRef<Span> Owners, StringRef Lifetime,
                           UnitSink &Sink) {
  Rewrite R = Sink.rewrite();
  for (TokenIndex I : S.Places) {
    Span Around = Owners[I - F.Whole.Begin];
    if (Span Item = itemAt(F.Toks, I, Around))
      R.removeItem(Item);
    else if (isLifetime(F.Toks, I))
      R.replace(I, Lifetime);
    else
      R.remove(Around);
  }
  Sink.add(R);
}

void pma::findMentions(const Tokens &Toks, UnitSink &Sink) {
  constexpr size_t MaxPlaces = 64;
  for (const OtherFile &F : otherFiles(Toks)) {
    std::vector<Span> Owners = statementsByToken(F);
    for (const Symbol &S : symbolsOf(F)) {
      if (S.Places.size() < 2 || S.Places.size() > MaxPlaces)
        continue;
      removeMentions(F, S, Owners, "", Sink);
      if (isLifetime(Toks, S.Declared))
        removeMentions(F, S, Owners, F.Rules.LongestLifetime, Sink);
    }
  }
}
