#include "runtime/recipe/Signature.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"

using namespace llvm;
using namespace pma;

/// How each compiler names the pass that was running, and Clang an error there.
static constexpr StringRef GCCPassMarkers[] = {
    "during GIMPLE pass", "during RTL pass", "during IPA pass"};
static constexpr const char *ClangPassMarker = "Running pass ";
static constexpr const char *BackEndErrorMarker = "error in backend: ";

std::string pma::describeSignature(const Signature &Pieces,
                                   StringRef Separator) {
  return join(
      map_range(Pieces, [](StringRef Piece) { return demangle(Piece); }),
      Separator);
}

bool pma::shows(StringRef Output, const Signature &Pieces) {
  return all_of(Pieces,
                [&](StringRef Piece) { return Output.contains(Piece); });
}

bool pma::namesBackEnd(StringRef Output) {
  auto Has = [&](StringRef Marker) { return Output.contains(Marker); };
  return any_of(GCCPassMarkers, Has) || Has(ClangPassMarker) ||
         Has(BackEndErrorMarker);
}

/// From the first \p Marker to the end of its line.
static StringRef lineFrom(StringRef Output, StringRef Marker) {
  return Output.substr(Output.find(Marker)).take_until([](char C) {
    return C == '\n' || C == '\r' || C == '\0' || C == '\033';
  });
}

/// \p Message up to the first quotation, or word that starts like a number or
/// like the name of a value.
static StringRef fixedPart(StringRef Message) {
  for (size_t I = 1; I < Message.size(); ++I) {
    char C = Message[I];
    bool StartsWord = !isAlnum(Message[I - 1]) && Message[I - 1] != '_';
    if (!isASCII(C) ||
        (StartsWord && (isDigit(C) || StringRef("'\"`%@$").contains(C))))
      return Message.take_front(I).rtrim(": (");
  }
  return Message.rtrim();
}

/// The function that a line of a stack dump names, as it is spelled there.
static StringRef functionOf(StringRef Line) {
  // "libLLVM.so(_ZN4llvm3fooEv+0x31)[0x7f93]", up to Clang 15.
  if (Line.ends_with("]") && Line.contains("+0x"))
    return Line.rsplit('(').second.split('+').first;
  // "4 libLLVM.so 0x7f93 llvm::foo() + 49", or GCC's "0x7f93 foo()".
  StringRef Before = Line.split("0x").first;
  StringRef Number = Before.ltrim(" #").split(' ').first;
  if (!Line.contains("0x") || !all_of(Number, isDigit))
    return "";
  StringRef Name = Line.substr(Before.size()).split(' ').second;
  for (StringRef Scope = "(anonymous namespace)::";
       Name.consume_front(Scope);) {
  }
  return Name
      .take_until(
          [](char C) { return C == '(' || C == '<' || C == '+' || C == '\0'; })
      .trim();
}

/// Whether \p Name reports crashes, or is so general that any code calls it.
static bool saysNothing(StringRef Name) {
  std::string Readable = demangle(Name);
  StringRef Plain = StringRef(Readable).split('(').first;
  return Name.size() < 4 || Name.contains('/') || Plain.starts_with("__") ||
         Plain.starts_with("std::") ||
         any_of(
             std::initializer_list<StringRef>{
                 "llvm::sys::", "CrashRecovery", "SignalHandler",
                 "report_fatal_error", "llvm_unreachable", "llvm::SmallVector",
                 "llvm::DenseMap", "crash_signal", "internal_error",
                 "fancy_abort", "diagnostic_", "pthread_kill"},
             [&](StringRef Part) { return Plain.contains(Part); }) ||
         is_contained({"abort", "raise", "gsignal", "main", "free", "malloc"},
                      Plain);
}

static void addTopFrames(StringRef Dump, Signature &Pieces) {
  constexpr size_t Frames = 2;
  size_t Wanted = Pieces.size() + Frames;
  for (StringRef Line : split(Dump, '\n')) {
    StringRef Name = functionOf(Line.rtrim());
    if (Pieces.size() < Wanted && !saysNothing(Name) &&
        !is_contained(Pieces, Name))
      Pieces.push_back(Name.str());
  }
}

static Signature signatureOfGCC(StringRef Output, StringRef Error) {
  Signature Pieces{fixedPart(Error).str()};
  // An assertion names its function. Other messages need more to go with them.
  if (Error.contains(" in ") && Error.contains(", at "))
    return Pieces;
  for (StringRef Marker : GCCPassMarkers)
    if (StringRef Phase = lineFrom(Output, Marker); !Phase.empty())
      Pieces.push_back(Phase.str());
  addTopFrames(Output.substr(Error.data() - Output.data()), Pieces);
  return Pieces;
}

Signature pma::signatureOf(StringRef Output) {
  if (StringRef Error = lineFrom(Output, "internal compiler error: ");
      !Error.empty())
    return signatureOfGCC(Output, Error);
  if (StringRef Check = lineFrom(Output, "Assertion `"); !Check.empty())
    return {Check.str()};
  for (StringRef Marker :
       {"*** Bad machine code: ", BackEndErrorMarker, "LLVM ERROR: "})
    if (StringRef Error = lineFrom(Output, Marker); !Error.empty())
      return {fixedPart(Error).str()};

  Signature Pieces;
  if (StringRef Place = lineFrom(Output, "UNREACHABLE executed");
      !Place.empty())
    Pieces.push_back(Place.rsplit(':').first.str());
  size_t Dump = Output.find("Stack dump");
  addTopFrames(Output.substr(Dump), Pieces);
  if (!Pieces.empty())
    return Pieces;
  // A stripped compiler names no frames.
  if (StringRef Running = lineFrom(Output.substr(Output.rfind(ClangPassMarker)),
                                   ClangPassMarker);
      !Running.empty())
    Pieces.push_back(Running.split(" on ").first.str());
  for (StringRef Marker :
       {"PLEASE submit a bug report", "frontend command failed",
        "confused by earlier errors"})
    if (Output.contains(Marker)) {
      Pieces.push_back(Marker.str());
      break;
    }
  return Pieces;
}
