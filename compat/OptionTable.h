//===- OptionTable.h - Options.inc, from TableGen 19 to 22 ------*- C++ -*-===//

#ifndef PMA_COMPAT_OPTIONTABLE_H
#define PMA_COMPAT_OPTIONTABLE_H

#include "llvm/Config/llvm-config.h"
#include "llvm/Option/Option.h"

namespace pma::options {

// The generated code names these without their namespaces.
using namespace llvm;
using namespace llvm::opt;

// NOLINTBEGIN(readability-identifier-naming): TableGen fixes the names.
enum OptionId : uint8_t {
  OPT_INVALID,
#define OPTION(...) LLVM_MAKE_OPT_ID(__VA_ARGS__),
#include "Options.inc"
#undef OPTION
};

#if LLVM_VERSION_MAJOR >= 20
#define OPTTABLE_STR_TABLE_CODE
#define OPTTABLE_PREFIXES_TABLE_CODE
#include "Options.inc"
#undef OPTTABLE_STR_TABLE_CODE
#undef OPTTABLE_PREFIXES_TABLE_CODE
#else
#define PREFIX(Name, Values)                                                   \
  constexpr StringLiteral Name##Storage[] = Values;                            \
  constexpr ArrayRef<StringLiteral> Name(Name##Storage,                        \
                                         std::size(Name##Storage) - 1);
#include "Options.inc"
#undef PREFIX
#endif

constexpr OptTable::Info Infos[] = {
#define OPTION(...) LLVM_CONSTRUCT_OPT_INFO(__VA_ARGS__),
#include "Options.inc"
#undef OPTION
};
// NOLINTEND(readability-identifier-naming)

struct OptionTable final : GenericOptTable {
#if LLVM_VERSION_MAJOR >= 20
  OptionTable()
      : GenericOptTable(OptionStrTable, OptionPrefixesTable, Infos){
#else
  OptionTable() : GenericOptTable(Infos) {
#endif
            setDashDashParsing(true);
}
}; // namespace pma::options

} // namespace pma::options

#endif
