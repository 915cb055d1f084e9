//===- ShortNames.cpp - The pass `rename`, outside the C family -----------===//

#include "runtime/lexical/Outline.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace llvm;
using namespace pma;

static StringRef withoutSigil(StringRef Name) {
  return Name.drop_front(!isAlpha(Name.front()) && Name.front() != '_' &&
                         isASCII(Name.front()));
}

void pma::shortenNames(const Tokens &Toks, UnitSink &Sink) {
  for (const OtherFile &F : otherFiles(Toks)) {
    StringSet<> Taken;
    for (TokenIndex I = F.Whole.Begin; I < F.Whole.End; ++I)
      if (Toks.isWord(I))
        Taken.insert(withoutSigil(Toks[I]).lower());
    char Letter = 'a';
    for (const Symbol &S : symbolsOf(F)) {
      StringRef Whole = Toks[S.Declared], Name = withoutSigil(Whole);
      if (Name.size() < 2 || isDigit(Name.front()) || Name.starts_with("__") ||
          Name.starts_with("llvm.") || Name == "main")
        continue;
      while (Letter <= 'z' && Taken.contains({&Letter, 1}))
        ++Letter;
      if (Letter > 'z')
        break;
      // By custom, and in Rust by a warning, a type keeps its capital.
      std::string Short = Whole.drop_back(Name.size()).str() +
                          (isUpper(Name.front()) ? toUpper(Letter) : Letter);
      ++Letter;
      Rewrite R = Sink.rewrite();
      for (TokenIndex I : S.Places)
        R.replace(I, Short);
      Sink.add(R);
    }
  }
}
