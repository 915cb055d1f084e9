#include "runtime/check/Precompiler.h"
#include "runtime/lexical/Lexical.h"
#include <filesystem>
#include <fstream>

using namespace llvm;
using namespace pma;

std::string pma::leadingIncludes(StringRef Source) {
  constexpr size_t MostBytes = 16 << 10;
  Program Start(Source.take_front(MostBytes));
  Tokens Toks(Start);
  std::string Lines;
  for (TokenIndex I = 0;
       Toks[I] == "#" && Toks[I + 1] == "include" && Toks.startsLine(I);) {
    Span Line = Toks.restOfLine(I);
    StringRef Name = Toks.text({I + 2, Line.End});
    if (!Name.starts_with("<") || !Name.ends_with(">"))
      break;
    Lines += ("#include " + Name + "\n").str();
    I = Line.End;
  }
  return Lines;
}

Precompiler::~Precompiler() {
  if (std::error_code Ignored; !Folder.empty())
    std::filesystem::remove_all(Folder, Ignored);
}

Precompiler::Entry &Precompiler::entryFor(const Words &Command,
                                          const std::string &Includes) {
  // A header takes tens of megabytes.
  constexpr size_t MostEntries = 12;
  auto Old = find_if(Entries, [&](const Entry &E) {
    return E.Command == Command && E.Includes == Includes;
  });
  if (Old == Entries.end())
    Entries.push_front({Command, Includes});
  else
    std::rotate(Entries.begin(), Old, Old + 1);
  if (Entries.size() > MostEntries) {
    if (!Entries.back().Header.empty())
      std::remove((Entries.back().Header + ".gch").c_str());
    Entries.pop_back();
  }
  return Entries.front();
}

std::string Precompiler::make(const Build &B, StringRef Includes,
                              Executor Execute) {
  if (std::string New = Scratch + "/pma-XXXXXX";
      Folder.empty() && mkdtemp(New.data()))
    Folder = New;
  if (Folder.empty())
    return "";
  std::string Header = Folder + "/" + std::to_string(++Made) + ".h";
  std::ofstream(Header) << Includes.str();
  Words Command;
  for (size_t I = 0; I < B.Command.size(); ++I)
    if (B.Command[I] == "-o")
      ++I;
    else if (!is_contained({"-S", "-fsyntax-only"}, B.Command[I]) &&
             B.Command[I] != B.Quick.Precompiled)
      Command.push_back(B.Command[I]);
  append_range(Command, Words{"-w", "-c", "-x", "c++-header", Header, "-o",
                              Header + ".gch"});
  Job Making{Command, "/dev/null", "/dev/null"};
  Making.IsInvestment = true;
  return Execute(Making).succeeded() ? Header : "";
}

std::optional<Words> Precompiler::commandFor(const Build &B, Executor Execute) {
  // To make a header takes longer than a build, and most candidates that change
  // the includes fail.
  constexpr unsigned SightingsWanted = 3;
  if (B.Quick.Precompiled.empty())
    return std::nullopt;
  std::string Includes = leadingIncludes(contentsOf(B.Quick.Precompiled));
  if (Includes.empty())
    return std::nullopt;
  Entry &Known = entryFor(B.Command, Includes);
  if (++Known.Sightings == SightingsWanted)
    Known.Header = make(B, Includes, Execute);
  if (Known.Header.empty())
    return std::nullopt;
  WasUsed = true;
  Words Command = B.Command;
  append_range(Command, Words{"-include", Known.Header});
  return Command;
}
