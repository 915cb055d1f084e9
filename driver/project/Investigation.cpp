#include "driver/project/Investigation.h"
#include "driver/output/Console.h"
#include "driver/output/OutputFolder.h"
#include "driver/project/Mirror.h"
#include "driver/project/OwnFault.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "runtime/support/JSON.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

constexpr int CaseVersion = 1;

static Expected<CapturedCase> investigate(Project &P) {
  if (Error Err = P.record(); Err || (Err = P.compareSides()))
    return Err;
  Expected<std::vector<Fault>> Faults = runSanitizers(P);
  if (!Faults)
    return Faults.takeError();
  // A fault of memory would have explained a check that fails only at times.
  if (Error Err = P.checkSteadiness(Mix::of(P.Bad), Project::Verdict::Fails))
    return Err;
  GuiltyCode Guilty = findGuiltyObjects(P);
  if (Error Err = P.Shop.takeError())
    return Err;
  findGuiltyFunctions(P, Guilty);
  if (Error Err = judgeCulprits(P, Guilty, std::move(*Faults)))
    return Err;
  return captureCase(P, Guilty);
}

static std::string realPathOf(const Twine &Path) {
  SmallString<128> Real;
  return sys::fs::real_path(Path, Real) ? Path.str() : Real.str().str();
}

/// The case in \p Folder, if that was captured for \p Question.
static std::optional<CapturedCase> earlierCase(const std::string &Folder,
                                               StringRef Question) {
  const std::optional<json::Value> Stored = expectedToOptional(parseStoredJSON(
      expectedToOptional(readFile(Folder + "/case.json")).value_or(""),
      CaseVersion));
  if (!Stored)
    return std::nullopt;
  json::Path::Root Root;
  json::ObjectMapper Fields(*Stored, Root);
  CapturedCase Case;
  std::string Asked;
  if (!Fields.map("question", Asked) || Asked != Question ||
      !Fields.map("files", Case.Names) || !Fields.map("good", Case.Good) ||
      !Fields.map("bad", Case.Bad) || !Fields.map("origin", Case.Origin))
    return std::nullopt;
  return Case;
}

static Error keepCase(const CapturedCase &Case, const std::string &Folder,
                      StringRef Question) {
  for (auto [Name, Text] : zip(Case.Names, Case.Texts))
    if (Error Err = writeFile(Folder + "/" + Name, Text))
      return Err;
  auto Texts = [](const Words &List) {
    return json::Array(map_range(List, jsonText));
  };
  const json::Value Fields = json::Object{
      {"version", CaseVersion},     {"question", Question},
      {"files", Texts(Case.Names)}, {"good", Texts(Case.Good)},
      {"bad", Texts(Case.Bad)},     {"origin", jsonText(Case.Origin)}};
  return writeFile(Folder + "/case.json", formatv("{0:2}\n", Fields).str());
}

/// Empties \p Work, unless this very program has used it for \p Question.
static Error claimWork(const WorkFolder &Work, const std::string &Question) {
  sys::fs::file_status Self;
  std::ignore =
      sys::fs::status(sys::fs::getMainExecutable("pma-reduce", nullptr), Self);
  const std::string Mark = Work.Path + "/question",
                    Wanted = formatv("{0} {1} {2}", Question, Work.Path,
                                     Self.getLastModificationTime());
  if (expectedToOptional(readFile(Mark)) == Wanted) {
    Console().notice("going on with the earlier run on this project");
    return Error::success();
  }
  if (Error Err = emptyFolder(Work.Path))
    return Err;
  // The copy holds all of the project, whoever may read that.
  std::ignore = sys::fs::setPermissions(Work.Path, sys::fs::owner_all);
  return writeFile(Mark, Wanted);
}

static Expected<CapturedCase>
captureAnew(const Config &C, const Toolchain &Good, const Toolchain &Bad,
            const std::string &Home, const std::string &Question) {
  const WorkFolder Work{Home + "/work"};
  if (Error Err = claimWork(Work, Question))
    return Err;
  Workshop Shop(C, Work);
  Project P(Shop, realPathOf("."), Good, Bad);
  Expected<CapturedCase> Case = investigate(P);
  Error Err = Case ? keepCase(*Case, Home, Question) : Case.takeError();
  // Only a run that was stopped has a use for the copy.
  if (!Shop.wasStopped() && !C.SaveTemps)
    std::ignore = sys::fs::remove_directories(Work.Path);
  return Err ? Expected<CapturedCase>(std::move(Err)) : std::move(Case);
}

Expected<CapturedCase> pma::investigateProject(const Config &C) {
  Expected<Toolchain> Good = Toolchain::read("--good", *C.Good);
  Expected<Toolchain> Bad =
      Good ? Toolchain::read("--bad", *C.Bad) : Good.takeError();
  if (!Bad)
    return Bad.takeError();
  if (sys::fs::equivalent(C.OutputFolder, ".") ||
      StringRef(realPathOf("."))
          .starts_with(realPathOf(C.OutputFolder) + "/.pma-reduce"))
    return failure("-o must name another folder than the project's, which is "
                   "never changed");
  OutputFolder Folder(C.OutputFolder);
  if (Error Err = Folder.claim())
    return Err;
  const std::string Output = realPathOf(C.OutputFolder),
                    Home = Output + "/.pma-reduce/project";
  Expected<std::string> Files = fingerprintOf(realPathOf("."), Output);
  if (!Files)
    return Files.takeError();
  const std::string Question = hashOf(
      quoteAll({*Files, *C.Good, *C.Bad, *C.BuildCommand, *C.CheckCommand}));
  std::optional<CapturedCase> Case = earlierCase(Home, Question);
  if (Case)
    Console().notice(
        "going on with the case that an earlier run has captured:\n" +
        Case->Origin);
  else if (Error Err =
               captureAnew(C, *Good, *Bad, Home, Question).moveInto(Case))
    return Err;
  for (std::string &Name : Case->Names)
    Name.insert(0, Home + "/");
  return *Case;
}
