#include "runtime/recipe/Stack.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/Support/Regex.h"
#include <map>

using namespace llvm;
using namespace pma;

static constexpr StringRef AnonymousNamespace = "(anonymous namespace)::";

static std::optional<Frame> frameOf(StringRef Line) {
  // "libLLVM.so(_ZN4llvm3fooEv+0x31)[0x7f93]", up to Clang 15.
  if (Line.ends_with("]") && Line.contains("[0x"))
    return Frame{Line.rsplit('(').second.split('+').first};
  // "4 libLLVM.so 0x7f93 llvm::foo() + 49", "#4 0x7f93 llvm::foo() a.cpp:1:2",
  // or GCC's "0x7f93 foo()".
  static const Regex Start("^( *#?[0-9]+ +([^ |]+ +)?)?0x[0-9a-f]+( |$)");
  static const Regex Place(" ([^ ]+:[0-9]+)(:[0-9]+)$");
  SmallVector<StringRef, 4> Parts;
  if (!Line.contains("0x") || !Start.match(Line, &Parts))
    return std::nullopt;
  StringRef Name = Line.substr(Parts[0].size());
  Frame F;
  if (Place.match(Name, &Parts)) {
    F.Place = Parts[1];
    Name = Name.drop_back(Parts[0].size());
  }
  // A sanitizer writes "#0 0x7f93 in foo a.cpp:1", or "in foo (a.out+0x11)".
  if (Name.consume_front("in ") && F.Place.empty())
    Name = Name.rsplit(' ').first;
  while (Name.consume_front(AnonymousNamespace)) {
  }
  F.Function = Name.take_front(Name.find_first_of({"(<+\0", 4})).trim();
  return F;
}

/// Calls \p Visit with each line, and the frame that it starts if any. GCC has
/// the place on a line of its own, which is not visited.
static void
forEachLine(StringRef Output,
            function_ref<void(StringRef, const std::optional<Frame> &)> Visit) {
  while (!Output.empty()) {
    StringRef Line;
    std::tie(Line, Output) = Output.split('\n');
    std::optional<Frame> F = frameOf(Line.rtrim());
    if (F && Output.consume_front("\t"))
      std::tie(F->Place, Output) = Output.split('\n');
    Visit(Line, F);
  }
}

std::vector<Frame> pma::framesOf(StringRef Output) {
  std::vector<Frame> Frames;
  forEachLine(Output, [&](StringRef, const std::optional<Frame> &F) {
    if (F)
      Frames.push_back(*F);
  });
  return Frames;
}

std::string pma::withoutFrames(StringRef Output) {
  std::string Rest;
  forEachLine(Output, [&](StringRef Line, const std::optional<Frame> &F) {
    if (!F && !Line.starts_with("Stack dump without symbol names"))
      Rest += Line.str() + "\n";
  });
  return Rest;
}

std::string pma::plainName(StringRef Function) {
  const std::string Readable = demangle(Function);
  StringRef Name = Readable;
  Name.consume_front(AnonymousNamespace);
  return Name.split('(').first.str();
}

bool Frame::saysNothing() const {
  static const Regex General(
      "^(__|std::)|^(abort|raise|gsignal|main|free|malloc|decltype)$"
      "|llvm::(sys::|SmallVector|DenseMap|(dyn_)?cast|isa)|CrashRecovery"
      "|SignalHandler|report_fatal_error|llvm_unreachable|crash_signal"
      "|internal_error|fancy_abort|_check[0-9]*_failed|fatal_insn|diagnostic_"
      "|pthread_kill");
  return Function.size() < 4 || Function.contains('/') ||
         General.match(plainName(Function));
}

bool Frame::isPassManager() const {
  static const Regex Managers(
      "Pass(Manager|Adaptor|Model)|MachineFunctionPass::|mitBackendOutput");
  return Managers.match(plainName(Function));
}

Words pma::cycleOf(ArrayRef<Frame> Frames) {
  // Clang prints at most 256 frames. Those of a long cycle come a few times.
  constexpr size_t Full = 200, Repeats = 4, MostLeaves = 32;
  if (Frames.size() < Full)
    return {};
  std::map<StringRef, size_t> Counts;
  for (const Frame &F : Frames.drop_front(MostLeaves))
    if (!F.saysNothing())
      ++Counts[F.Function];
  Words Cycle;
  for (auto [Function, Count] : Counts) {
    if (Count < Repeats)
      return {};
    Cycle.push_back(Function.str());
  }
  return Cycle;
}
