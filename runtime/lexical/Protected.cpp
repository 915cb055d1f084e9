//===- Protected.cpp - Code that the user wants left alone ----------------===//

#include "runtime/lexical/Lexical.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace pma;

std::vector<Span> pma::protectedBytes(const Tokens &Toks,
                                      ArrayRef<std::string> Functions) {
  std::vector<Span> Regions;
  const Program &P = Toks.program();
  bool Open = false;
  for (Span Comment : Toks.comments()) {
    if (!Open && P.text(Comment).contains("pma-keep-begin")) {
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
  for (TokenIndex I = 0; !Functions.empty() && I < Toks.size(); ++I) {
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
