//===- Frontend.h - Starting Clang 19 to 22 ---------------------*- C++ -*-===//

#ifndef PMA_COMPAT_FRONTEND_H
#define PMA_COMPAT_FRONTEND_H

#include "clang/Frontend/CompilerInstance.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/VirtualFileSystem.h"
#if LLVM_VERSION_MAJOR >= 22
#include "clang/Driver/CreateInvocationFromArgs.h"
#else
#include "clang/Frontend/Utils.h"
#endif

namespace pma::compat {

/// Runs Clang's driver, silently. Null if it refuses \p Command.
inline std::shared_ptr<clang::CompilerInvocation>
invocationOf(llvm::ArrayRef<const char *> Command) {
  clang::IgnoringDiagConsumer Silence;
#if LLVM_VERSION_MAJOR >= 21
  clang::DiagnosticOptions Defaults;
  auto Diags = clang::CompilerInstance::createDiagnostics(
      *llvm::vfs::getRealFileSystem(), Defaults, &Silence,
      /*ShouldOwnClient=*/false);
#elif LLVM_VERSION_MAJOR == 20
  auto Diags = clang::CompilerInstance::createDiagnostics(
      *llvm::vfs::getRealFileSystem(), new clang::DiagnosticOptions, &Silence,
      /*ShouldOwnClient=*/false);
#else
  auto Diags = clang::CompilerInstance::createDiagnostics(
      new clang::DiagnosticOptions, &Silence, /*ShouldOwnClient=*/false);
#endif
  return clang::createInvocation(Command, {Diags});
}

/// It has no diagnostics yet.
inline std::unique_ptr<clang::CompilerInstance>
makeCompiler(std::shared_ptr<clang::CompilerInvocation> Invocation) {
#if LLVM_VERSION_MAJOR >= 21
  auto Compiler =
      std::make_unique<clang::CompilerInstance>(std::move(Invocation));
#else
  auto Compiler = std::make_unique<clang::CompilerInstance>();
  Compiler->setInvocation(std::move(Invocation));
#endif
#if LLVM_VERSION_MAJOR >= 22
  Compiler->createVirtualFileSystem();
#endif
  return Compiler;
}

/// \p Compiler takes \p Consumer over.
inline void createDiagnostics(clang::CompilerInstance &Compiler,
                              clang::DiagnosticConsumer *Consumer) {
#if LLVM_VERSION_MAJOR == 20 || LLVM_VERSION_MAJOR == 21
  Compiler.createDiagnostics(*llvm::vfs::getRealFileSystem(), Consumer);
#else
  Compiler.createDiagnostics(Consumer);
#endif
}

} // namespace pma::compat

#endif
