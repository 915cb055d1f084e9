#include "clang-plugin/resident/Preamble.h"
#include <csignal>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

StringRef pma::preambleOf(const Query &Q) {
  if (Q.Request.Files.size() != 1 || Q.Request.Files.front().Flags.empty())
    return "";
  const StringRef Text = Q.Visible.file(0);
  const size_t Last = Text.rfind("#include");
  if (Last == StringRef::npos || Text.contains("module") ||
      Text.contains("import"))
    return "";
  return Text.take_front(Text.find('\n', Last) + 1);
}

static bool haveSameStart(const Query &A, const Query &B) {
  return !preambleOf(A).empty() && preambleOf(A) == preambleOf(B) &&
         A.Prelude == B.Prelude &&
         A.Request.Files.front().Path == B.Request.Files.front().Path &&
         A.Request.Files.front().Flags == B.Request.Files.front().Flags;
}

/// Gives \p Next, which a child has read and cannot answer, to its parent.
[[noreturn]] static void handBack(std::optional<Query> Next, int Parent) {
  if (Next) {
    for (Span File : Next->Text.files())
      Next->Request.Contents.push_back(Next->Text.text(File).str());
    sendMessage(Parent, Next->Request);
  }
  _exit(0);
}

std::optional<Query> pma::answerFromPreamble(Server &S, Query First) {
  // A rewrite may make the text somewhat longer.
  constexpr size_t SpareBytes = 4096;
  const size_t Room = First.Visible.bytes() + SpareBytes;
  std::optional<Query> Next = First;
  std::optional<int> Parent;
  bool HasGivenUp = false;
  // Returns in each child with its text, and at last in the parent with none.
  auto AtPause = [&]() -> std::optional<StringRef> {
    alarm(0);
    while (Next && haveSameStart(First, *Next) &&
           Next->Visible.bytes() <= Room) {
      int Ends[2] = {-1, -1};
      const pid_t Child =
          socketpair(AF_UNIX, SOCK_STREAM, 0, Ends) ? -1 : fork();
      close(Ends[Child != 0]);
      if (Child <= 0) {
        // If there can be no child, this process goes on with the parse itself.
        if (Child == 0) {
          Parent = Ends[1];
          prctl(PR_SET_PDEATHSIG, SIGKILL);
        } else {
          close(Ends[0]);
        }
        alarm(Next->Request.Seconds);
        return Next->Visible.file(0);
      }
      Next = Query::receive(Ends[0]);
      close(Ends[0]);
      waitpid(Child, nullptr, 0);
    }
    HasGivenUp = true;
    return std::nullopt;
  };
  alarm(First.Request.Seconds);
  const ParsedFile Parsed(S.settingsFor(First.Request.Files.front()),
                          First.Request.Files, First.Visible, First.Prelude, {},
                          {}, {preambleOf(First).size(), Room, AtPause});
  alarm(0);
  if (HasGivenUp || !Next)
    return Next;
  // A text that has passed the screen is often asked about again, for its
  // units.
  const Query Own = *Next;
  while (Next && haveSameStart(Own, *Next) && Next->Visible == Own.Visible) {
    S.answer(*Next, &Parsed);
    Next = Query::receive(STDIN_FILENO);
  }
  if (Parent)
    handBack(std::move(Next), *Parent);
  return Next;
}
