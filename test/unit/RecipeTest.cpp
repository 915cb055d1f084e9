#include "runtime/recipe/CompileCommand.h"
#include "runtime/recipe/GivenCommand.h"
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
      Signature{"internal compiler error: in build2, at tree.cc:5024"});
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

TEST(Signature, KeepsTheLineOfAnAssertionButNotAcrossVersions) {
  for (std::string Crash : {"a.c:1:1: internal compiler error: in f, at pt.cc:",
                            "a.c:1:1: internal compiler error: tree check: "
                            "expected 'a', have 'b' in f, at pt.cc:",
                            "UNREACHABLE executed at /src/Sema.cpp:"}) {
    const Signature Here = signatureOf(Crash + "170\n");
    EXPECT_TRUE(shows(Crash + "170", Here));
    EXPECT_FALSE(shows(Crash + "169", Here));
    EXPECT_TRUE(isSameCrash(Here, signatureOf(Crash + "169\n")));
  }
}

TEST(Flags, BelongToTheCaseOrToTheCompiler) {
  for (const Words &Flag : std::vector<Words>{{"-Bbuild/gcc"},
                                              {"-B", "gcc"},
                                              {"--prefix=gcc"},
                                              {"-specs=my.specs"},
                                              {"--gcc-toolchain=/opt"},
                                              {"-resource-dir", "lib"},
                                              {"-wrapper", "gdb"}})
    EXPECT_EQ(ownerOf(Flag), FlagOwner::Installation) << Flag.front();
  for (const Words &Flag :
       std::vector<Words>{{"-fplugin=a.so"},
                          {"-fplugin-arg-a-b"},
                          {"-fpass-plugin=a.so"},
                          {"-Xclang", "-load", "-Xclang", "a.so"}})
    EXPECT_EQ(ownerOf(Flag), FlagOwner::Plugin) << Flag.front();
  for (const Words &Flag : std::vector<Words>{
           {"-O2"}, {"-std=c23"}, {"--target=ve"}, {"-fno-tree-vrp"}, {"-lm"}})
    EXPECT_EQ(ownerOf(Flag), FlagOwner::Case) << Flag.front();
}

TEST(Signature, OfAGCCThatCrashedInAMessage) {
  EXPECT_EQ(
      signatureOf(
          "'\nSegmentation fault\n0xd8 crash_signal\n0xa1 pp_format(int)\n"
          "Please submit a full bug report, with preprocessed source.\n"),
      (Signature{"Segmentation fault", "pp_format",
                 "submit a full bug report"}));
}

TEST(Signature, OfASanitizedCompiler) {
  const std::string Head =
      "==71==ERROR: AddressSanitizer: heap-use-after-free on address 0x60\n";
  EXPECT_EQ(
      signatureOf(
          Head +
          "    #0 0x55 in fold(int) /src/fold.cc:1:2\n    #1 0x56 in visit "
          "/src/a.cc:9\n\n"
          "freed by thread T0 here:\n    #0 0x57 in release /src/b.cc:3\n"),
      (Signature{"AddressSanitizer: heap-use-after-free", "fold", "visit"}));
  EXPECT_EQ(signatureOf(Head + "    #0 0x55  (/bin/cc1+0x11bb)\n").back(),
            "+0x11bb)");
  EXPECT_EQ(
      signatureOf(
          "/src/fold.cc:7:3: runtime error: shift exponent 64 is too large\n"),
      Signature{"fold.cc:7:3: runtime error: "});
}

TEST(Signature, OfAStrippedClang) {
  EXPECT_EQ(signatureOf(
                "PLEASE submit a bug report\nStack dump:\n0.\tProgram "
                "arguments: clang\n"
                "1.\t<eof> parser at end of file\n"
                "2.\ta.cpp:1:6: instantiating function definition 'mine<int>'\n"
                "3.\ta.cpp:1:9: in compound statement ('{}')\n0  clang 0x55\n"),
            (Signature{"PLEASE submit a bug report",
                       "instantiating function definition"}));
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
      (Signature{"error in backend: Cannot select", " = mine"}));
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

TEST(Signature, KeepsWhatCannotBeSelected) {
  auto Of = [](const std::string &Node) {
    return signatureOf("fatal error: error in backend: Cannot select: " + Node);
  };
  EXPECT_EQ(Of("t7: i32 = X86ISD::PDEP t2, t2\n"),
            Of("t19: i64 = X86ISD::PDEP t4, t11\n"));
  EXPECT_NE(Of("t7: i32 = X86ISD::PDEP t2, t2\n"),
            Of("t7: i32 = X86ISD::PEXT t2, t2\n"));
  EXPECT_EQ(Of("intrinsic %llvm.x86.rdtsc\n").back(), "%llvm.x86.rdtsc");
}

TEST(Signature, KeepsTheShapeOfAnInsn) {
  auto Of = [](const std::string &Insn) {
    return signatureOf(
        "a.c:3:1: error: unrecognizable insn:\n" + Insn +
        "\n     (nil))\nduring RTL pass: vregs\na.c:3:1: internal "
        "compiler error: in extract_insn, at recog.cc:2791\n");
  };
  const Signature Rotate = Of(
      "(insn 8 7 9 2 (set (reg:SI 84) (rotate:SI (reg:SI 85) (const_int 3)))");
  EXPECT_EQ(Rotate, Of("(insn 31 5 6 4 (set (reg:SI 99) (rotate:SI (reg:SI 1) "
                       "(const_int 9)))"));
  EXPECT_NE(Rotate,
            Of("(insn 8 7 9 2 (set (reg:SI 84) (popcount:SI (reg:SI 85)))"));
}

TEST(Signature, KeepsTheComplaintOfAVerifier) {
  auto Of = [](const std::string &Complaint) {
    return signatureOf("a.c:1:14: error: " + Complaint +
                       "\na.c:1: confused by earlier errors, bailing out\n");
  };
  EXPECT_EQ(Of("definition in block 2 follows the use"),
            Of("definition in block 17 follows the use"));
  EXPECT_NE(Of("definition in block 2 follows the use"),
            Of("type mismatch in binary expression"));
}

TEST(Signature, KeepsTheCallerOfAnAssertionInAHeader) {
  EXPECT_EQ(
      signatureOf("clang: Casting.h:578: llvm::cast: Assertion `isa<To>(V)' "
                  "failed.\nStack dump:\n0  clang 0x01 llvm::cast<A>(B) + "
                  "1\n1  clang 0x02 clang::Sema::caller(int) + 1\n"),
      (Signature{"Assertion `isa<To>(V)' failed.", "clang::Sema::caller"}));
}

TEST(Signature, IsThePassBelowAPassManager) {
  llvm::StringRef Output =
      "Stack dump:\n3.\tRunning pass 'Function Pass Manager' on module 'a.c'.\n"
      "4.\tRunning pass 'Scalarize' on function '@f'\n0  libLLVM.so 0x01\n"
      "1  libLLVM.so 0x02 llvm::FPPassManager::runOnFunction(F) + 1\n";
  EXPECT_EQ(signatureOf(Output), Signature{"Running pass 'Scalarize'"});
  EXPECT_EQ(runningPass(Output), "Scalarize");
}

TEST(Signature, OfAnOverflowIsItsCycle) {
  auto From = [](size_t First) {
    const char *Cycle[] = {"clang::parseUnary", "clang::parseCast",
                           "clang::parseParen"};
    std::string Output = "Stack dump:\n";
    for (size_t I = First; I < First + 250; ++I)
      Output += std::string("1  clang 0x01 ") + Cycle[I % 3] + "(int) + 1\n";
    return signatureOf(Output);
  };
  EXPECT_EQ(From(0), (Signature{"clang::parseCast", "clang::parseParen"}));
  EXPECT_EQ(From(1), From(0));
  EXPECT_EQ(From(2), From(0));
}

TEST(Signature, IsComparedAcrossVersions) {
  EXPECT_TRUE(
      isSameCrash({"in tsubst, at cp/pt.c"}, {"in tsubst, at cp/pt.cc"}));
  EXPECT_TRUE(
      isSameCrash({"_ZN5clang4Sema4foldEi"}, {"clang::Sema::fold(long)"}));
  EXPECT_FALSE(isSameCrash({"Assertion `isa<Call>(V)' failed."},
                           {"Assertion `isa<Call>(Other) || Done' failed."}));
  EXPECT_FALSE(isSameCrash({"unrecognizable insn", "(plus:"},
                           {"unrecognizable insn", "(minus:"}));
}

TEST(Signature, OfALinker) {
  EXPECT_EQ(signatureOf("collect2: fatal error: ld terminated with signal 11 "
                        "[Segmentation fault], core dumped\n"),
            Signature{"terminated with signal 11"});
  EXPECT_EQ(signatureOf("collect2: error: ld returned 1 exit status\n"),
            Signature());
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

TEST(CompileCommand, KeepsEachFlagWithItsValue) {
  auto FlagsOf = [](llvm::StringRef Line) {
    return CompileCommand::parse(splitWords(Line), "/").Flags;
  };
  using Flags = std::vector<Words>;
  EXPECT_EQ(
      FlagsOf("clang -Xclang -include -Xclang a.h -Xarch_host -O2 -- a.c"),
      (Flags{{"-Xclang", "-include", "-Xclang", "a.h"},
             {"-Xarch_host", "-O2"}}));
  EXPECT_EQ(FlagsOf("clang -cc1 -S -target-feature -sse -dumpdir x- a.c"),
            (Flags{{"-S"}, {"-target-feature", "-sse"}}));
  EXPECT_EQ(FlagsOf("gcc --param a=1 -dumpbase b.c -c a.c"),
            (Flags{{"--param", "a=1"}}));
}

TEST(CompileCommand, SeesThroughLaunchers) {
  CompileCommand C = CompileCommand::parse(
      splitWords("cd usr && nice env -u A LC_ALL=de B=1 ccache gcc -c a.c"),
      "/");
  EXPECT_EQ(quoteAll(C.words()), "env -u A B=1 gcc /usr/a.c");
  EXPECT_EQ(C.program(), "gcc");
  for (llvm::StringRef Launcher :
       {"nice -n 5 timeout -s KILL 2m", "/usr/bin/time -f '%e s' stdbuf -oL",
        "/bin/bash ../libtool --tag=CC --mode=compile",
        "cmake -E __run_co_compile --tidy=clang-tidy --source=a.c --"})
    EXPECT_EQ(quoteAll(CompileCommand::parse(
                           splitWords(Launcher.str() + " gcc -c a.c"), "/")
                           .words()),
              "gcc /a.c")
        << Launcher.str();
}
