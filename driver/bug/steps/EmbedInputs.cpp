//===- EmbedInputs.cpp - Makes a program's input a part of its code -------===//
//
// Maintainers want a test case that needs no input. So the arguments, the
// standard input and the data files go into the source, and are reduced with
// the rest.
//
//===----------------------------------------------------------------------===//

#include "driver/bug/Steps.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "runtime/text/Edit.h"
#include "runtime/text/Tokens.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

// These need no header, and clash with none.
constexpr StringRef FileFunctions = R"(
int make_folder(const char *, unsigned) __asm__("mkdir");
int open_file(const char *, int, ...) __asm__("open");
int create_file(const char *, unsigned) __asm__("creat");
long write_file(int, const void *, unsigned long) __asm__("write");
int close_file(int) __asm__("close");
static void put_file(const char *name, const char *bytes, unsigned long size) {
  int file = create_file(name, 0600);
  write_file(file, bytes, size);
  close_file(file);
}
)";

static std::string stringOf(StringRef Bytes) {
  std::string Literal = "\"";
  raw_string_ostream OS(Literal);
  // Two question marks may start a trigraph.
  for (char Byte : Bytes)
    if (isPrint(Byte) && !StringRef("\"\\?").contains(Byte))
      OS << Byte;
    else
      OS << format("\\%03o", uint8_t(Byte));
  return Literal + '"';
}

/// Where the program finds \p File: as it was given, unless that leaves the
/// program's own folder.
static std::string placeOfData(StringRef File) {
  const bool LeavesFolder =
      sys::path::is_absolute(File) || is_contained(split(File, '/'), "..");
  return (LeavesFolder ? sys::path::filename(File) : File).str();
}

/// Statements that write \p File as \p Name.
static Expected<std::string> writing(Bug &B, const std::string &File,
                                     StringRef Name) {
  Expected<std::string> Bytes = readFile(File);
  if (!Bytes)
    return Bytes.takeError();
  if (Bytes->size() > MostOutput)
    return failure("'" + File + "' is past the limit of " +
                   Twine(MostOutput >> 20) +
                   " MiB for a program's input; --build and --check have none");
  keepAsPrivateAs(File);
  B.SourcesHash += hashOf(*Bytes);
  std::string Code;
  for (size_t End = Name.find('/'); End != StringRef::npos;
       End = Name.find('/', End + 1))
    Code += "  make_folder(" + stringOf(Name.take_front(End)) + ", 0700);\n";
  return Code + formatv("  put_file({0}, {1}, {2});\n", stringOf(Name),
                        stringOf(*Bytes), Bytes->size())
                    .str();
}

/// Code that runs before `main`, and provides the files.
static Expected<std::string> providingFiles(Bug &B) {
  constexpr StringRef InputName = ".standard-input";
  std::vector<std::pair<std::string, std::string>> Files;
  for (const std::string &File : B.DataFiles) {
    if (is_contained(make_second_range(Files), placeOfData(File)))
      return failure("two data files are called '" + placeOfData(File) + "'");
    Files.emplace_back(File, placeOfData(File));
  }
  if (B.C.ProgramInput)
    Files.emplace_back(*B.C.ProgramInput, InputName);
  std::string Body;
  for (const auto &[File, Name] : Files) {
    Expected<std::string> Code = writing(B, File, Name);
    if (!Code)
      return Code.takeError();
    Body += *Code;
  }
  // A file that is opened gets the lowest free number.
  if (B.C.ProgramInput)
    Body += "  close_file(0);\n  open_file(" + stringOf(InputName) + ", 0);\n";
  return Files.empty() ? ""
                       : FileFunctions.str() +
                             "__attribute__((constructor(101))) static void "
                             "provide_files(void) {\n" +
                             Body + "}\n";
}

/// Edits that give the arguments to the `main` whose name is at \p Name. They
/// are volatile, since the optimizer could not see the real ones either.
static std::vector<Edit> passingArguments(const Bug &B, const Tokens &Toks,
                                          TokenIndex Name) {
  Words Given = splitWords(B.C.ProgramArguments.value_or("")), Names;
  Given.insert(Given.begin(), "program");
  std::string Code;
  for (auto [Place, Word] : enumerate(Given)) {
    Names.push_back(formatv("given_word{0}", Place));
    Code += formatv(
        "static char {0}[] = {1};\n", Names.back(),
        stringOf(is_contained(B.DataFiles, Word) ? placeOfData(Word) : Word));
  }
  Code += formatv("static char *given_words[] = {{{0}, 0};\n"
                  "volatile int given_count = {1};\nchar **volatile given_list "
                  "= given_words;\n",
                  join(Names, ", "), Names.size());
  std::string Statements;
  for (auto [Parameter, Value] :
       zip(Toks.splitAtCommas({Name + 2, Toks.partner(Name + 1)}),
           std::array{"given_count", "given_list"}))
    for (TokenIndex I = Parameter.Begin; I < Parameter.End; ++I)
      if (Toks.isName(I)) {
        Statements += formatv(" {0} = (__typeof__({0})){1};", Toks[I], Value);
        break;
      }
  const uint32_t Body = Toks.bytes(Toks.find({Name + 1, Toks.size()}, "{")).End;
  uint32_t Start = 0;
  for (Span File : Toks.program().files())
    if (File.contains(Body - 1))
      Start = File.Begin +
              (Toks.program().text(File).starts_with("\xEF\xBB\xBF") ? 3 : 0);
  return {{{Start, Start}, Code}, {{Body, Body}, Statements}};
}

/// The name of each definition of `main`. All but one may be under #if.
static std::vector<TokenIndex> definitionsOfMain(const Tokens &Toks) {
  std::vector<TokenIndex> Names;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (const TokenIndex Next = Toks.skip(I + 1);
        Toks[I] == "main" && Toks[I + 1] == "(" && !Toks.inDirective(I) &&
        Toks.isAny(Next, {"{", "try", "noexcept", "->", "int", "char"}) &&
        Toks.find({I + 1, Toks.size()}, "{") != NoToken)
      Names.push_back(I);
  return Names;
}

Error pma::embedInputs(Bug &B) {
  Expected<std::string> Files = providingFiles(B);
  if (!Files)
    return Files.takeError();
  const uint32_t End = B.Files.files().front().End;
  std::vector<Edit> Edits{{{End, End}, *Files}};
  if (B.C.ProgramArguments) {
    const Tokens Toks(B.Files);
    const std::vector<TokenIndex> Mains = definitionsOfMain(Toks);
    if (Mains.empty())
      return failure("--args needs a definition of `main` in the FILEs that no "
                     "macro hides");
    for (TokenIndex Name : Mains)
      for (const Edit &E : passingArguments(B, Toks, Name))
        if (!is_contained(Edits, E))
          Edits.push_back(E);
    B.SourcesHash += hashOf(*B.C.ProgramArguments);
  }
  B.Files = splice(B.Files, {pointer_iterator(Edits.begin()),
                             pointer_iterator(Edits.end())});
  return Error::success();
}
