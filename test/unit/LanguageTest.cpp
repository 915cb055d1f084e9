#include "runtime/lexical/Outline.h"
#include "llvm/ADT/StringExtras.h"
#include "gtest/gtest.h"

using namespace llvm;
using namespace pma;

static Program fileCalled(StringRef Path, StringRef Text) {
  Program P;
  P.addFile(Text, Language::ofOther(Path));
  return P;
}

/// The tokens of \p Text, with a bar between each two.
static std::string lexed(StringRef Path, StringRef Text) {
  Program P = fileCalled(Path, Text);
  Tokens Toks(P);
  std::vector<StringRef> Spellings;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    Spellings.push_back(Toks[I]);
  return join(Spellings, "|");
}

/// The first token of each block, and the first of each of its bodies.
static std::string blocks(StringRef Path, StringRef Text) {
  Program P = fileCalled(Path, Text);
  Tokens Toks(P);
  std::vector<std::string> Found;
  for (const Statement &S : outlineOf(otherFiles(Toks).front())) {
    std::vector<StringRef> Bodies;
    for (const Arm &Branch : S.Arms)
      Bodies.push_back(Branch.Body ? Toks[Branch.Body.Begin] : "");
    if (!Bodies.empty())
      Found.push_back(Toks[S.Whole.Begin].str() + "(" + join(Bodies, ",") +
                      ")");
  }
  return join(Found, " ");
}

TEST(Lexing, Rust) {
  EXPECT_EQ(lexed("a.rs", "&'a str, 'b', '\\'', 'é'"),
            "&|'a|str|,|'b'|,|'\\''|,|'é'");
  EXPECT_EQ(lexed("a.rs", "a /* b /* c */ d */ e // f"), "a|e");
  EXPECT_EQ(lexed("a.rs", "r#\"a\"\nb\\\"# c"), "r#\"a\"\nb\\\"#|c");
  EXPECT_EQ(lexed("a.rs", "0..=1.max(2.5e-3)"), "0|..=|1|.|max|(|2.5e-3|)");
}

TEST(Lexing, Python) {
  EXPECT_EQ(lexed("a.py", "a // b # it's\nc"), "a|//|b|c");
  EXPECT_EQ(lexed("a.py", "f'''a'\n#''' rb'\\''"), "f'''a'\n#'''|rb'\\''");
}

TEST(Lexing, Fortran) {
  EXPECT_EQ(lexed("a.F90", "1.AND.a//'\\' ! it's"), "1|.AND.|a|//|'\\'");
  EXPECT_EQ(lexed("a.f90", "!$omp do"), "!$|omp|do");
  EXPECT_EQ(lexed("a.f", "C IT'S\n      CALL\n     1A"), "CALL|1|A");
}

TEST(Lexing, LLVMIR) {
  EXPECT_EQ(lexed("a.ll", "%a.b = @\"x y\" c\";\\\" #0 ; it's"),
            "%a.b|=|@\"x y\"|c\";\\\"|#0");
}

TEST(Lexing, AQuoteThatNothingClosesIsOneToken) {
  EXPECT_EQ(lexed("a.py", "'a b\nc"), "'|a|b|c");
  EXPECT_EQ(lexed("a.txt", "it's a b\nc"), "it|'|s|a|b|c");
}

TEST(Outline, ByIndentation) {
  EXPECT_EQ(blocks("a.py", "if a:\n"
                           "  b = (1,\n"
                           "2)\n"
                           "  for c in d: e\n"
                           "elif f: g\n"
                           "else:\n"
                           "  h\n"
                           "i\n"),
            "if(b,g,h) for(e)");
  EXPECT_EQ(blocks("Makefile", "a:\n\tb\nc\n"), "a(b)");
}

TEST(Outline, ByKeywords) {
  EXPECT_EQ(blocks("a.f90", "pure real function f(a)\n"
                            "type(t) :: b\n"
                            "if (a) c = 1\n"
                            "if (a) &\n"
                            "then\n"
                            "d = 1\n"
                            "else\n"
                            "end = 1\n"
                            "endif\n"
                            "end\n"),
            "pure(type) if(d,end)");
  EXPECT_EQ(blocks("a.f", "      DO 1 I = 1, 2\n"
                          "      DO 1 J = 1, 2\n"
                          "      A = 1\n"
                          "    1 CONTINUE\n"),
            "DO(DO) DO(A)");
}

TEST(Outline, ByBraces) {
  EXPECT_EQ(blocks("a.rs", "fn f() { let a = if b { c } else { d };"
                           "match e { 1 => g, _ => h } }"),
            "fn(let) if(c,d) match(g,h)");
}
