//===- Comments.cpp - Comments, and bytes that the lexer skips ------------===//

#include "runtime/lexical/Lexical.h"

using namespace llvm;
using namespace pma;

void pma::findComments(const Tokens &Toks, UnitSink &Sink) {
  for (Span Comment : Toks.comments())
    Sink.add(Sink.rewrite().replaceBytes(Comment, ""));
  // The lexer skips these too, so no other pass would remove them.
  constexpr StringRef ByteOrderMark = "\xEF\xBB\xBF";
  for (Span File : Toks.program().files()) {
    StringRef Text = Toks.program().text(File);
    if (Text.starts_with(ByteOrderMark))
      Sink.add(Sink.rewrite().replaceBytes(
          {File.Begin, uint32_t(File.Begin + ByteOrderMark.size())}, ""));
    Rewrite Nuls = Sink.rewrite();
    for (size_t I = Text.find('\0'); I != StringRef::npos;
         I = Text.find('\0', I + 1))
      Nuls.replaceBytes(
          {uint32_t(File.Begin + I), uint32_t(File.Begin + I + 1)}, "");
    Sink.add(Nuls);
  }
}
