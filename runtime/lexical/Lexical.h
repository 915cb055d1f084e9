//===- Lexical.h - Units from tokens and brackets alone ---------*- C++ -*-===//
//
// These serve other languages, code that Clang cannot parse, and the last
// sweep. They take time near linear in the input, and never recurse.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_LEXICAL_LEXICAL_H
#define PMA_RUNTIME_LEXICAL_LEXICAL_H

#include "runtime/units/UnitSink.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace pma {

#define LEXICAL_PASS(Id, ...) void find##Id(const Tokens &Toks, UnitSink &Sink);
#include "runtime/units/Passes.def"

/// Appends the units of the lexical \p Passes that \p Known lacks. \p HasTree
/// tells whether a parser has seen to the names of the C family.
UnitList addLexicalUnits(const Tokens &Toks, PassSet Passes, UnitList Known,
                         bool HasTree = false);

/// Cuts \p Scope into what look like declarations or statements.
std::vector<Span> splitIntoFragments(const Tokens &Toks, Span Scope);

/// The smallest such fragment that holds \p At, or an empty span.
Span fragmentAround(const Tokens &Toks, TokenIndex At);

/// The names that the declaration \p S seems to introduce.
llvm::SmallVector<TokenIndex> namesIntroducedBy(const Tokens &Toks, Span S);

/// Whether \p S starts a namespace or a linkage block.
bool opensNamespace(const Tokens &Toks, Span S);

/// \p Source with the headers that it needs in the place of `import std;`, if
/// it has that.
std::optional<std::string> withoutImportOfStd(llvm::StringRef Source);

/// The word in a comment that starts code to be kept.
constexpr llvm::StringRef KeepMark = "pma-keep-begin";

/// The definitions of \p Functions, and what lies from a comment with
/// `pma-keep-begin` to one with `pma-keep-end`.
std::vector<Span> protectedBytes(const Tokens &Toks,
                                 llvm::ArrayRef<std::string> Functions);

/// The bytes between the quotes or delimiters of the string at \p I, if it is
/// one.
Span contentsOfString(const Tokens &Toks, TokenIndex I);

/// The tokens of each preprocessor directive.
std::vector<Span> directivesOf(const Tokens &Toks);
enum class DirectiveKind : uint8_t { LineMarker, If, Else, EndIf, Other };
DirectiveKind kindOfDirective(const Tokens &Toks, Span Line);

/// Visits each group in brackets, what it holds, and the outermost group around
/// it if that is far out.
void forEachGroup(const Tokens &Toks,
                  llvm::function_ref<void(Span, Span, Span)> Visit);

/// Widens the deletion of each declaration, statement and directive to the
/// comments on it.
void attachComments(const Tokens &Toks, UnitList &Units);

} // namespace pma

#endif
