//===- InlineInclude.cpp - Inlines the user's headers ---------------------===//

#include "clang-plugin/passes/Pass.h"
#include "clang/Basic/SourceManager.h"

using namespace clang;
using namespace pma;

void pma::findInlineInclude(const Index &Ix, UnitSink &Sink) {
  const SourceManager &SM = Ix.Ctx.getSourceManager();
  for (unsigned I = 0; I < SM.local_sloc_entry_size(); ++I) {
    const SrcMgr::SLocEntry &Entry = SM.getLocalSLocEntry(I);
    if (!Entry.isFile() ||
        Entry.getFile().getFileCharacteristic() != SrcMgr::C_User)
      continue;
    TokenIndex Name = Ix.tokenAt(Entry.getFile().getIncludeLoc());
    std::optional<StringRef> Text =
        Entry.getFile().getContentCache().getBufferDataIfLoaded();
    if (!Text || Ix.Toks[Name - 1] != "include")
      continue;
    Rewrite R =
        Sink.rewrite().replace(Ix.Toks.restOfLine(Name - 2), *Text + "\n");
    // A header that is itself under reduction moves.
    for (Span File : Ix.Toks.program().files())
      if (File && Ix.Toks.program().text(File) == *Text)
        R.replaceBytes(File, "");
    Sink.add(R);
  }
}
