#include "runtime/text/Program.h"
#include "runtime/text/Language.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;
using namespace pma;

void Program::addFile(StringRef Contents) {
  addFile(Contents, Language::CFamily);
}

void Program::addFile(StringRef Contents, const Language &WrittenIn) {
  Languages.push_back(&WrittenIn);
  uint32_t Begin = Text.size();
  Text.reserve(Text.size() + Contents.size() + 1);
  Text += Contents;
  Files.push_back({Begin, uint32_t(Text.size())});
  Text += '\0';
}

Digest Program::digest() const {
  XXH128_hash_t Hash = xxh3_128bits(arrayRefFromStringRef(Text));
  // Files may hold NULs of their own, so the text does not fix the borders.
  for (Span File : Files)
    Hash.low64 = Hash.low64 * 31 + File.End;
  return {Hash.low64, Hash.high64};
}

void Program::overwrite(Span Bytes, StringRef With) {
  if (With.size() > Bytes.size())
    return;
  for (uint32_t I = Bytes.Begin; I < Bytes.End; ++I)
    if (I - Bytes.Begin < With.size())
      Text[I] = With[I - Bytes.Begin];
    else if (Text[I] != '\n' && Text[I] != '\0')
      Text[I] = ' ';
}
