#include "clang-plugin/resident/dialect/Respelling.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

bool Respelling::claim(Span S) {
  if (!S || S.End > Toks.size() ||
      IsRespelled.find_first_in(S.Begin, S.End) >= 0)
    return false;
  IsRespelled.set(S.Begin, S.End);
  return true;
}

void Respelling::overwrite(Span S, const Twine &With) {
  if (claim(S))
    Text.overwrite(Toks.bytes(S), With.str());
}

void Respelling::expandTo(Span S, const Twine &Expansion,
                          StringRef Parameters) {
  if (!claim(S))
    return;
  const std::string Definition = (Parameters + " " + Expansion).str();
  const Span Bytes = Toks.bytes(S);
  auto IsInWord = [&](uint32_t Offset) {
    const StringRef All = Text.text();
    return Offset < All.size() &&
           (isAlnum(All[Offset]) || All[Offset] == '_' || All[Offset] == '$');
  };
  // The name must not run into a word on either side.
  const size_t Before = IsInWord(Bytes.Begin - 1),
               Length = Bytes.size() - Before - IsInWord(Bytes.End);
  std::string Name =
      "$" + utohexstr(MacroNumbers.try_emplace(Definition, MacroNumbers.size())
                          .first->second);
  if (Name.size() > Length)
    return;
  Name.resize(Length, '_');
  provide("#define " + Name + Definition);
  Text.overwrite(Bytes, std::string(Before, ' ') + Name);
}

void Respelling::provide(const Twine &Code) {
  if (const std::string Lines = Code.str(); Provided.insert(Lines).second)
    Prelude += Lines + "\n";
}

void Respelling::provideAny() {
  provide(R"(#if __cplusplus >= 201103
struct __pma_any {
  template <class... T> constexpr __pma_any(T &&...) {}
  template <class T> constexpr operator T() const { return T(); }
  template <class T> __pma_any &operator[](T &&) const;
  template <class... T> __pma_any &operator()(T &&...) const;
};
#endif)");
}
