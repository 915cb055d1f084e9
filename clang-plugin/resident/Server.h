//===- Server.h - Answers the questions of the reducer ----------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_SERVER_H
#define PMA_CLANG_PLUGIN_RESIDENT_SERVER_H

#include "clang-plugin/resident/ParsedFile.h"
#include <deque>
#include <map>

namespace pma {

/// A request, and the text that Clang is to see for it.
struct Query {
  /// Nothing, if the input has ended.
  static std::optional<Query> receive(int Input);

  /// Its contents have moved to Text.
  ParseRequest Request;
  Program Text;
  /// That text with its masks applied, and respelled in Clang's dialect; and
  /// the definitions that this needs.
  Program Visible;
  std::string Prelude;
};

class Server {
public:
  /// Writes the reply to the standard output. \p Given is the parse of the
  /// query's only file, if that has been made already.
  void answer(const Query &Q, const ParsedFile *Given = nullptr);
  /// Respells \p Text. Returns null if Clang gives up.
  const ParsedFile *printErrors(const SourceFile &File, Program &Text);
  /// Running the driver is slow, so its answers are kept.
  ParserSettings &settingsFor(const SourceFile &File);

private:
  ParseReply replyTo(const Query &Q, const ParsedFile *Given);
  const ParsedFile &parse(const SourceFile &Main,
                          llvm::ArrayRef<SourceFile> Files, const Program &Text,
                          llvm::StringRef Prelude,
                          llvm::ArrayRef<size_t> Imports = {},
                          ErrorQuota Quota = {});
  void dropOldParses();

  std::map<std::vector<std::string>, ParserSettings> KnownSettings;
  /// The latest first.
  std::deque<std::unique_ptr<ParsedFile>> Recent;
  size_t MostMemory = 0;
};

} // namespace pma

#endif
