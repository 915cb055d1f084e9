//===- Chunks.cpp - A dependency graph guessed from names -----------------===//
//
// A chunk is a fragment of a file, namespace or class. It uses every chunk
// that seems to introduce a name which it mentions. Members hang on their
// class instead, since a name such as `type` means too many of them.
//
//===----------------------------------------------------------------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"
#include "llvm/ADT/StringMap.h"

using namespace llvm;
using namespace pma;

/// The tokens of a declaration after its template headers.
static Span withoutHeaders(const Tokens &Toks, Span S) {
  while (Toks[S.Begin] == "template" && Toks.closingAngle(S.Begin + 1) < S.End)
    S.Begin = Toks.closingAngle(S.Begin + 1) + 1;
  return S;
}

static bool looksDeclared(const Tokens &Toks, TokenIndex I) {
  if (!Toks.isName(I) || Toks[I].starts_with("__attribute"))
    return false;
  // A variable template's specialization.
  if (Toks[Toks.closingAngle(I + 1) + 1] == "=")
    return true;
  return Toks.isAny(I + 1, {"(", ";", ",", "=", "[", "{", ":", ")", "final",
                            "__attribute__"}) ||
         Toks.isAny(I - 1, {"struct", "class", "union"});
}

bool pma::opensNamespace(const Tokens &Toks, Span S) {
  TokenIndex First = S.Begin + (Toks[S.Begin] == "inline");
  return Toks[First] == "namespace" ||
         (Toks[First] == "extern" && Toks[First + 2] == "{");
}

SmallVector<TokenIndex> pma::namesIntroducedBy(const Tokens &Toks, Span S) {
  SmallVector<TokenIndex> Names;
  bool IsEnum = Toks.find(S, "enum") != NoToken, InValue = false;
  for (TokenIndex I = withoutHeaders(Toks, S).Begin; I < S.End;) {
    InValue = Toks.isAny(I, {"=", ":"}) || (InValue && Toks[I] != ",");
    if (!InValue && looksDeclared(Toks, I))
      Names.push_back(I);
    TokenIndex Angle = Toks.closingAngle(I);
    bool Enter = (IsEnum && Toks[I] == "{") ||
                 (Toks[I] == "(" && Toks.isAny(I + 1, {"*", "&"}));
    InValue &= !Enter;
    I = Angle < S.End ? Angle + 1 : Enter ? I + 1 : Toks.skip(I);
  }
  return Names;
}

/// Where lines end statements, a chunk is an outermost statement, and
/// introduces the first name that it declares.
static void addLineChunks(const OtherFile &File, UnitSink &Sink) {
  std::vector<Symbol> Symbols = symbolsOf(File);
  auto Next = Symbols.begin();
  TokenIndex Done = 0;
  for (const Statement &S : outlineOf(File)) {
    if (S.Whole.Begin < Done)
      continue;
    Sink.remove(S.Whole);
    Done = S.Whole.End;
    while (Next != Symbols.end() && Next->Declared < S.Whole.Begin)
      ++Next;
    if (Next != Symbols.end() && Next->Declared < Done)
      for (TokenIndex Place : Next->Places)
        Sink.use(Place, S.Whole.Begin);
  }
}

void pma::findChunks(const Tokens &Toks, UnitSink &Sink) {
  // A name with more chunks than this says little about any one of them.
  constexpr size_t MaxChunksPerName = 32;
  struct Scope {
    Span Inside;
    TokenIndex Class;
  };
  std::vector<Scope> Pending;
  for (auto [I, File] : enumerate(Toks.files()))
    if (const Language &Rules = Toks.program().language(I);
        Rules.isLexedByClang() || Rules.Blocks == Language::Braces)
      Pending.push_back({File, NoToken});
    else
      addLineChunks({Toks, Rules, File}, Sink);
  StringMap<SmallVector<TokenIndex, 1>> Introducers;
  std::vector<bool> Introduces(Toks.size());
  while (!Pending.empty()) {
    Scope S = Pending.back();
    Pending.pop_back();
    for (Span Chunk : splitIntoFragments(Toks, S.Inside)) {
      Sink.remove(Chunk);
      Span Head = withoutHeaders(Toks, Chunk);
      TokenIndex Brace = Toks.find(Head, "{");
      Head.End = std::min(Head.End, Brace);
      bool IsNamespace = opensNamespace(Toks, Head);
      bool IsClass = Toks.isAny(Head.Begin, {"struct", "class", "union"}) &&
                     Toks[Brace - 1] != ")";
      if (Toks.opens(Brace) && (IsNamespace || IsClass))
        Pending.push_back({{Brace + 1, Toks.partner(Brace)},
                           IsClass ? Chunk.Begin : NoToken});
      if (S.Class != NoToken) {
        Sink.use(S.Class, Chunk.Begin);
        continue;
      }
      for (TokenIndex Name : namesIntroducedBy(Toks, Chunk)) {
        Introduces[Name] = true;
        auto &Chunks = Introducers[Toks[Name]];
        if (!IsNamespace && Chunks.size() < MaxChunksPerName)
          Chunks.push_back(Chunk.Begin);
        if (Toks[Name] == "main")
          Sink.root(Name);
      }
    }
  }
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (auto Found = Introducers.find(Toks[I]);
        Found != Introducers.end() && !Introduces[I])
      for (TokenIndex Chunk : Found->second)
        Sink.use(I, Chunk);
}
