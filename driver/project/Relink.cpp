//===- Relink.cpp - Builds a mix without the project's build system -------===//

#include "driver/project/Mirror.h"
#include "driver/project/Project.h"
#include "driver/support/Files.h"
#include "runtime/support/Paths.h"
#include "llvm/Support/FormatVariadic.h"
#include <map>

using namespace llvm;
using namespace pma;

void Project::restoreSource(const Call &Compile) {
  for (const FileVersion &Source : Compile.Inputs)
    if (!sys::fs::exists(Source.Path))
      Shop.goesOn(replaceFile(Shop.Work.stored(Source.Hash), Source.Path));
}

Words Project::objectsOf(ArrayRef<Call> Wanted, const Mix &M,
                         std::string &Log) {
  Words Objects, Commands;
  std::vector<size_t> Due;
  for (const Call &Compile : Wanted) {
    const Treatment How = M.treatmentOf(Compile);
    const std::string &Object = Objects.emplace_back(
        How == Treatment{Good}
            ? Shop.Work.stored(Compile.Output.Hash)
            : Shop.Work.known(hashOf(encoded(Compile.key(), How))) + ".o");
    if (sys::fs::exists(Object) || count(Objects, Object) > 1)
      continue;
    restoreSource(Compile);
    // An object that a compiler was stopped in must not be found later.
    const std::string Draft = Object + ".new.o";
    Commands.push_back(formatv(
        "({0}) && mv {1} {2}",
        Shop.confined(compileCommand(Compile, How, Draft), Compile.Folder),
        quote(Draft), quote(Object)));
    Due.push_back(Objects.size() - 1);
  }
  for (auto [Place, Run] : zip(Due, Shop.runAll(Commands)))
    if (!Run.passed())
      Log = "for '" + nameOf(Wanted[Place]) + "', " + describeRun(Run);
  for (std::string &Object : Objects)
    if (!sys::fs::exists(Object))
      Object.clear();
  return Objects;
}

/// Each step finds its inputs under the names that it knows them by. Its output
/// is then put wherever the build has left it.
bool Project::relink(const Mix &M, std::string &Log) {
  if (!Shop.goesOn(mirror(Shop.Work.built(), Shop.Work.tree())))
    return false;
  auto IsDue = [](const Recording::Step &S) {
    return S.Matters && !S.IsOfCheck;
  };
  std::vector<Call> Due;
  for (const Recording::Step &S : make_filter_range(Recorded.Steps, IsDue))
    if (S.What.Does == Call::Compile)
      Due.push_back(S.What);
  const Words Objects = objectsOf(Due, M, Log);
  if (is_contained(Objects, ""))
    return false;
  // For each step whose output differs from the good one, the file that holds
  // it.
  std::map<uint32_t, std::string> Changed;
  auto NextObject = Objects.begin();
  for (auto [Place, S] : enumerate(Recorded.Steps)) {
    const Call &Made = S.What;
    if (!IsDue(S))
      continue;
    if (Made.Does == Call::Compile) {
      if (const std::string &Object = *NextObject++;
          Object != Shop.Work.stored(Made.Output.Hash))
        Changed[Place] = Object;
      continue;
    }
    if (none_of(S.Makers,
                [&](uint32_t Maker) { return Changed.contains(Maker); }) &&
        (Made.Does == Call::Tool || M.Linker == Good))
      continue;
    std::ignore = sys::fs::remove(Made.Output.Path);
    for (auto [Input, Maker] : zip(Made.Inputs, S.Makers))
      Shop.goesOn(replaceFile(Changed.contains(Maker)
                                  ? Changed[Maker]
                                  : Shop.Work.stored(Input.Hash),
                              Input.Path));
    std::ignore =
        sys::fs::create_directories(sys::path::parent_path(Made.Output.Path));
    if (const TestRun Run =
            Shop.run(Shop.confined(linkCommand(Made, M.Linker), Made.Folder));
        !Run.passed()) {
      Log = "for '" + nameOf(Made.Output.Path, "") + "', " + describeRun(Run);
      return false;
    }
    Changed[Place] = Shop.Work.temporary() + "/output-" + std::to_string(Place);
    Shop.goesOn(replaceFile(Made.Output.Path, Changed[Place]));
  }
  Shop.goesOn(mirror(Shop.Work.built(), Shop.Work.tree()));
  for (const auto &[Place, File] : Changed)
    for (const std::string &Copy : Recorded.Steps[Place].Places)
      Shop.goesOn(replaceFile(File, Copy));
  return Shop.goesOn();
}
