#include "clang-plugin/passes/DeclarationOrder.h"
#include "runtime/lexical/Lexical.h"

using namespace pma;

DeclarationOrder::DeclarationOrder(const Tokens &Toks) : Toks(Toks) {
  // Larger programs have better things to try, and still have namespaces.
  constexpr uint32_t MaxTokens = 2000;
  if (Toks.size() > MaxTokens || Toks.files().size() != 1)
    return;
  Declarations = splitIntoFragments(Toks, Toks.files().front());
  for (auto [Place, S] : llvm::enumerate(Declarations))
    for (TokenIndex Name : namesIntroducedBy(Toks, S))
      Introducers.try_emplace(Toks[Name], Place);
}

size_t DeclarationOrder::lastNeededBy(llvm::StringRef Code) const {
  Program Text(Code);
  Tokens Names(Text);
  size_t Last = 0;
  for (TokenIndex I = 0; I < Names.size(); ++I)
    if (!Names.isAny(I - 1, {".", "->"}))
      Last = std::max(Last, Introducers.lookup(Names[I]));
  return Last;
}

bool DeclarationOrder::mentions(size_t User, size_t Used) const {
  for (TokenIndex I = Declarations[User].Begin; I < Declarations[User].End; ++I)
    if (auto Found = Introducers.find(Toks[I]);
        Found != Introducers.end() && Found->second == Used)
      return true;
  return false;
}

Rewrite DeclarationOrder::keep(Rewrite R) const {
  std::vector<size_t> Moved;
  size_t Last = 0;
  for (size_t Place = 0; Place < Declarations.size(); ++Place) {
    size_t Needed = 0;
    for (const Edit &E : R.edits())
      if (!E.Text.empty() && Toks.bytes(Declarations[Place]).contains(E.Range))
        Needed = std::max(Needed, lastNeededBy(E.Text));
    bool Follows =
        Place < Last &&
        llvm::any_of(Moved, [&](size_t Used) { return mentions(Place, Used); });
    if (Needed > Place || Follows)
      Moved.push_back(Place);
    if (Needed > Place)
      Last = std::max(Last, Needed);
  }
  if (Moved.empty() || Moved.back() >= Last)
    return R;
  std::string Text;
  for (size_t Place : Moved)
    Text += "\n" + R.preview(Declarations[Place]);
  for (size_t Place : Moved)
    R.remove(Declarations[Place]);
  return R.insertAfter(Declarations[Last].End - 1, Text);
}
