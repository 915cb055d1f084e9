//===- Outline.cpp - Blocks from braces, indentation or keywords ----------===//

#include "runtime/lexical/Outline.h"
#include "runtime/lexical/Lexical.h"

using namespace llvm;
using namespace pma;

using Outline = std::vector<Statement>;

std::vector<OtherFile> pma::otherFiles(const Tokens &Toks) {
  std::vector<OtherFile> Files;
  for (auto [I, Whole] : enumerate(Toks.files()))
    if (const Language &Rules = Toks.program().language(I);
        &Rules != &Language::CFamily)
      Files.push_back({Toks, Rules, Whole});
  return Files;
}

Span pma::indentationOf(const Tokens &Toks, TokenIndex I) {
  uint32_t End = Toks.bytes(I).Begin;
  StringRef Before = Toks.program().text().take_front(End);
  return {uint32_t(Before.rtrim(" \t").size()), End};
}

/// Whether the token \p I belongs to the same statement as the one before.
static bool continuesLine(const OtherFile &F, TokenIndex I) {
  constexpr uint32_t BeforeMark = 5;
  return !F.Toks.startsLine(I) || F.is(I - 1, F.Rules.Continuation) ||
         (F.Rules.has(Language::FixedForm) &&
          indentationOf(F.Toks, I).size() == BeforeMark);
}

/// The lines of \p Scope, each with its continuations and open brackets.
static std::vector<Span> linesOf(const OtherFile &F, Span Scope) {
  std::vector<Span> Lines;
  for (TokenIndex I = Scope.Begin; I < Scope.End; I = Lines.back().End) {
    if (Lines.empty() || !continuesLine(F, I))
      Lines.push_back({I, I});
    Lines.back().End = std::min(F.Toks.skip(I), Scope.End);
  }
  return Lines;
}

/// Starts another arm of \p Block, with the head \p Line.
static void addArm(Statement &Block, Span Line) {
  if (!Block.Arms.empty())
    Block.Arms.back().Body.End = Line.Begin;
  Block.Arms.push_back({Line, {Line.End, Line.End}});
}

/// Finds the bodies that lie within the heads of \p Block: those of `if a: b`,
/// and the lines in a pair of braces. The latter are added to \p Scopes.
static void splitHeads(const OtherFile &F, Statement &Block,
                       std::vector<Span> &Scopes) {
  const Tokens &Toks = F.Toks;
  for (auto &[Head, Body] : Block.Arms) {
    if (Body)
      continue;
    TokenIndex Colon = Toks.find(Head, ":"), Brace = Toks.partner(Head.End - 1);
    if (Colon != NoToken && F.is(Head.Begin, F.Rules.Keywords)) {
      Body = {Colon + 1, Head.End};
    } else if (Head.contains(Brace) && Toks[Brace] == "{" &&
               Toks.startsLine(Brace + 1)) {
      Body = Scopes.emplace_back(Span{Brace + 1, Head.End - 1});
    } else {
      continue;
    }
    Head.End = Body.Begin;
  }
  if (Block.Arms.size() == 1 && !Block.Arms.front().Body)
    Block.Arms.clear();
}

static void outlineByIndentation(const OtherFile &F, Outline &Found) {
  for (std::vector<Span> Scopes{F.Whole}; !Scopes.empty();) {
    Span Scope = Scopes.back();
    Scopes.pop_back();
    // The statements that are open, with their depths.
    SmallVector<std::pair<size_t, uint32_t>> Open;
    auto Close = [&](TokenIndex End) {
      Statement &Block = Found[Open.pop_back_val().first];
      Block.Whole.End = Block.Arms.back().Body.End = End;
      splitHeads(F, Block, Scopes);
    };
    for (Span Line : linesOf(F, Scope)) {
      uint32_t Depth = indentationOf(F.Toks, Line.Begin).size();
      bool IsBranch = F.is(Line.Begin, F.Rules.Branches);
      while (!Open.empty() && Open.back().second >= Depth + IsBranch)
        Close(Line.Begin);
      if (Open.empty() || Open.back().second != Depth) {
        Open.emplace_back(Found.size(), Depth);
        Found.push_back({Line});
      }
      addArm(Found[Open.back().first], Line);
    }
    while (!Open.empty())
      Close(Scope.End);
  }
}

/// \p Line without its label, and without the name that it gives to a block.
static Span withoutLabel(const Tokens &Toks, Span Line) {
  Line.Begin += Line.size() > 1 && Toks.isNumber(Line.Begin);
  Line.Begin += Line.size() > 2 && Toks[Line.Begin + 1] == ":" ? 2 : 0;
  return Line;
}

/// Whether \p Line can be the head of a block, as `if (a) then` can, and
/// neither `if (a) b` nor `type(t) :: a`.
static bool canBeHead(const OtherFile &F, Span Line) {
  TokenIndex Next = Line.Begin + 1;
  if (Next < Line.End && F.Toks[Next] == "(")
    return F.Toks.skip(Next) == Line.End || F.is(Line.End - 1, "then");
  return Next == Line.End || F.Toks[Next] != "=";
}

/// The word that opens a block on \p Line, which the closing line may repeat.
static TokenIndex openerOf(const OtherFile &F, Span Line) {
  // Types and attributes come before `function`.
  for (TokenIndex I = Line.Begin + 1;
       I < Line.End && !F.Toks.isAny(I, {"=", "::", ","}); I = F.Toks.skip(I))
    if (F.is(I, F.Rules.Openers) && F.is(I, F.Rules.Declarers) &&
        F.Toks[I + 1] != "(")
      return I;
  return F.is(Line.Begin, F.Rules.Openers) && canBeHead(F, Line) ? Line.Begin
                                                                 : NoToken;
}

/// What \p Line closes, if it is a closing line: "do", or "" if it does not
/// say.
static std::optional<StringRef> closedBy(const OtherFile &F, Span Line) {
  StringRef Kind = F.Toks[Line.Begin];
  if (!Kind.consume_front_insensitive(F.Rules.Closer) || !canBeHead(F, Line))
    return std::nullopt;
  if (Kind.empty() && Line.size() > 1)
    Kind = F.Toks[Line.Begin + 1];
  if (!Kind.empty() && !F.Rules.lists(F.Rules.Openers, Kind))
    return std::nullopt;
  return Kind;
}

static void outlineByKeywords(const OtherFile &F, Outline &Found) {
  // A closing line looks for its own among this many that seemed to open.
  constexpr size_t MaxAbandoned = 64;
  const Tokens &Toks = F.Toks;
  // The blocks that are open, with their opening words.
  SmallVector<std::pair<Statement, TokenIndex>> Open;
  auto Close = [&](Span Line, function_ref<bool(TokenIndex)> Matches) {
    for (size_t Up = 0; Up < std::min(Open.size(), MaxAbandoned); ++Up) {
      size_t I = Open.size() - 1 - Up;
      if (!Matches(Open[I].second))
        continue;
      Statement &Block = Found.emplace_back(std::move(Open[I].first));
      Block.Arms.back().Body.End = Line.Begin;
      Block.Whole.End = Line.End;
      Open.truncate(I);
      return true;
    }
    return false;
  };
  for (Span Line : linesOf(F, F.Whole)) {
    Span Rest = withoutLabel(Toks, Line);
    // `do 10` ends at the label 10.
    auto NamesLabel = [&](TokenIndex Opener) {
      return Toks[Opener + 1] == Toks[Line.Begin];
    };
    bool Ends = false;
    while (Toks.isNumber(Line.Begin) && Close(Line, NamesLabel))
      Ends = true;
    if (Ends)
      continue;
    if (std::optional<StringRef> Kind = closedBy(F, Rest)) {
      Close(Line, [&](TokenIndex Opener) {
        return F.is(Opener, Kind->empty() ? F.Rules.Declarers : *Kind);
      });
    } else if (!Open.empty() && canBeHead(F, Rest) &&
               (F.is(Rest.Begin, F.Rules.Branches) ||
                (F.is(Rest.Begin + 1, "is") && Toks[Rest.Begin + 2] == "("))) {
      addArm(Open.back().first, Line);
    } else if (TokenIndex Opener = openerOf(F, Rest); Opener != NoToken) {
      addArm(Open.emplace_back(Statement{Line}, Opener).first, Line);
    } else {
      Found.push_back({Line});
    }
  }
}

/// The block that starts at \p Begin, with all its branches.
static Statement bracedBlockAt(const OtherFile &F, TokenIndex Begin) {
  constexpr unsigned MaxSteps = 256;
  const Tokens &Toks = F.Toks;
  Statement Block{{Begin, Begin}};
  TokenIndex I = Begin;
  for (unsigned Steps = 0; I < F.Whole.End && Steps < MaxSteps; ++Steps) {
    if (Toks.closes(I) || Toks.isAny(I, {";", "=>"}))
      break;
    TokenIndex Next = Toks.skip(I);
    if (Toks[I] == "{" && Toks.opens(I)) {
      Block.Arms.push_back({{Block.Whole.End, I + 1}, {I + 1, Next - 1}});
      Block.Whole.End = Next;
      if (!F.is(Next, F.Rules.Branches))
        break;
    }
    I = Next;
  }
  return Block;
}

/// Takes each `pattern => value` for an arm of \p Block.
static void splitCases(const Tokens &Toks, Statement &Block) {
  Span Rest = Block.Arms.front().Body;
  if (Toks.find(Rest, "=>") != NoToken)
    Block.Arms.clear();
  for (TokenIndex Arrow; (Arrow = Toks.find(Rest, "=>")) != NoToken;) {
    TokenIndex End = Toks[Arrow + 1] == "{" ? Toks.skip(Arrow + 1)
                                            : Toks.find({Arrow, Rest.End}, ",");
    End = std::min(End, Rest.End);
    Block.Arms.push_back({{Rest.Begin, Arrow + 1}, {Arrow + 1, End}});
    Rest.Begin = End + (Toks[End] == ",");
  }
}

static void outlineByBraces(const OtherFile &F, Outline &Found) {
  auto AddFragments = [&](Span Scope) {
    for (Span Whole : splitIntoFragments(F.Toks, Scope)) {
      if (F.is(Whole.Begin, F.Rules.Openers) && F.Toks[Whole.End - 1] == "}")
        continue;
      Statement Block = bracedBlockAt(F, Whole.Begin);
      Found.push_back(Block.Whole == Whole ? Block : Statement{Whole});
    }
  };
  AddFragments(F.Whole);
  for (TokenIndex I = F.Whole.Begin; I < F.Whole.End; ++I) {
    if (F.Toks[I] == "{" && F.Toks.opens(I))
      AddFragments({I + 1, F.Toks.partner(I)});
    // These may stand inside an expression.
    if (!F.is(I, F.Rules.Openers) || F.is(I - 1, F.Rules.Branches))
      continue;
    if (Statement Block = bracedBlockAt(F, I); !Block.Arms.empty())
      splitCases(F.Toks, Found.emplace_back(std::move(Block)));
  }
}

Outline pma::outlineOf(const OtherFile &File) {
  Outline Found;
  switch (File.Rules.Blocks) {
  case Language::Braces:
    outlineByBraces(File, Found);
    break;
  case Language::Indentation:
    outlineByIndentation(File, Found);
    break;
  case Language::KeywordPairs:
    outlineByKeywords(File, Found);
    break;
  }
  stable_sort(Found, [](const Statement &A, const Statement &B) {
    return std::pair(A.Whole.Begin, B.Whole.End) <
           std::pair(B.Whole.Begin, A.Whole.End);
  });
  return Found;
}
