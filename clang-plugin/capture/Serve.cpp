//===- Serve.cpp - Answers the questions about a project's source ---------===//

#include "clang-plugin/capture/Capture.h"
#include "clang-plugin/resident/Server.h"
#include <unistd.h>

using namespace clang;
using namespace pma;

namespace {

/// A file with its AST, which lives as long as its server.
struct IndexedFile {
  explicit IndexedFile(StringRef Contents) : Text(Contents), Toks(Text) {}
  Program Text;
  Tokens Toks;
  Server Parser;
  std::optional<Index> Ix;
};

} // namespace

int pma::serveCapture(bool WantsOutline) {
  CaptureRequest Request;
  if (!receiveMessage(STDIN_FILENO, Request))
    return 1;
  // Errors in the code are printed, and must stay out of the answer.
  const int Channel = dup(STDOUT_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  std::deque<IndexedFile> Files;
  std::vector<const Index *> Indices;
  for (auto [Source, Contents] : llvm::zip(Request.Files, Request.Contents)) {
    IndexedFile &File = Files.emplace_back(Contents);
    Program Respelled = File.Text;
    const ParsedFile *Parsed = File.Parser.printErrors(Source, Respelled);
    if (!Parsed)
      return 1;
    Indices.push_back(&File.Ix.emplace(*Parsed->context(), File.Toks,
                                       Parsed->locator(), /*Detailed=*/true));
  }
  return !(WantsOutline ? sendMessage(Channel, outlineOf(*Indices.front(),
                                                         Request.Unoptimized))
                        : sendMessage(Channel, captureCall(Request, Indices)));
}
