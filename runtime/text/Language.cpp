//===- Language.cpp - The table of languages ------------------------------===//

#include "runtime/text/Language.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;

constexpr Language Language::CFamily;

// Most people indent what a line governs, in whatever language.
constexpr Language Language::Unknown{.Blocks = Indentation};

constexpr Language Language::LLVMIR{
    .Extensions = ".ll",
    .LineComment = ";",
    .Quotes = "\"",
    .StringPrefixes = "c ! % @ $",
    .Sigils = "%@!#$",
    .InNames = ".-$",
    .Operators = "...",
    .Blocks = Indentation,
    .Declarers = "define declare",
};

constexpr Language Rust{
    .Extensions = ".rs",
    .Traits = Language::NestedComments | Language::Escapes |
              Language::LongStrings | Language::Lifetimes,
    .LineComment = "//",
    .Quotes = "\"'",
    .StringPrefixes = "b c r br cr",
    .Sigils = "$",
    .Operators = "..= ... <<= :: -> => == != <= && || .. << += -= *= /= %= ^= "
                 "&= |=",
    .Keywords = "_ as async await break const continue crate dyn else enum "
                "extern false fn for if impl in let loop match mod move mut "
                "pub ref return self Self static struct super trait true type "
                "unsafe use where while 'static '_",
    .IndentWidth = 4,
    .Openers = "if match for while loop unsafe async",
    .Branches = "else",
    .Declarers = "fn struct enum union trait type mod const static let",
    .EmptyBody = "loop {}",
    .Constants = "0 ()",
    .BeforeOperands = "return if while match in",
    .LongestLifetime = "'static",
};

constexpr Language Python{
    .Extensions = ".py .pyi .pyw .pyx",
    .Traits = Language::Escapes | Language::TripleQuotes,
    .LineComment = "#",
    .Quotes = "\"'",
    .StringPrefixes = "b f r t u br fr rb rf B F R U",
    .Operators = "**= //= <<= >>= ... ** // << >> -> := == != <= >= += -= *= "
                 "/= %= ^= &= |= @=",
    .Keywords = "False None True and as assert async await break class "
                "continue def del elif else except finally for from global if "
                "import in is lambda nonlocal not or pass raise return try "
                "while with yield",
    .Continuation = "\\",
    .Blocks = Language::Indentation,
    .Branches = "elif else except finally",
    .Declarers = "def class for as",
    .EmptyBody = "pass",
    .Constants = "0 1",
    .BeforeOperands = "return yield assert if elif while match in and or not",
};

constexpr Language Fortran{
    .Extensions = ".f90 .f95 .f03 .f08 .f18",
    .Traits = Language::IgnoresCase | Language::Preprocessed,
    .LineComment = "!",
    .Pragmas = "!$ !dir$ !gcc$ !dec$",
    .Quotes = "\"'",
    .StringPrefixes = "b o z",
    .Operators = ".false. .true. .neqv. .and. .not. .eqv. .or. .eq. .ne. .lt. "
                 ".le. .gt. .ge. :: => == /= <= >= ** //",
    .Keywords = "abstract allocatable associate block call case character "
                "class complex contains default dimension do double elemental "
                "else elseif end enddo endif extends function if implicit in "
                "inout integer intent interface kind len logical module none "
                "only optional out parameter pointer precision print private "
                "procedure program public pure real recursive result return "
                "save select subroutine target then type use while write",
    .Continuation = "&",
    .Blocks = Language::KeywordPairs,
    .IndentWidth = 2,
    .Openers = "program module submodule subroutine function "
               "interface type enum do if select where forall block associate "
               "critical",
    .Branches = "else elseif elsewhere case class contains",
    .Closer = "end",
    .Declarers = "program module subroutine function interface type ::",
    .Constants = "0 1",
    .BeforeOperands = "if while",
};

constexpr Language FixedFormFortran = [] {
  Language L = Fortran;
  L.Extensions = ".f .for .ftn .f77";
  L.Traits |= Language::FixedForm;
  L.IndentWidth = 0;
  return L;
}();

bool Language::lists(StringRef List, StringRef Word) const {
  return !Word.empty() && any_of(split(List, ' '), [&](StringRef Item) {
    return has(IgnoresCase) ? Item.equals_insensitive(Word) : Item == Word;
  });
}

const Language &Language::ofOther(StringRef Path) {
  for (const Language *L :
       {&Rust, &Python, &Fortran, &FixedFormFortran, &LLVMIR})
    if (L->lists(L->Extensions, sys::path::extension(Path)))
      return *L;
  return Unknown;
}
