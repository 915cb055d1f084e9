//===- Fakes.h - A test without processes -----------------------*- C++ -*-===//

#ifndef PMA_TEST_UNIT_FAKES_H
#define PMA_TEST_UNIT_FAKES_H

#include "runtime/search/Search.h"
#include "runtime/search/core/Tester.h"
#include "gtest/gtest.h"
#include <random>

namespace pma {

using Predicate = std::function<bool(const Program &)>;

/// Ends its tests in a seeded random order, as real workers might.
class FakeWorkers final : public Workers {
public:
  FakeWorkers(Predicate Passes, unsigned Slots, unsigned Seed)
      : Passes(std::move(Passes)), Slots(Slots), Random(Seed) {}

  unsigned slots() const override { return Slots; }
  llvm::Error start(TestId Id, std::shared_ptr<const Program> Candidate,
                    TestRequest) override {
    EXPECT_LT(Running.size(), Slots);
    Tested.push_back(Candidate->text().str());
    Running.push_back({Id, TestRun::Exited, !Passes(*Candidate)});
    MostInFlight = std::max(MostInFlight, Running.size());
    return llvm::Error::success();
  }
  void cancel(TestId Id) override {
    for (TestRun &Run : Running)
      if (Run.Id == Id) {
        Run.How = TestRun::Cancelled;
        ++Cancelled;
      }
  }
  llvm::Expected<std::optional<TestRun>> wait(double) override {
    if (Running.empty())
      return llvm::createStringError("waiting with no test running");
    std::swap(Running[Random() % Running.size()], Running.back());
    TestRun Run = Running.back();
    Running.pop_back();
    return Run;
  }

  bool isIdle() const { return Running.empty(); }

  std::vector<std::string> Tested;
  size_t MostInFlight = 0, Cancelled = 0;

private:
  Predicate Passes;
  unsigned Slots;
  std::mt19937 Random;
  std::vector<TestRun> Running;
};

/// Code-like text from a small vocabulary, balanced or not.
inline std::string randomCode(std::mt19937 &Random, unsigned Length) {
  static const char *const Words[] = {
      "a",         "b",         "c",
      "d",         "int",       "struct",
      "0",         "42",        "\"s\"",
      ";",         ";",         ",",
      "=",         "+",         "(",
      ")",         "{",         "}",
      "[",         "]",         "<",
      ">",         ">>",        "\n",
      "\n",        "/*x*/",     "\n#define a 1\n",
      "\n#if 0\n", "\n#endif\n"};
  std::string Text;
  while (Length--)
    Text += std::string(Words[Random() % std::size(Words)]) + " ";
  return Text;
}

} // namespace pma

#endif
