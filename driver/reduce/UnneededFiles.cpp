#include "driver/reduce/UnneededFiles.h"
#include "driver/test/TestScript.h"
#include "runtime/lexical/Lexical.h"
#include "runtime/search/core/Tester.h"

using namespace llvm;
using namespace pma;

namespace {

class FileSearch final : public Observer {
public:
  FileSearch(const Config &C, const Workspace &W, Session &Finished)
      : C(C), W(W), Finished(Finished) {}

  /// Adds to Gone as many of \p Files as it can, by bisection.
  void tryWithout(ArrayRef<size_t> Files) {
    if (Files.empty() || shouldStop())
      return;
    append_range(Gone, Files);
    if (Gone.size() < W.files().size() && passes(W.without(Gone)))
      return;
    Gone.resize(Gone.size() - Files.size());
    if (Files.size() > 1) {
      tryWithout(Files.take_front(Files.size() / 2));
      tryWithout(Files.drop_front(Files.size() / 2));
    }
  }

  bool shouldStop() override { return Finished.hasEnded(); }

  std::vector<size_t> Gone;

private:
  bool passes(const Workspace &Rest) {
    Expected<TestScript> Script = TestScript::open(C, Rest);
    Finished.fail(!Script   ? Script.takeError()
                  : C.Slurm ? Script->runOnSlurm(C.SlurmOptions)
                            : Error::success());
    if (shouldStop())
      return false;
    const std::unique_ptr<Workers> Pool = Script->makeWorkers(1);
    Session S(*Pool, Finished.Parser, *this, Finished.Options, Rest.contents());
    // A test that misses a file may well wait for it.
    S.Options.Timeout =
        std::min(S.Options.Timeout, Finished.tests().times().hangOfTool());
    const std::optional<TestRun> Run = S.examine(Rest.contents());
    Finished.Stats.add(S.Stats);
    Finished.fail(S.takeError());
    return Run && Run->passed();
  }

  const Config &C;
  const Workspace &W;
  Session &Finished;
};

} // namespace

Error pma::deleteUnneededFiles(const Config &C, Workspace &W,
                               Session &Finished) {
  if (all_of(W.files(), [](const InputFile &F) { return F.Folder.empty(); }))
    return Error::success();
  const std::vector<Span> Kept =
      protectedBytes(Tokens(W.contents()), C.Search.Preserved);
  std::vector<size_t> Empty, Others;
  for (auto [I, File] : enumerate(W.files()))
    if (const Span Bytes = W.contents().files()[I];
        !File.Folder.empty() &&
        none_of(Kept, [&](Span Code) { return Code.overlaps(Bytes); }))
      (W.contents().file(I).trim().empty() ? Empty : Others).push_back(I);
  FileSearch Search(C, W, Finished);
  Search.tryWithout(Empty);
  // A file that cannot be emptied is nearly always needed.
  for (size_t I : Others)
    Search.tryWithout(I);
  return joinErrors(W.remove(Search.Gone), Finished.takeError());
}
