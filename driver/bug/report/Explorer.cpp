//===- Explorer.cpp - A link that opens the case in Compiler Explorer -----===//
//
// The site reads its whole state from the address, so nothing is sent to it.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Bug.h"
#include "driver/bug/report/Tracker.h"
#include "driver/input/CompilerDefaults.h"
#include "runtime/recipe/GivenCommand.h"
#include "runtime/support/JSON.h"
#include "llvm/Support/Base64.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;
using namespace pma;

/// The site's names of the nearest release and of the development version.
static Words compilersLike(const Identity &Ours) {
  const unsigned Major = Ours.Number.getMajor(),
                 Minor = Ours.Number.getMinor().value_or(0);
  // Since Clang 18 and GCC 5, a minor number of 0 is no release.
  constexpr unsigned LastWithZero = 17;
  Words Names;
  if (Ours.isClang()) {
    if (Major <= LastWithZero || Minor)
      Names.push_back(formatv("clang{0}{1}", Major,
                              Major > LastWithZero    ? "10"
                              : Major == LastWithZero ? "01"
                                                      : "00"));
    Names.emplace_back("clang_trunk");
    return Names;
  }
  const Triple::ArchType Processor = Triple(Ours.Target).getArch();
  if (Processor != Triple::x86_64 && Processor != Triple::aarch64)
    return {};
  const bool IsArm = Processor == Triple::aarch64;
  if (Minor)
    Names.push_back(formatv(IsArm ? "arm64g{0}{1}0" : "g{0}{1}", Major, Minor));
  Names.emplace_back(IsArm ? "arm64gtrunk" : "gsnapshot");
  return Names;
}

/// For a driver that builds for x86-64 unless it is told otherwise.
static Words explorerFlags(const Finding &F) {
  Words Options;
  if (F.Compiler.isClang() &&
      Triple(F.Compiler.Target).getArch() != Triple::x86_64)
    Options.push_back("--target=" + F.Compiler.Target);
  for (const Words &Flag : withoutInstallation(withStandard(F.Command)).Flags) {
    StringRef Name = Flag.front();
    if (Name == "-triple" || Name == "-target" ||
        Name.starts_with("--target=") ||
        (F.Command.isCC1() && isActionFlag(Flag)))
      continue;
    const bool NeedsEscort = F.Command.isCC1() && !Name.starts_with("-O") &&
                             !Name.starts_with("-std=") && Name != "-x";
    for (const std::string &Word : Flag)
      append_range(Options, NeedsEscort ? Words{"-Xclang", Word} : Words{Word});
  }
  return Options;
}

std::string pma::explorerLink(const Finding &F) {
  // Servers refuse longer addresses.
  constexpr size_t LongestLink = 8000;
  if (F.Compiler.Number.empty() || F.Files.files().size() > 1 ||
      F.Command.isTool() || F.links() || needsPlugin(F.Command))
    return "";
  const bool IsCXX = F.Command.isCXX();
  json::Array Compilers, Executors;
  for (const std::string &Name : compilersLike(F.Compiler)) {
    json::Object Compiler{{"id", (IsCXX ? "" : "c") + Name},
                          {"options", jsonText(quoteAll(explorerFlags(F)))}};
    if (F.Symptom.compares() && F.Symptom.What.Launcher.empty())
      Executors.push_back(json::Object{{"compiler", json::Object(Compiler)}});
    Compilers.push_back(std::move(Compiler));
  }
  if (Compilers.empty())
    return "";
  json::Value State = json::Object{
      {"sessions",
       json::Array{json::Object{{"id", 1},
                                {"language", IsCXX ? "c++" : "c"},
                                {"source", jsonText(F.Files.file(0))},
                                {"compilers", std::move(Compilers)},
                                {"executors", std::move(Executors)}}}}};
  std::string Encoded = encodeBase64(formatv("{0}", State).str());
  std::replace(Encoded.begin(), Encoded.end(), '+', '-');
  std::replace(Encoded.begin(), Encoded.end(), '/', '_');
  return Encoded.size() > LongestLink
             ? ""
             : "https://godbolt.org/clientstate/" + Encoded;
}
