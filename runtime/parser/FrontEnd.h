//===- FrontEnd.h - Where the search gets units -----------------*- C++ -*-===//

#ifndef PMA_RUNTIME_PARSER_FRONTEND_H
#define PMA_RUNTIME_PARSER_FRONTEND_H

#include "runtime/text/Diagnostic.h"
#include "runtime/text/Tokens.h"
#include "runtime/units/Unit.h"
#include <functional>
#include <memory>

namespace pma {

/// What a front end knows about one program.
struct Analysis {
  bool HasAST = false;
  UnitList Units;
  /// The errors that the program has already, which candidates may keep.
  std::vector<uint32_t> Errors;
  /// Bytes on which the front end crashes.
  std::vector<Span> Masks;
  /// The same errors with their places, if the front end tells those.
  std::vector<Diagnostic> Diagnostics;
};

enum class Validity : uint8_t { Valid, Invalid, Unknown };

struct Diagnosis {
  Validity Verdict = Validity::Unknown;
  /// The errors that make a candidate invalid, as far as they are known.
  std::vector<Diagnostic> Errors;
};

/// This one has no parser; it leaves everything to the lexical passes.
class FrontEnd {
public:
  virtual ~FrontEnd() = default;

  /// The units of the AST \p Passes. \p Masks are those of an earlier program,
  /// carried over to this one.
  virtual Analysis analyze(const Tokens &Toks, PassSet Passes,
                           llvm::ArrayRef<Span> Masks) {
    return {};
  }
  /// Starts on what the first call of analyze will ask, and returns at once.
  virtual void prefetch(const Program &P, PassSet Passes) {}
  /// Tells the errors of each kind that \p Candidate has more of than the
  /// sorted kinds \p Known. Unless \p Enough is 0, it may stop at that many.
  virtual Diagnosis diagnose(const Program &Candidate,
                             llvm::ArrayRef<uint32_t> Known,
                             llvm::ArrayRef<Span> Masks, uint32_t Enough) {
    return {};
  }
  /// The most bytes that a helper process has held.
  virtual uint64_t peakMemory() const { return 0; }
};

struct SourceFile {
  std::string Path;
  /// Clang's flags, or none if the file is no translation unit.
  std::vector<std::string> Flags;
};

/// One way to read a program.
struct WayToParse {
  /// The path of the pma-parser that is to do it.
  std::string Parser;
  std::vector<SourceFile> Files;
};

struct ResidentOptions {
  /// Ways to read the files, likeliest first. The one with the fewest errors
  /// is kept: on the first program, unless that is large and has few.
  std::vector<WayToParse> Readings;
  std::function<void(const llvm::Twine &)> Notice;
  /// Asked during a parse, which is given up if it says yes.
  std::function<bool()> ShouldStop;
};

/// Clang in a helper process, which is started again whenever it dies.
std::unique_ptr<FrontEnd> makeResidentFrontEnd(ResidentOptions Options);

} // namespace pma

#endif
