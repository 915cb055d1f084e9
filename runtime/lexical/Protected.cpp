//===- Protected.cpp - Code that the user wants left alone ----------------===//

#include "runtime/lexical/Lexical.h"
#include "runtime/lexical/Outline.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

/// Adds the blocks of \p File whose heads declare one of \p Functions.
static void protectBlocks(const OtherFile &File,
                          ArrayRef<std::string> Functions,
                          std::vector<Span> &Regions) {
  std::string Names = join(Functions, " ");
  for (const Statement &S : outlineOf(File))
    for (TokenIndex I = S.Whole.Begin + 1;
         !S.Arms.empty() && I < S.Arms.front().Head.End; ++I)
      if (File.is(I - 1, File.Rules.Declarers) && File.is(I, Names))
        Regions.push_back(File.Toks.bytes(S.Whole));
}

std::vector<Span> pma::protectedBytes(const Tokens &Toks,
                                      ArrayRef<std::string> Functions) {
  std::vector<Span> Regions;
  const Program &P = Toks.program();
  bool Open = false;
  for (Span Comment : Toks.comments()) {
    if (!Open && P.text(Comment).contains(KeepMark)) {
      // Without an end, the region runs to the end of its file.
      Regions.push_back({Comment.Begin, find_if(P.files(), [&](Span File) {
                                          return File.contains(Comment);
                                        })->End});
      Open = true;
    } else if (Open && P.text(Comment).contains("pma-keep-end")) {
      Regions.back().End = Comment.End;
      Open = false;
    }
  }
  if (Functions.empty())
    return Regions;
  for (const OtherFile &File : otherFiles(Toks))
    protectBlocks(File, Functions, Regions);
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    if (Toks[I + 1] != "(" || !is_contained(Functions, Toks[I]) ||
        !(Toks.isWord(I - 1) || Toks.isAny(I - 1, {"*", "&", ">", "::"})) ||
        Toks[I - 1] == "return")
      continue;
    TokenIndex After = Toks.skip(I + 1);
    if (!Toks.isWord(After) && !Toks.isAny(After, {"{", ":", "->"}))
      continue;
    if (Span Definition = fragmentAround(Toks, I);
        Toks[Definition.End - 1] == "}")
      Regions.push_back(Toks.bytes(Definition));
  }
  return Regions;
}
