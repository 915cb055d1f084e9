//===- VersionCheck.cpp - Refuses a Clang of another version --------------===//
//
// The plugin brings its own LLVM, and two of them in one process crash as the
// second starts up. The linker's `-z initfirst` makes this check run before
// that, so it must use nothing of LLVM's.
//
//===----------------------------------------------------------------------===//

#include "llvm/Config/llvm-config.h"
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>
#include <string>
#include <unistd.h>

[[gnu::constructor(101)]] static void checkVersionOfClang() {
  // The host's clang::getClangFullVersion(), whatever its symbol's version.
  auto *Describe = reinterpret_cast<std::string (*)()>(
      dlsym(RTLD_DEFAULT, "_ZN5clang19getClangFullVersionB5cxx11Ev"));
  const std::string Host = Describe ? Describe() : "";
  const char *Before = "clang version ", *Found = strstr(Host.c_str(), Before);
  const long Major = Found ? strtol(Found + strlen(Before), nullptr, 10) : 0;
  if (!Major || Major == LLVM_VERSION_MAJOR)
    return;
  fprintf(stderr,
          "error: pma: this plugin was built for Clang %d, and cannot be "
          "loaded into Clang %ld\n",
          LLVM_VERSION_MAJOR, Major);
  _exit(1);
}
