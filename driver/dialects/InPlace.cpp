//===- InPlace.cpp - CHISEL's way of running a test -----------------------===//
//
// CHISEL's tests read the real file, by an absolute path. So here, and nowhere
// else, untested bytes overwrite the user's. A marker file says so for as long
// as that may be, and names those bytes by their hash. A run that finds a
// marker, and such bytes, first restores the original.
//
//===----------------------------------------------------------------------===//

#include "driver/dialects/Chisel.h"
#include "driver/output/Console.h"
#include "driver/reduce/Reduction.h"
#include "driver/support/PathLocks.h"
#include "driver/test/TestScript.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;

constexpr const char *Origin = ".origin.c", *Result = ".chisel.c",
                     *Marker = ".chisel-running",
                     *HashLine = "\nThe texts under test have these hashes: ";

namespace {

class InPlaceWorkers final : public Workers {
public:
  InPlaceWorkers(std::unique_ptr<Workers> Pool, Workspace &Real)
      : Pool(std::move(Pool)), Real(Real) {}

  unsigned slots() const override { return 1; }
  Error start(TestId Id, std::shared_ptr<const Program> Candidate,
              TestRequest Request) override {
    if (Error Err = Real.save(*Candidate))
      return Err;
    return Pool->start(Id, std::make_shared<Program>(), Request);
  }
  // A test that shares its folder must get to tidy up.
  void cancel(TestId) override {}
  Expected<std::optional<TestRun>> wait(double Seconds) override {
    return Pool->wait(Seconds);
  }

private:
  std::unique_ptr<Workers> Pool;
  Workspace &Real;
};

class InPlaceTest final : public TestScript {
public:
  InPlaceTest(TestScript Script, Workspace &Real)
      : TestScript(std::move(Script)), Real(Real) {}

  std::unique_ptr<Workers> makeWorkers(unsigned) override {
    Setup.SharedFolder = ".";
    Setup.KeepFolders = false;
    return std::make_unique<InPlaceWorkers>(TestScript::makeWorkers(1), Real);
  }

private:
  Workspace &Real;
};

} // namespace

static Error recover(const std::string &Name) {
  if (!fs::exists(Name + Marker))
    return Error::success();
  Expected<std::string> Hashes = readFile(Name + Marker);
  Expected<std::string> Text =
      Hashes ? readFile(Name + Origin) : Hashes.takeError();
  Expected<Workspace> W = Text ? Workspace::open(Name) : Text.takeError();
  if (!W)
    return W.takeError();
  // Without hashes, there is no telling whose text the file holds.
  if (!StringRef(*Hashes).contains(HashLine)) {
    if (Error Err = W->backUp(/*InCurrentFolder=*/false))
      return Err;
  } else if (!StringRef(*Hashes).contains(hashOf(W->contents().file(0)))) {
    Console().notice("an earlier run was killed, but '" + Name +
                     "' has been changed since, so it stays as it is");
    return Error::success();
  }
  Console().notice("an earlier run was killed; restoring '" + Name +
                   "' from '" + Name + Origin + "'");
  return W->save(Program(*Text));
}

/// Notes that the files of \p W hold what they do now, or else \p Next.
static Error writeMarkers(const Workspace &W, const Program &Next) {
  for (auto [I, File] : enumerate(W.files())) {
    std::string Text = formatv(
        "While this file exists, the original is in {0}{1}.{2}{3} {4}\n",
        sys::path::filename(File.Name), Origin, HashLine,
        hashOf(W.contents().file(I)), hashOf(Next.file(I)));
    if (Error Err = writeTogether({{File.Name + Marker, Text, File.Mode}}))
      return Err;
  }
  return Error::success();
}

static Error prepare(const Workspace &W) {
  for (auto [I, File] : enumerate(W.files())) {
    // What an earlier run has left may be the only copy.
    for (const std::string &Old : {File.Name + Origin, File.Name + Result})
      if (std::optional<std::string> Text = expectedToOptional(readFile(Old));
          Text && *Text != W.contents().file(I))
        if (Error Err = keepCopy(Old + ".orig", *Text, File.Mode).takeError())
          return Err;
    if (Error Err =
            writeFile(File.Name + Origin, W.contents().file(I), File.Mode))
      return Err;
  }
  return writeMarkers(W, W.contents());
}

Error pma::reduceInPlace(Config C) {
  if (Error Err = makeFolder(C.OutputFolder))
    return Err;
  C.LogPath = C.OutputFolder + "/log.txt";
  if (Error Err = writeFile(C.LogPath, ""))
    return Err;
  if (C.CaptureBuild)
    if (Error Err = captureBuild(C))
      return Err;
  PathLocks Locks;
  for (const std::string &Name : C.Files) {
    if (Error Err = Locks.lock(Name))
      return Err;
    if (Error Err = recover(Name))
      return Err;
  }
  Expected<Workspace> Real = Workspace::open(C.Files);
  Expected<TestScript> Script =
      Real ? TestScript::open(C, *Real) : Real.takeError();
  if (!Script)
    return Script.takeError();
  const Program Original = Real->contents();
  Workspace Best = *Real;
  if (Error Err = prepare(*Real))
    return Err;
  if (Error Err = Best.divert(Result))
    return Err;

  Real->HoldsCandidates = true;
  Real->BeforeSaving = std::bind_front(writeMarkers, std::cref(*Real));
  InPlaceTest Test(std::move(*Script), *Real);
  Error Outcome = runReduction(C, Best, Test);
  if (Error Err = Real->save(Original)) {
    // Whatever has ended the search, this is what the user must see to.
    consumeError(std::move(Outcome));
    return failure(toString(std::move(Err)) +
                   "\nnote: each original is in FILE" + Origin);
  }
  std::vector<std::string> Results;
  for (const InputFile &File : Real->files()) {
    Results.push_back(File.Name + Result);
    std::remove((File.Name + Marker).c_str());
    // An original that fails the test is no result.
    if (Outcome && Best.contents() == Original)
      std::remove(Results.back().c_str());
  }
  if (Outcome)
    return Outcome;
  std::string Report;
  raw_string_ostream OS(Report);
  for (auto [Title, Files] :
       {std::pair("Original", &C.Files), {"Reduced", &Results}})
    if (Error Err = printCounts(OS << Title << ":\n", C, *Files))
      return Err;
  Console(C).say(Report);
  return Error::success();
}
