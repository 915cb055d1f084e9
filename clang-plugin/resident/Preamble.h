//===- Preamble.h - Reads the headers of a file only once -------*- C++ -*-===//
//
// In a file that is not preprocessed, nearly all of a parse goes into its
// headers, and few candidates change those. So Clang pauses after the last
// #include, and is forked there. Each child gets the rest of its own text.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_PREAMBLE_H
#define PMA_CLANG_PLUGIN_RESIDENT_PREAMBLE_H

#include "clang-plugin/resident/Server.h"

namespace pma {

/// The text of \p Q up to the end of its last #include. It is empty if there is
/// none, or if the program has several files or uses modules.
llvm::StringRef preambleOf(const Query &Q);

/// Answers \p First, and the queries after it for as long as they have the same
/// preamble. Returns the next query, or nothing if the input has ended.
std::optional<Query> answerFromPreamble(Server &S, Query First);

} // namespace pma

#endif
