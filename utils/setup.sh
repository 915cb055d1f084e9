# shellcheck shell=bash
# Sourced by the other scripts: installs Debian packages, and builds.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# The LLVM to build against. Any but the default gets a folder of its own.
llvm=${PMA_LLVM_VERSION:-19}
build=$root/build
[[ $llvm == 19 ]] || build+=-$llvm

# LLVM 22 is for the second parser.
build_packages=(clang-19 "clang-$llvm" libclang-{"$llvm",22}-dev libclang-cpp{"$llvm",22}-dev
  llvm-{"$llvm",22}-dev lld-19 libstdc++-12-dev zlib1g-dev libseccomp-dev cmake ninja-build ccache help2man)
# The compilers whose bugs the corpus holds, and what its cases are made with.
# shellcheck disable=SC2034
corpus_packages=(gcc-12 g++-12 g++-11 clang-14 clang-15 clang-16 clang-19
  clang-22 libclang-rt-19-dev libclang-rt-22-dev frama-c-base csmith libcsmith-dev
  libeigen3-dev libstb-dev libfmt-dev nlohmann-json3-dev cmake-data python3)

install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian; going on as if these were installed: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Arguments go to CMake.
build_project() {
  install_packages "${build_packages[@]}"
  local first_time=()
  [[ -f $build/CMakeCache.txt ]] || first_time=(
    -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19
    -DCMAKE_CXX_COMPILER_LAUNCHER=ccache "-DPMA_LLVM_VERSION=$llvm"
    "-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld" "-DCMAKE_MODULE_LINKER_FLAGS=-fuse-ld=lld")
  # Lets ccache serve files that use a precompiled header, and other checkouts.
  export CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_BASEDIR=$root
  cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -Wno-dev "${first_time[@]}" "$@" >&2
  cmake --build "$build" -j "$(nproc)" >&2
}
