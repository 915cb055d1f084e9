//===- Plugin.cpp - PMAUnits.so, for stock clang --------------------------===//

#include "clang-plugin/TestWriter.h"
#include "clang-plugin/Units.h"
#include "runtime/units/UnitsJSON.h"
#include "clang/AST/ASTConsumer.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"

using namespace clang;
using namespace pma;

static void report(DiagnosticsEngine &Diags, const Twine &Message) {
  Diags.Report(Diags.getCustomDiagID(DiagnosticsEngine::Error, "pma: %0"))
      << Message.str();
}

namespace {

class UnitWriter final : public ASTConsumer {
public:
  UnitWriter(std::string Path, PassSet Passes)
      : Path(std::move(Path)), Passes(Passes) {}

  void HandleTranslationUnit(ASTContext &Ctx) override {
    const SourceManager &SM = Ctx.getSourceManager();
    FileID Main = SM.getMainFileID();
    Program Text(SM.getBufferData(Main));
    Tokens Toks(Text);
    UnitSink Sink(Toks);
    auto Locate = [&](FileID File) {
      return File == Main ? std::optional<uint32_t>(0) : std::nullopt;
    };
    collectUnits(Ctx, Toks, Locate, Passes & passesUpTo(Finish), Sink);
    Error Err = llvm::writeToOutput(Path, [&](raw_ostream &OS) {
      writeUnits(OS, SM.getBufferOrFake(Main).getBufferIdentifier(), Text,
                 std::move(Sink).finish());
      return Error::success();
    });
    if (Err)
      report(Ctx.getDiagnostics(),
             "cannot write the units: " + toString(std::move(Err)));
  }

private:
  using Error = llvm::Error;
  std::string Path;
  PassSet Passes;
};

class Action final : public PluginASTAction {
  bool ParseArgs(const CompilerInstance &CI,
                 const std::vector<std::string> &Arguments) override {
    for (StringRef Argument : Arguments) {
      auto [Key, Value] = Argument.split('=');
      if (Key == "units" && !Value.empty()) {
        UnitsPath = Value;
      } else if (Key == "test" && !Value.empty()) {
        TestPath = Value;
      } else if (Key == "passes") {
        if (llvm::Error Err = parsePassList(Value).moveInto(Passes))
          report(CI.getDiagnostics(), toString(std::move(Err)));
      } else {
        report(CI.getDiagnostics(),
               "unknown plugin argument '" + Argument +
                   "'; expected units=FILE, test=FILE or passes=NAME,...");
      }
    }
    return true;
  }

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &CI,
                                                 StringRef) override {
    if (!TestPath.empty())
      if (llvm::Error Err = writeTest(CI.getInvocation(), TestPath))
        report(CI.getDiagnostics(),
               "cannot write the test: " + toString(std::move(Err)));
    if (UnitsPath.empty())
      return std::make_unique<ASTConsumer>();
    return std::make_unique<UnitWriter>(UnitsPath, Passes);
  }

  // Before code generation, which may crash, and frees the AST.
  ActionType getActionType() override { return AddBeforeMainAction; }

  std::string UnitsPath, TestPath;
  PassSet Passes = passesUpTo(Last);
};

} // namespace

static const FrontendPluginRegistry::Add<Action>
    Registration("pma",
                 "write the units that pma-reduce can delete or rewrite");
