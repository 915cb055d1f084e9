#include "driver/project/StandIn.h"
#include "driver/input/Compilers.h"
#include "driver/output/Console.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "runtime/support/Paths.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"
#include <map>
#include <set>
#include <unistd.h>

using namespace llvm;
using namespace pma;

static bool hasToolsName(StringRef Name) {
  static const Regex Names("(^|-)(ar|ranlib)(-[0-9.]+)?$|^ld$");
  return Names.match(Name);
}

Error pma::installStandIns(const WorkFolder &Work) {
  std::set<std::string> Names{"cc", "c++", "gcc", "g++", "clang", "clang++"};
  const std::string Path = sys::Process::GetEnv("PATH").value_or("");
  for (StringRef Folder : split(Path, ':'))
    for (StringRef Entry :
         expectedToOptional(entriesOf(Folder.str())).value_or(Words()))
      if (StringRef Name = sys::path::filename(Entry);
          hasCompilersName(Name) || hasToolsName(Name))
        Names.insert(Name.str());
  const std::string Script =
      formatv("#!/bin/sh\nexec {0} \"${{0##*/}\" \"$@\"\n",
              quoteAll({sys::fs::getMainExecutable("pma-reduce", nullptr),
                        StandInOption.str(), Work.Path}));
  Error Err = emptyFolder(Work.standIns());
  for (const std::string &Name : Names)
    if (!Err)
      Err = writeFile(Work.standIns() + "/" + Name, Script, 0777);
  return Err;
}

/// The real path of \p Word, if it names a file.
static std::string fileNamedBy(const Twine &Word) {
  SmallString<128> Real;
  return sys::fs::real_path(Word, Real) || !sys::fs::is_regular_file(Real)
             ? ""
             : Real.str().str();
}

/// The files that \p Arguments name: as words, in lists, or as libraries.
static Words filesNamedBy(const Words &Arguments) {
  Words Names, Folders, Libraries, Files;
  for (auto [Place, Word] : enumerate(Arguments))
    for (StringRef Item : split(Word, ',')) {
      const StringRef Next =
          Place + 1 < Arguments.size() ? Arguments[Place + 1] : StringRef();
      if (Item.starts_with("-L") || Item.starts_with("-l"))
        (Item[1] == 'L' ? Folders : Libraries)
            .emplace_back(Item.size() > 2 ? Item.substr(2) : Next);
      else
        Names.emplace_back(Item);
    }
  for (StringRef Library : Libraries)
    for (const std::string &Folder : Folders)
      for (StringRef Extension : {".so", ".a"})
        Names.push_back(Folder + "/" +
                        (Library.starts_with(":")
                             ? Library.substr(1).str()
                             : ("lib" + Library + Extension).str()));
  for (const std::string &Name : Names)
    if (std::string File = fileNamedBy(Name);
        !File.empty() && !is_contained(Files, File))
      Files.push_back(File);
  return Files;
}

namespace {

class StandIn {
public:
  StandIn(WorkFolder Work, Plan Orders, std::string Name, Words Arguments)
      : Work(std::move(Work)), Orders(std::move(Orders)),
        Asked{.Folder = absolutePath(""),
              .Program = std::move(Name),
              .Arguments = std::move(Arguments)} {
    Asked.Folder = StringRef(Asked.Folder).rtrim('/');
  }

  /// The exit status of the last command.
  Expected<int> act() {
    Error Err = hasToolsName(Asked.Program) ? runTool() : runCompiler();
    return Err ? Expected<int>(std::move(Err)) : Status;
  }

private:
  /// Returns whether \p Command has succeeded.
  bool run(const Words &Command) {
    const ErrorOr<std::string> Program =
        sys::findProgramByName(Command.front());
    std::string Why = "it is not on PATH";
    Status = Program ? sys::ExecuteAndWait(*Program,
                                           to_vector_of<StringRef>(Command), {},
                                           {}, 0, 0, &Why)
                     : -1;
    if (Status < 0) {
      printError(Command.front() + ": " + Why);
      Status = 1;
    }
    return Status == 0;
  }

  /// Adds \p File to the inputs of \p Made, if the build may have made it.
  Error addInput(Call &Made, const std::string &File) const {
    return Orders.Records && Work.holds(File)
               ? Work.store(File).moveInto(Made.Inputs.emplace_back())
               : Error::success();
  }

  Error record(Call Made, const std::string &Output) const {
    const std::string File = fileNamedBy(Output);
    if (!Orders.Records || !Work.holds(File))
      return Error::success();
    if (Error Err = Work.store(File).moveInto(Made.Output))
      return Err;
    // The names sort in the order in which the calls have ended.
    return writeFile(
        formatv("{0}/{1,0+20}-{2}", Work.calls(),
                std::chrono::steady_clock::now().time_since_epoch().count(),
                getpid())
            .str(),
        encoded(Made));
  }

  /// The output of a tool is the first file that it names and changes.
  Error runTool() {
    if (ErrorOr<std::string> Path = sys::findProgramByName(Asked.Program))
      Asked.Program = *Path;
    auto TimeOf = [](const std::string &File) {
      sys::fs::file_status State;
      return sys::fs::status(File, State) ? sys::TimePoint<>()
                                          : State.getLastModificationTime();
    };
    std::map<std::string, sys::TimePoint<>> Before;
    for (const std::string &File : filesNamedBy(Asked.Arguments)) {
      Before[File] = TimeOf(File);
      if (Error Err = addInput(Asked, File))
        return Err;
    }
    if (run(linkCommand(Asked, {})))
      for (const std::string &File : filesNamedBy(Asked.Arguments))
        if (Before[File] != TimeOf(File))
          return record(Asked, File);
    return Error::success();
  }

  Words asGiven(const Call &Made, const Words &Arguments) const {
    Words Command = Orders.Good.driverFor(Made);
    append_range(Command,
                 concat<const std::string>(Arguments, Orders.Good.Flags));
    return Command;
  }

  Call compileOf(const GivenCommand &Given, const std::string &Source) const {
    static const Regex OfLinker("^[^-]|^-(l|L|Wl,|Xlinker|shared$|static|"
                                "rdynamic$|s$|(no-)?pie$|fuse-ld)");
    Call Made{Call::Compile, Asked.Folder,        Asked.Program, {},
              Source,        Given.Verbatim.Flags};
    erase_if(Made.Flags,
             [](const Words &Flag) { return OfLinker.match(Flag.front()); });
    return Made;
  }

  /// With \p IsMade, the good compiler has made \p Object already.
  Error finishCompile(Call Made, const std::string &Object, bool IsMade) {
    const Treatment How = Orders.Wanted.treatmentOf(Made);
    if (!(IsMade && How == Treatment{Orders.Good}) &&
        !run(compileCommand(Made, How, Object)))
      return Error::success();
    if (Error Err = addInput(Made, fileNamedBy(Made.Source)))
      return Err;
    return record(std::move(Made), Object);
  }

  Error link(const GivenCommand &Given) {
    const std::string Output = Given.Output.empty() ? "a.out" : Given.Output;
    Call Link{Call::Link, Asked.Folder, Asked.Program};
    for (auto Word = Asked.Arguments.begin();
         Word < Asked.Arguments.end() && Status == 0; ++Word) {
      if (is_contained(Given.Verbatim.Sources, *Word)) {
        const std::string Object = formatv("{0}/{1}-{2}.o", Work.temporary(),
                                           getpid(), Link.Arguments.size());
        if (Error Err = finishCompile(compileOf(Given, *Word), Object,
                                      /*IsMade=*/false))
          return Err;
        Link.Arguments.push_back(Object);
      } else if (Word->starts_with("-x") && !Given.Verbatim.Sources.empty()) {
        Word += *Word == "-x";
      } else {
        Link.Arguments.push_back(*Word);
      }
    }
    for (const std::string &File : filesNamedBy(Link.Arguments))
      if (Error Err = File == fileNamedBy(Output) ? Error::success()
                                                  : addInput(Link, File))
        return Err;
    return Status == 0 && run(linkCommand(Link, Orders.Wanted.Linker))
               ? record(Link, Output)
               : Error::success();
  }

  Error runCompiler() {
    static const Regex OnlyAsks("^-(M|MM|###|-?version|-?print-.*|dump(specs|"
                                "machine|.*version)|-?help.*)$");
    Words Line{"cc"};
    append_range(Line, Asked.Arguments);
    const GivenCommand Given = GivenCommand::parse(Line, Asked.Folder);
    const Words &Sources = Given.Verbatim.Sources;
    auto IsPlain = [](StringRef Source) {
      return !isHeaderPath(Source) &&
             is_contained({"c", "c++"}, languageOf(Source));
    };
    const bool IsOurs = all_of(Sources, IsPlain) &&
                        none_of(Asked.Arguments, [](StringRef Word) {
                          return OnlyAsks.match(Word);
                        });
    if (IsOurs && Given.Stage.empty() && !filesNamedBy(Asked.Arguments).empty())
      return link(Given);
    if (!run(asGiven(Asked, Asked.Arguments)) || !IsOurs || Given.Stage != "-c")
      return Error::success();
    for (const std::string &Source : Sources) {
      const std::string Object = Given.Output.empty()
                                     ? sys::path::stem(Source).str() + ".o"
                                     : Given.Output;
      if (Error Err = Status ? Error::success()
                             : finishCompile(compileOf(Given, Source), Object,
                                             /*IsMade=*/true))
        return Err;
    }
    return Error::success();
  }

  WorkFolder Work;
  Plan Orders;
  Call Asked;
  int Status = 0;
};

} // namespace

/// The real tools must be found in the place of the stand-ins.
static void leavePath(StringRef Folder) {
  const std::string Path = sys::Process::GetEnv("PATH").value_or("");
  auto Folders = to_vector(split(Path, ':'));
  erase(Folders, Folder);
  setenv("PATH", join(Folders, ":").c_str(), 1);
}

static Expected<int> standInFor(ArrayRef<const char *> Arguments) {
  if (Arguments.size() < 2)
    return failure(StandInOption +
                   " is only for the scripts that --build uses");
  const WorkFolder Work{Arguments[0]};
  Expected<std::string> Bytes = readFile(Work.plan());
  if (!Bytes)
    return Bytes.takeError();
  std::optional<Plan> Orders = decoded<Plan>(*Bytes);
  if (!Orders)
    return failure("'" + Work.plan() + "' is damaged");
  BumpPtrAllocator Memory;
  SmallVector<const char *> Expanded(Arguments.drop_front(2));
  if (Error Err = cl::ExpansionContext(Memory, cl::TokenizeGNUCommandLine)
                      .expandResponseFiles(Expanded))
    return Err;
  leavePath(Work.standIns());
  return StandIn(Work, std::move(*Orders), Arguments[1],
                 {Expanded.begin(), Expanded.end()})
      .act();
}

int pma::standIn(ArrayRef<const char *> Arguments) {
  Expected<int> Status = standInFor(Arguments);
  if (Status)
    return *Status;
  printError(toString(Status.takeError()));
  return 1;
}
