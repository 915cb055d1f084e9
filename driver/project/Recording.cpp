#include "driver/project/Recording.h"
#include "driver/project/Mirror.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FileSystem.h"
#include <map>
#include <sys/inotify.h>
#include <unistd.h>

using namespace llvm;
using namespace pma;

namespace {

/// Finds the step that has made a file. A file may have been moved or copied,
/// and then its hash tells. It may have been stripped, and then its path does.
class Origins {
public:
  void add(const FileVersion &Output, uint32_t Place) {
    ByBoth[Output.Hash + Output.Path] = ByHash[Output.Hash] =
        ByPath[Output.Path] = Place;
  }
  uint32_t of(const FileVersion &File) const {
    for (const auto &[Known, Key] : {std::pair(&ByBoth, File.Hash + File.Path),
                                     {&ByHash, File.Hash},
                                     {&ByPath, File.Path}})
      if (auto Found = Known->find(Key); Found != Known->end())
        return Found->second;
    return Recording::NoMaker;
  }

private:
  StringMap<uint32_t> ByBoth, ByHash, ByPath;
};

} // namespace

static Origins originsIn(const Recording &R) {
  Origins Known;
  for (auto [Place, S] : enumerate(R.Steps))
    Known.add(S.What.Output, Place);
  return Known;
}

Error Recording::addCalls(const WorkFolder &Work, bool AreOfCheck) {
  Expected<Words> Files = entriesOf(Work.calls());
  if (!Files)
    return Files.takeError();
  Origins Known = originsIn(*this);
  for (const std::string &File : *Files) {
    const std::optional<Call> Made =
        decoded<Call>(expectedToOptional(readFile(File)).value_or(""));
    if (!Made)
      return failure("'" + File + "' is damaged");
    Step Next{.What = *Made, .IsOfCheck = AreOfCheck};
    for (const FileVersion &Input : Made->Inputs)
      Next.Makers.push_back(Known.of(Input));
    Known.add(Made->Output, Steps.size());
    Steps.push_back(std::move(Next));
  }
  return emptyFolder(Work.calls());
}

void Recording::findPlaces(const WorkFolder &Work) {
  auto SizeOf = [](const std::string &File) {
    uint64_t Size = 0;
    return sys::fs::file_size(File, Size) ? 0 : Size;
  };
  DenseSet<uint64_t> Sizes;
  for (const Step &S : Steps)
    Sizes.insert(SizeOf(Work.stored(S.What.Output.Hash)));
  const Origins Known = originsIn(*this);
  for (const std::string &File : filesBelow(Work.tree())) {
    FileVersion Now{File};
    if (Sizes.contains(SizeOf(File)))
      Now.Hash = hashOf(
          expectedToOptional(readFile(File, /*OfAnySize=*/true)).value_or(""));
    if (const uint32_t Maker = Known.of(Now); Maker != NoMaker)
      Steps[Maker].Places.push_back(File);
  }
}

void Recording::markNeeded(const Words &Opened) {
  for (Step &S : reverse(Steps)) {
    S.Matters |= S.IsOfCheck || any_of(S.Places, [&](const std::string &File) {
                   return is_contained(Opened, File);
                 });
    for (uint32_t Maker : S.Makers)
      if (S.Matters && Maker != NoMaker)
        Steps[Maker].Matters = true;
  }
}

Words pma::filesOpenedDuring(const Words &Files, function_ref<void()> Run) {
  const int Events = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
  Words Opened;
  // Hard links to one file share a watch.
  std::map<int, Words> Watched;
  for (const std::string &File : Files) {
    const int Watch =
        inotify_add_watch(Events, File.c_str(), IN_OPEN | IN_ONESHOT);
    (Watch < 0 ? Opened : Watched[Watch]).push_back(File);
  }
  Run();
  // An event about a file has no name after it.
  for (inotify_event Event{}; read(Events, &Event, sizeof(Event)) > 0;)
    if (Event.mask & IN_Q_OVERFLOW)
      Opened = Files;
    else if (Event.mask & IN_OPEN)
      append_range(Opened, Watched[Event.wd]);
  close(Events);
  return Opened;
}
