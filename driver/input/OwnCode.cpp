#include "driver/input/OwnCode.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

/// In a line marker, 1 enters a file, 2 returns to one, and 3 says that it is a
/// system header.
constexpr const char *LineMarker = "^(# [0-9]+ \"(.*)\")( [12])?( 3)?( 4)?$";

bool pma::isFeatureMacro(StringRef Name) {
  static const Regex Names(
      "^(_.*_(SOURCE|BITS)|_(GLIBCXX|LIBCPP)_.*|__STDC_.*|_REENTRANT)$");
  return Names.match(Name);
}

/// The code has been expanded once, so a name that is left in it must not be
/// taken for one of \p Macros again.
static std::string undefining(StringSet<> Macros, StringRef Code) {
  const Program Text(Code);
  const Tokens Toks(Text);
  std::string Lines;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (!Toks.inDirective(I) && Macros.erase(Toks[I]))
      Lines += "#undef " + Toks[I].str() + "\n";
  return Lines;
}

std::string pma::withSystemIncludes(StringRef Text, bool KeepsLineMarkers) {
  static const Regex Marker(LineMarker),
      Include("^#include(_next)? ([<\"][^>\"]+[>\"])");
  std::string Features, Includes, Code;
  StringRef Named, File;
  StringSet<> Seen, SystemMacros;
  // How many system headers, and headers below those, are open.
  size_t Depth = 0;
  SmallVector<StringRef, 6> Parts;
  for (StringRef Line : split(Text, '\n')) {
    StringRef Kept;
    if (StringRef Rest = Line; Rest.consume_front("#define ")) {
      const StringRef Name =
          Rest.take_until([](char C) { return C == ' ' || C == '('; });
      if (Depth > 0 && Name != Rest.split(' ').second.trim())
        SystemMacros.insert(Name);
      else if (Depth == 0 && !File.starts_with("<") && Includes.empty() &&
               isFeatureMacro(Name))
        Features += Line.str() + "\n";
    } else if (Line.starts_with("#") && Include.match(Line, &Parts)) {
      Named = Parts[2];
    } else if (Line.starts_with("#") && Marker.match(Line, &Parts)) {
      if (Parts[3] == " 2" && Depth > 0)
        --Depth;
      File = Parts[2];
      const bool Enters = Parts[3] == " 1" && (Depth > 0 || !Parts[4].empty());
      if (Enters && Depth++ == 0 && !Named.empty() && Seen.insert(Named).second)
        Includes += "#include " + Named.str() + "\n";
      Kept = KeepsLineMarkers ? Parts[1] : "";
    } else if (!Line.starts_with("#undef ")) {
      Kept = Line;
    }
    if (Depth > 0)
      Named = "";
    else if (!Kept.trim().empty() ||
             (KeepsLineMarkers && !File.starts_with("<")))
      Code += Kept.str() + "\n";
  }
  return Features + Includes + undefining(std::move(SystemMacros), Code) + Code;
}

std::string pma::withoutLineMarkers(StringRef Text) {
  static const Regex Marker(LineMarker);
  std::string Rest;
  for (StringRef Line : split(Text, '\n'))
    if (!Line.trim().empty() && !(Line.starts_with("#") && Marker.match(Line)))
      Rest += Line.str() + "\n";
  return Rest;
}
