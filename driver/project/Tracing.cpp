#include "driver/project/Tracing.h"
#include "driver/input/Compilers.h"
#include "driver/input/PortableFlags.h"
#include "driver/support/Files.h"
#include "runtime/capture/Trace.h"
#include "runtime/support/Errors.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include <set>

using namespace llvm;
using namespace pma;

Tracing::Tracing(Project &P, const GuiltyCode &Guilty)
    : P(P), Guilty(Guilty), Library(P.Shop.Work.Path + "/tracer.so") {
  Words Command = P.Good.C;
  for (const Words &Flag : flagsOf(Guilty.Sources.front().Compile, {P.Good}))
    if (Flag.front() == "-m32" ||
        StringRef(Flag.front()).starts_with("--target"))
      append_range(Command, Flag);
  std::string Folder;
  raw_string_ostream(Folder).write_escaped(P.Shop.Work.traces());
  append_range(Command,
               Words{"-std=gnu11", "-O2", "-w", "-fno-builtin", "-shared",
                     "-fPIC", "-DPMA_FOLDER=\"" + Folder + "\"", "-xc",
                     helperPath("Tracer.c"), "-o", Library});
  if (const TestRun Run = P.Shop.run(quoteAll(Command)); !Run.passed())
    P.Shop.goesOn(failure("the good compiler cannot build our tracer: " +
                          describeRun(Run)));
}

Project::Verdict Tracing::runFor(uint64_t Number, const Mix &M,
                                 double Slowdown) {
  P.Shop.goesOn(emptyFolder(P.Shop.Work.traces()));
  P.Shop.goesOn(
      writeFile(P.Shop.Work.traces() + "/call", std::to_string(Number)));
  return P.run(M, {{}, Slowdown});
}

std::optional<uint64_t> Tracing::findWrongCall(GuiltyCode::Function F) {
  P.Shop.showProgress("looking for the call of " + Guilty[F].Name +
                      " that goes wrong");
  Mix M = P.innocent();
  M.Linker = P.Bad.with({Library});
  M.Linker.Instruments = true;
  for (auto [InSource, S] : enumerate(Guilty.Sources)) {
    std::vector<Edit> Edits =
        InSource == F.InSource ? Guilty[F].Switching : std::vector<Edit>();
    append_range(Edits, Guilty.deoptimizingOthers(InSource));
    M.choose(S.Compile, treatmentWith(P, S, Edits, P.Bad));
  }
  // The calls up to the number get the bad code, and the later ones the good.
  auto FailsUpTo = [&](uint64_t Number) {
    return !P.Shop
                .recall(encoded(M, Number),
                        [&] {
                          return runFor(Number, M, /*Slowdown=*/1).Is ==
                                         Project::Verdict::Fails
                                     ? "fails"
                                     : "";
                        })
                .empty();
  };
  constexpr uint64_t Last = 1ULL << 40, Stride = 16;
  if (!FailsUpTo(Last) || FailsUpTo(0))
    return std::nullopt;
  uint64_t Passing = 0, Failing = 1;
  while (Failing < Last && !FailsUpTo(Failing))
    Passing = std::exchange(Failing, Failing * Stride);
  while (Failing - Passing > 1) {
    const uint64_t Middle = (Passing + Failing) / 2;
    (FailsUpTo(Middle) ? Failing : Passing) = Middle;
  }
  return Failing;
}

namespace {

/// A line of `nm -P`.
struct NamedSymbol : LinkedSymbol {
  char Type = 0;
  bool isUndefined() const { return StringRef("Uvw").contains(Type); }
};
using SymbolTable = std::vector<NamedSymbol>;

} // namespace

static std::vector<SymbolTable> symbolsOf(Workshop &Shop, const Words &Files) {
  Words Commands;
  for (const std::string &File : Files)
    Commands.push_back("nm -P " + quote(File) +
                       " 2>/dev/null | grep . || nm -DP " + quote(File));
  std::vector<SymbolTable> Tables;
  for (const TestRun &Run : Shop.runAll(Commands)) {
    SymbolTable &Table = Tables.emplace_back();
    for (StringRef Line : split(Run.Output, '\n')) {
      auto Fields = to_vector(split(Line, ' '));
      Fields.resize(4);
      NamedSymbol S{{{}, Fields[0].split('@').first.str()},
                    Fields[1].size() == 1 ? Fields[1][0] : '\0'};
      to_integer(Fields[2], S.Start, 16);
      to_integer(Fields[3], S.Size, 16);
      if (S.Type)
        Table.push_back(std::move(S));
    }
  }
  return Tables;
}

/// Names the addresses of \p Call, also in its file at \p Path.
static Error addSymbols(Workshop &Shop, Trace &Call, const std::string &Path) {
  Expected<std::string> Lines = readFile(Path, /*OfAnySize=*/true);
  if (!Lines)
    return Lines.takeError();
  const auto Files = make_first_range(Call.Modules);
  for (auto [Module, Table] :
       zip(Call.Modules, symbolsOf(Shop, {Files.begin(), Files.end()})))
    for (NamedSymbol &S : Table)
      if (S.Size && !S.isUndefined()) {
        S.Start += Module.second;
        *Lines += Trace::lineFor(S);
        Call.addSymbol(S);
      }
  return writeFile(Path, *Lines);
}

/// The functions that \p Call has run, and the globals that it has used.
static Words symbolsUsedBy(const Trace &Call) {
  std::set<std::string> Names;
  for (uint64_t Address : Call.Executed)
    if (const LinkedSymbol *Function = Call.symbolAt(Address))
      Names.insert(Function->Name);
  for (Region Used : Call.Read.within({0, UINT64_MAX}))
    for (uint64_t Address : {Used.Start, Used.end() - 1})
      if (const LinkedSymbol *Global = Call.symbolAt(Address))
        Names.insert(Global->Name);
  return {Names.begin(), Names.end()};
}

Expected<TracedCall> Tracing::complete(const std::string &Path,
                                       GuiltyCode::Function F, const Mix &M) {
  Expected<Trace> Call = Trace::read(Path);
  if (!Call)
    return Call.takeError();
  if (Error Err = addSymbols(P.Shop, *Call, Path))
    return Err;
  std::string Log;
  const std::vector<SymbolTable> Tables =
      symbolsOf(P.Shop, P.objectsOf(P.compiles(), M, Log));
  StringMap<std::vector<size_t>> Definers;
  StringSet<> Constants;
  std::vector<size_t> Needed;
  for (auto [Place, Table] : enumerate(Tables)) {
    if (P.compiles()[Place].key() == Guilty.Sources[F.InSource].Compile.key())
      Needed.push_back(Place);
    for (const NamedSymbol &S :
         make_filter_range(Table, std::not_fn(&NamedSymbol::isUndefined))) {
      Definers[S.Name].push_back(Place);
      if (S.Type == 'R')
        Constants.insert(S.Name);
    }
  }
  auto IsMissing = [&](StringRef Name) {
    return Definers.contains(Name) &&
           none_of(Definers[Name],
                   [&](size_t Place) { return is_contained(Needed, Place); });
  };
  auto Undefined = [&] {
    std::set<std::string> Names;
    for (size_t Place : Needed)
      for (const NamedSymbol &S : Tables[Place])
        if (S.isUndefined() && IsMissing(S.Name))
          Names.insert(S.Name);
    return Words(Names.begin(), Names.end());
  };
  for (const std::string &Name : symbolsUsedBy(*Call))
    if (IsMissing(Name))
      Needed.push_back(Definers[Name].front());
  // The instrumentation leaves out the reads of constants.
  for (const std::string &Name : Undefined())
    if (Constants.contains(Name) && IsMissing(Name))
      Needed.push_back(Definers[Name].front());
  TracedCall Traced{Path, {Guilty.Sources[F.InSource]}, Undefined()};
  for (size_t Place : drop_begin(Needed))
    Traced.Sources.push_back(readSource(P, P.compiles()[Place]));
  return Traced;
}

std::vector<TracedCall> Tracing::trace(GuiltyCode::Function F, uint64_t Number,
                                       std::string &Obstacle) {
  constexpr double Slowdown = 10;
  P.Shop.showProgress(
      formatv("capturing call {0} of {1}", Number, Guilty[F].Name));
  // With its assertions, libstdc++ has std::string compiled with the project.
  Toolchain Watching =
                P.Good.with({"-O0", "-fno-lto", "-D_GLIBCXX_ASSERTIONS",
                             "-fsanitize=thread", "-finstrument-functions"}),
            Linker = P.Good.with({Library});
  if (isClang(P.Good.program()))
    Watching = Watching.with({"-mllvm", "-tsan-instrument-read-before-write"});
  for (const std::string Name :
       {"memcpy", "memmove", "memset", "memcmp", "memchr"}) {
    Watching.Flags.push_back("-fno-builtin-" + Name);
    Linker.Flags.push_back("-Wl,--wrap=" + Name);
  }
  Mix M{{}, Watching, Linker};
  M.Linker.Instruments = true;
  const Source &Root = Guilty.Sources[F.InSource];
  M.choose(Root.Compile, treatmentWith(P, Root, Guilty[F].Tracing, Watching));
  const Project::Verdict Result = runFor(Number, M, Slowdown);
  Obstacle =
      Result.Is == Project::Verdict::DoesNotBuild
          ? "the project does not build with our tracer: " + Result.Account
          : "the check never makes that call";
  std::vector<TracedCall> Traces;
  for (unsigned Slot = 0; P.Shop.goesOn(); ++Slot) {
    const std::string Path = P.Shop.Work.traces() + "/" + std::to_string(Slot);
    if (!sys::fs::exists(Path))
      break;
    if (Expected<TracedCall> Traced = complete(Path, F, M))
      Traces.push_back(std::move(*Traced));
    else
      Obstacle = toString(Traced.takeError());
  }
  return Traces;
}
