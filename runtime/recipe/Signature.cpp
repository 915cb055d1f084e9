#include "runtime/recipe/Signature.h"
#include "runtime/recipe/Stack.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace pma;

/// How each compiler names the pass that was running, and Clang an error there.
static constexpr StringRef GCCPassMarkers[] = {
    "during GIMPLE pass", "during RTL pass", "during IPA pass"};
static constexpr const char *ClangPassMarker = "Running pass ";
static constexpr const char *BackEndErrorMarker = "error in backend: ";
static constexpr const char *GCCRequestMarker = "submit a full bug report";
static constexpr const char *UnreachableMarker = "UNREACHABLE executed";
static constexpr const char *ConfusedMarker = "confused by earlier errors";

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

bool pma::isSameCrash(const Signature &A, const Signature &B) {
  // Lines move, GCC has renamed its files, and Clang did not always demangle
  // its frames.
  auto InAnyVersion = [](StringRef Piece) {
    bool IsFrame = Piece.starts_with("_Z") || Piece.ends_with(")") ||
                   Piece.ends_with(") const");
    if (Piece.starts_with(UnreachableMarker))
      return sys::path::filename(Piece.rsplit(':').first).str();
    return IsFrame ? plainName(Piece) : Piece.split(", at ").first.str();
  };
  return equal(map_range(A, InAnyVersion), map_range(B, InAnyVersion));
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

/// The same from the last \p Marker.
static StringRef lastLineFrom(StringRef Output, StringRef Marker) {
  return lineFrom(Output.substr(Output.rfind(Marker)), Marker);
}

static StringRef before(StringRef Output, StringRef Part) {
  return Output.take_front(Part.data() - Output.data());
}

/// Whether a quotation starts at \p I, or a word that is a number or names a
/// value. `t12` is a node of LLVM's instruction selection.
static bool variesAt(StringRef Message, size_t I) {
  StringRef Rest = Message.substr(I);
  bool StartsWord = !I || (!isAlnum(Message[I - 1]) && Message[I - 1] != '_');
  return !isASCII(Rest[0]) ||
         (StartsWord &&
          (isDigit(Rest[0]) || StringRef("'\"`%@$").contains(Rest[0]) ||
           (Rest.size() > 1 && Rest[0] == 't' && isDigit(Rest[1]))));
}

/// \p Message up to the first thing that varies.
static StringRef fixedPart(StringRef Message) {
  for (size_t I = 0; I < Message.size(); ++I)
    if (variesAt(Message, I))
      return Message.take_front(I).rtrim(": (");
  return Message.rtrim();
}

void pma::addWording(StringRef Message, Signature &Pieces) {
  constexpr size_t Stretches = 2, ShortestStretch = 8;
  for (size_t Added = 0; Added < Stretches && !Message.empty();) {
    StringRef Fixed = fixedPart(Message);
    if (Fixed.size() >= ShortestStretch) {
      Pieces.push_back(Fixed.str());
      ++Added;
    }
    Message = Message.substr(Fixed.size()).ltrim(": (");
    // What varies is one word, or a quotation.
    Message = Message.consume_front("'") ? Message.split('\'').second
                                         : Message.split(' ').second;
    Message = Message.ltrim(" ,;)");
  }
}

/// Adds the innermost functions that tell where the compiler was. Returns false
/// if they are only those of a pass manager, or if there are none.
static bool addTopFrames(StringRef Dump, Signature &Pieces) {
  constexpr size_t Count = 2;
  std::vector<Frame> Frames = framesOf(Dump);
  Words Names = cycleOf(Frames);
  erase_if(Frames, std::mem_fn(&Frame::saysNothing));
  // An overflow may end anywhere in its cycle.
  if (Frames.empty() || !is_contained(Names, Frames.front().Function)) {
    Names.clear();
    for (const Frame &F : Frames)
      if (!is_contained(Names, F.Function))
        Names.push_back(F.Function.str());
  }
  append_range(Pieces, ArrayRef(Names).take_front(Count));
  return !Frames.empty() && !Frames.front().isPassManager();
}

/// Adds the operations of the RTL instruction that \p Dump starts with. Modes
/// count only in a plain move, where they are all there is to tell.
static void addShapeOfInsn(StringRef Dump, Signature &Pieces) {
  constexpr size_t Operations = 3;
  static const Regex Operation(R"(\([a-z_]+:|UNSPECV?_[A-Z0-9_]+)"),
      Operand(R"(^\((reg|subreg|mem|scratch|[a-z]+_(ref|list)|const.*):)"),
      Move(R"(\(set \([a-z/]+:[A-Z0-9]+)");
  // The notes that follow repeat the pattern in other terms.
  StringRef Pattern = Dump.take_front(Dump.find("\n     (nil)"))
                          .split("\n     (expr_list")
                          .first;
  const size_t Start = Pieces.size();
  SmallVector<StringRef, 1> Found;
  for (StringRef Rest = Pattern;
       Pieces.size() < Start + Operations && Operation.match(Rest, &Found);
       Rest = Rest.substr(Found[0].end() - Rest.begin()))
    if (!Operand.match(Found[0]) && !is_contained(Pieces, Found[0]))
      Pieces.push_back(Found[0].str());
  if (Pieces.size() == Start && Move.match(Pattern, &Found))
    Pieces.push_back(Found[0].str());
}

static Signature signatureOfGCC(StringRef Output, StringRef Error) {
  // One function may hold many assertions, which only their lines tell apart.
  static const Regex Assertion("(in [^ ,]+, at [^:]+)(:[0-9]+)?");
  Signature Pieces{fixedPart(Error).str()};
  StringRef Earlier = before(Output, Error);
  if (SmallVector<StringRef, 3> Place; Assertion.match(Error, &Place)) {
    if (StringRef(Pieces[0]).ends_with(Place[1]))
      Pieces[0] += Place[2];
    else
      Pieces.push_back(Place[0].str());
  }
  // These come from one place, whatever has gone wrong.
  if (StringRef Complaint = lastLineFrom(Earlier, ": error: ");
      Complaint.ends_with(":") && Earlier.contains("insn "))
    addShapeOfInsn(Earlier.substr(Earlier.rfind("insn ")), Pieces);
  else if (Error.contains("verif"))
    addWording(lineFrom(Earlier, ": error: ").substr(strlen(": error: ")),
               Pieces);
  // An assertion names its function, but one in a header has many callers.
  if (Error.contains(", at ") && !Error.contains(".h:"))
    return Pieces;
  for (StringRef Marker : GCCPassMarkers)
    if (StringRef Phase = lineFrom(Output, Marker); !Phase.empty())
      Pieces.push_back(Phase.str());
  addTopFrames(Output.substr(Earlier.size()), Pieces);
  return Pieces;
}

/// \p Error is a line in which LLVM gives up.
static Signature signatureOfFatalError(StringRef Output, StringRef Error) {
  static const Regex Intrinsic("%llvm\\.[A-Za-z0-9_.]+"),
      Opcode(" = [A-Za-z_][A-Za-z0-9_:]*[ <]?"),
      Complaint("^[A-Z][^:\n]*$", Regex::Newline);
  Signature Pieces{fixedPart(Error).str()};
  SmallVector<StringRef, 1> Found;
  if (Intrinsic.match(Error, &Found) || Opcode.match(Error, &Found))
    Pieces.push_back(Found[0].str());
  else if (Error.contains("Broken ") &&
           Complaint.match(before(Output, Error), &Found))
    addWording(Found[0], Pieces);
  return Pieces;
}

/// Of a linker or an assembler that the driver has started.
static Signature signatureOfTool(StringRef Output) {
  if (StringRef Death = lineFrom(Output, "terminated with signal ");
      !Death.empty())
    return {Death.split(" [").first.str()};
  for (StringRef Marker :
       {"internal error in ", "internal error, aborting at "})
    if (StringRef Error = lineFrom(Output, Marker); !Error.empty())
      return {Error.split(':').first.str()};
  for (StringRef Marker : {"linker command failed due to signal",
                           "assembler command failed due to signal"})
    if (Output.contains(Marker))
      return {Marker.str()};
  return {};
}

/// Of a GCC that has crashed as it wrote a message, and so lost the words
/// "internal compiler error".
static Signature signatureOfBrokenMessage(StringRef Output) {
  Signature Pieces;
  for (StringRef Cause :
       {"Segmentation fault", "Aborted", "Bus error", "Illegal instruction",
        "Floating point exception", "reporting routines re-entered"})
    if (Output.contains(Cause))
      Pieces.push_back(Cause.str());
  addTopFrames(Output, Pieces);
  Pieces.emplace_back(GCCRequestMarker);
  return Pieces;
}

/// Of a compiler that was built with a sanitizer, if that has found something.
static Signature signatureOfSanitizer(StringRef Output) {
  static const Regex Report(
      "==(ERROR|WARNING): ([A-Za-z]+Sanitizer: [-A-Za-z]+)"),
      Undefined("[^/ \n]+:[0-9]+:[0-9]+: runtime error: "),
      Offset("\\+0x[0-9a-f]+\\)");
  SmallVector<StringRef, 3> Parts;
  if (!Report.match(Output, &Parts))
    return Undefined.match(Output, &Parts) ? Signature{Parts[0].str()}
                                           : Signature();
  Signature Pieces{Parts[2].str()};
  // Further stacks tell where the memory came from.
  const StringRef Stack =
      Output.substr(before(Output, Parts[0]).size()).split("\n\n").first;
  addTopFrames(Stack, Pieces);
  // Without symbols, a place in the binary is the same on each run.
  if (Pieces.size() == 1 && Offset.match(Stack, &Parts))
    Pieces.push_back(Parts[0].str());
  return Pieces;
}

/// What a Clang that names no frames says it was doing, such as "instantiating
/// function definition".
static Signature activityIn(StringRef Dump) {
  static const Regex Entry("^[1-9][0-9]*\\.\t([^ ]+:[0-9]+:[0-9]+: |<eof> )?");
  Signature Innermost;
  SmallVector<StringRef, 2> Parts;
  for (StringRef Line : split(Dump, '\n'))
    // Braces come and go as the code shrinks, and so does the next token.
    if (Entry.match(Line, &Parts) && !Line.contains("compound statement") &&
        !Line.contains("parser "))
      Innermost = {fixedPart(Line.substr(Parts[0].size())).str()};
  return Innermost;
}

Signature pma::signatureOf(StringRef Output) {
  if (Signature Found = signatureOfSanitizer(Output); !Found.empty())
    return Found;
  if (StringRef Error = lineFrom(Output, "internal compiler error: ");
      !Error.empty())
    return signatureOfGCC(Output, Error);
  Signature Pieces;
  // A released GCC says only this after an error, be it a verifier's.
  if (size_t Place = Output.find(ConfusedMarker); Place != StringRef::npos) {
    Pieces = {ConfusedMarker};
    addWording(lastLineFrom(Output.take_front(Place), ": error: ")
                   .substr(strlen(": error: ")),
               Pieces);
    return Pieces;
  }
  if (Output.contains(GCCRequestMarker) && signatureOfTool(Output).empty())
    return signatureOfBrokenMessage(Output);
  StringRef Dump = Output.substr(Output.find("Stack dump"));
  if (StringRef Check = lineFrom(Output, "Assertion `"); !Check.empty()) {
    Pieces = {Check.str()};
    // One in a header has many callers.
    StringRef Earlier = before(Output, Check);
    if (!Earlier.substr(Earlier.rfind('\n') + 1).contains(".h:"))
      return Pieces;
  } else {
    for (StringRef Marker :
         {"*** Bad machine code: ", BackEndErrorMarker, "LLVM ERROR: "})
      if (StringRef Error = lineFrom(Output, Marker); !Error.empty())
        return signatureOfFatalError(Output, Error);
  }
  if (StringRef Place = lineFrom(Output, UnreachableMarker); !Place.empty())
    Pieces.push_back(Place.str());
  const size_t Messages = Pieces.size();
  if (StringRef Running = lastLineFrom(Dump, ClangPassMarker);
      !addTopFrames(Dump, Pieces) && !Running.empty()) {
    Pieces.resize(Messages);
    Pieces.push_back(Running.split(" on ").first.str());
  }
  if (Pieces.empty())
    Pieces = signatureOfTool(Output);
  // A stripped compiler names no frames.
  for (StringRef Marker :
       {"PLEASE submit a bug report", "frontend command failed"})
    if (Pieces.empty() && Output.contains(Marker)) {
      Pieces.push_back(Marker.str());
      append_range(Pieces, activityIn(Dump));
    }
  return Pieces;
}

std::string pma::runningPass(StringRef Output) {
  for (StringRef Marker : GCCPassMarkers)
    if (StringRef Line = lineFrom(Output, Marker); !Line.empty())
      return Line.split(": ").second.str();
  // LLVM's verifier of machine code names the pass that ran before it.
  if (StringRef After = lineFrom(Output, "# After ");
      After.consume_front("# After ") && Output.contains("Bad machine code"))
    return After.str();
  StringRef Line = lastLineFrom(Output, ClangPassMarker).split(" on ").first;
  Line.consume_front(ClangPassMarker);
  // Of a loop's passes, or a call graph's, LLVM names only the whole list.
  if (Line.starts_with("\"") && Line.contains('('))
    return "";
  return Line.trim("'\"").split('<').first.str();
}
