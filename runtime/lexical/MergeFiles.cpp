//===- MergeFiles.cpp - Moves all code into the first file ----------------===//

#include "runtime/lexical/Lexical.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;
using namespace pma;

/// What two sources have from one header is written only once.
static std::string joined(const Tokens &Toks, ArrayRef<Span> Files) {
  std::string Text;
  StringSet<> Earlier;
  for (Span File : Files) {
    std::vector<Edit> Repeats;
    std::vector<Span> Fragments = splitIntoFragments(Toks, File);
    for (Span S : Fragments)
      if (!Toks.inDirective(S.Begin) && Earlier.contains(Toks.text(S)))
        Repeats.push_back({Toks.bytes(S), ""});
    for (Span S : Fragments)
      Earlier.insert(Toks.text(S));
    if (File)
      Text += spliceExcerpt(Toks.program(), Toks.bytes(File), Repeats) + "\n";
  }
  return Text;
}

void pma::findMergeFiles(const Tokens &Toks, UnitSink &Sink) {
  std::vector<Span> Files = Toks.files();
  if (Files.empty() || all_of(drop_begin(Files), std::mem_fn(&Span::empty)))
    return;
  // `main` tends to come first, and is better off after what it calls.
  for (int Order = 0; Order < 2; ++Order) {
    std::reverse(Files.begin(), Files.end());
    Rewrite R = Sink.rewrite();
    for (auto [I, Bytes] : enumerate(Toks.program().files()))
      R.replaceBytes(Bytes, I ? "" : joined(Toks, Files));
    Sink.add(R);
  }
}
