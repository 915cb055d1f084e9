#include "clang-plugin/resident/GNUBuiltins.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/Twine.h"

using namespace llvm;
using namespace pma;

constexpr StringRef IntegerPack = "__integer_pack";
constexpr StringRef Prelude = R"(
template <class T, T... Is> struct __pma_list {
  template <template <T...> class To> using type = To<Is...>;
};
template <template <__SIZE_TYPE__...> class To, __SIZE_TYPE__ N>
using __pma_indices = typename
    __make_integer_seq<__pma_list, __SIZE_TYPE__, N>::template type<To>;
)";

StringRef pma::emulateGNUBuiltins(Program &P) {
  if (!P.text().contains(IntegerPack))
    return "";
  Tokens Toks(P);
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    TokenIndex Dots = Toks.skip(I + 1), Open = NoToken;
    if (Toks[I] == IntegerPack && Toks[Dots] == "...")
      Open = Toks.openingAngle(Dots + 1);
    if (Open > I)
      continue;
    // What comes before the pack, if anything, is the type and a comma.
    StringRef Type = Toks.text({Open + 1, I});
    P.overwrite(Toks.bytes({Open - 1, Dots + 1}),
                ((Type.empty() ? "__pma_indices<" : "__make_integer_seq<") +
                 Toks[Open - 1] + "," + Type + Toks.text({I + 2, Dots - 1}))
                    .str());
  }
  return Prelude;
}
