#include "runtime/recipe/CompileCommand.h"
#include "runtime/recipe/Signature.h"
#include "gtest/gtest.h"
#include <random>

using namespace pma;

TEST(Shell, SplitsWhatItQuoted) {
  llvm::StringRef Alphabet = "a '\"\\$`\n*-\xE9";
  for (unsigned Seed = 0; Seed < 300; ++Seed) {
    std::mt19937 Random(Seed);
    Words Command(1 + Random() % 4);
    for (std::string &Word : Command)
      for (unsigned Length = Random() % 6; Length--;)
        Word += Alphabet[Random() % Alphabet.size()];
    EXPECT_EQ(splitWords(quoteAll(Command)), Command) << Seed;
  }
}

TEST(Signature, OfGCC) {
  EXPECT_EQ(
      signatureOf(
          "a.c:6:5: internal compiler error: in build2, at tree.cc:5024\n"),
      Signature{"internal compiler error: in build2, at tree.cc"});
  EXPECT_EQ(signatureOf("a.c:1: internal compiler error: unexpected expression "
                        "'mine' of kind x\n"),
            Signature{"internal compiler error: unexpected expression"});
  EXPECT_EQ(
      signatureOf("during RTL pass: expand\na.c:1:1: internal compiler error: "
                  "Segmentation fault\n"
                  "0xd8 crash_signal\n\t../toplev.cc:322\n0x7f ???\n0xa1 "
                  "expand_call(tree_node*)\n0xb2 expand_expr\n0xc3 third\n"),
      (Signature{"internal compiler error: Segmentation fault",
                 "during RTL pass: expand", "expand_call", "expand_expr"}));
}

TEST(Signature, TellsTheBackEnd) {
  EXPECT_TRUE(namesBackEnd("during RTL pass: expand\n"));
  EXPECT_TRUE(namesBackEnd("3.\tRunning pass 'Loop Vectorize' on f\n"));
  EXPECT_FALSE(namesBackEnd("1.\ta.c:1:1: current parser token ';'\n"));
}

TEST(Signature, OfClang) {
  EXPECT_EQ(signatureOf("clang: X.cpp:12: void f(): Assertion `N > 0' "
                        "failed.\nStack dump:\n"),
            Signature{"Assertion `N > 0' failed."});
  EXPECT_EQ(
      signatureOf(
          "fatal error: error in backend: Cannot select: 0x55d0: i32 = mine\n"),
      Signature{"error in backend: Cannot select"});
  EXPECT_EQ(
      signatureOf("Stack dump:\n0.\tProgram arguments: clang -D0x1 mine.c\n"
                  "0  libLLVM.so 0x01 "
                  "llvm::sys::PrintStackTrace(llvm::raw_ostream&, int) + 54\n"
                  "1  libc.so.6  0x02\n2  libclang.so 0x03 "
                  "clang::Sema::first(int) + 6\n"
                  "3  libclang.so 0x04 clang::Sema::first() + 1\n4  "
                  "libclang.so 0x05 clang::second<int>() + 2\n"),
      (Signature{"clang::Sema::first", "clang::second"}));
  EXPECT_EQ(
      signatureOf("Stack "
                  "dump:\n/lib/"
                  "libLLVM.so(_ZN4llvm3sys17RunSignalHandlersEv+0xee)[0x7f]\n"
                  "/lib/libc.so.6(+0x3c050)[0x7f]\n/lib/"
                  "libLLVM.so(_ZN4llvm4planEv+0x3c5)[0x7f]\n"),
      Signature{"_ZN4llvm4planEv"});
}

TEST(Signature, NoneForAnError) {
  EXPECT_EQ(signatureOf("a.c:1:1: error: expected ';'\n"), Signature());
}

TEST(CompileCommand, DropsWhatWritesAndAnchorsPaths) {
  CompileCommand C = CompileCommand::parse(
      splitWords("ccache bin/gcc -O2 -Ibin -D bin -MD -MF a.d -lm -mllvm -x1 "
                 "-c a.c -o a.o -save-temps"),
      "/usr");
  EXPECT_EQ(quoteAll(C.words()),
            "/usr/bin/gcc -O2 -I/usr/bin -D bin -mllvm -x1 /usr/a.c -lm");
}
