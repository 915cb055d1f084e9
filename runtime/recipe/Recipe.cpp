#include "runtime/recipe/Recipe.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

std::string Recipe::scriptWith(StringRef Commands) const {
  std::string Text = formatv(R"(#!/bin/sh
# {0}. Exits with 0 if the files in the current
# folder show the bug. C-Reduce and C-Vise can use it too.
export LC_ALL=C LLVM_DISABLE_SYMBOLIZATION=1
ulimit -c 0
{1})",
                             GeneratedMark, Helpers);
  for (const Check &C : Checks)
    Text += "\n# " + C.Comment + "\n" + C.Name + "() {\n" + C.Body + "}\n";
  return Text + "\n" + Commands.str();
}

std::string Recipe::script(ArrayRef<size_t> Order) const {
  auto All = to_vector(seq(Checks.size()));
  std::string Calls;
  for (size_t I : Order.empty() ? ArrayRef(All) : Order)
    Calls +=
        formatv("{0} || exit $(({1} + $?))\n", Checks[I].Name, 10 * (I + 1));
  return scriptWith(Calls);
}

std::optional<Rejection> pma::decodeStatus(int Status) {
  if (Status < 10 || (Status % 10 != 1 && Status % 10 != 2))
    return std::nullopt;
  return Rejection{size_t(Status / 10 - 1), Status % 10 == 1};
}
