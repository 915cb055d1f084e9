#include "runtime/units/Passes.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace pma;

static constexpr PassInfo Table[] = {
#define AST_PASS(Id, ...) {Pass::Id, __VA_ARGS__, true},
#define LEXICAL_PASS(Id, ...) {Pass::Id, __VA_ARGS__, false},
#define EXTERNAL_PASS LEXICAL_PASS
#include "runtime/units/Passes.def"
};

ArrayRef<PassInfo> pma::allPasses() { return Table; }

std::optional<Pass> pma::passNamed(StringRef Name) {
  for (const PassInfo &P : Table)
    if (P.Name == Name)
      return P.Id;
  return std::nullopt;
}

Expected<PassSet> pma::parsePassList(StringRef Names) {
  PassSet Set;
  for (StringRef Name : split(Names, ',')) {
    std::optional<Pass> P = passNamed(Name);
    if (!P)
      return failure("no pass is called '" + Name +
                     "'; see pma-reduce --list-passes");
    Set.set(size_t(*P));
  }
  return Set;
}

PassSet pma::passesUpTo(Tier Level) {
  PassSet Set;
  for (const PassInfo &P : Table)
    Set[size_t(P.Id)] = P.Level <= Level && !P.has(Untiered);
  return Set;
}
