# shellcheck shell=bash
# Sourced by the other scripts: installs what they need, and builds.
#
# The tools come from apt where this is Debian and we may install packages. Otherwise
# they come from conda-forge, if micromamba is there, and go below ~/.cache/pma-reduce.
# PMA_PACKAGES=apt or PMA_PACKAGES=conda makes that choice by hand.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# The LLVM to build against. Any but the default gets a folder of its own.
llvm=${PMA_LLVM_VERSION:-19}
build=$root/build
[[ $llvm == 19 ]] || build+=-$llvm
tools=${XDG_CACHE_HOME:-$HOME/.cache}/pma-reduce/tools-$llvm

# LLVM 22 is for the second parser.
build_packages=(clang-19 "clang-$llvm" libclang-{"$llvm",22}-dev libclang-cpp{"$llvm",22}-dev
  llvm-{"$llvm",22}-dev lld-19 libstdc++-12-dev zlib1g-dev libzstd-dev libseccomp-dev
  cmake ninja-build ccache help2man)
# The compilers whose bugs the corpus holds, and what its cases are made with.
# shellcheck disable=SC2034
corpus_packages=(gcc-12 g++-12 g++-11 clang-14 clang-15 clang-16 clang-19
  clang-22 libclang-rt-19-dev libclang-rt-22-dev frama-c-base csmith libcsmith-dev
  libeigen3-dev libstb-dev libfmt-dev nlohmann-json3-dev cmake-data python3)
# The tests that need one of these are UNSUPPORTED on other systems.
only_in_debian_12=' g++-11 clang-14 clang-15 clang-16 clang-tools-14 clang-tidy-14 llvm-14 llvm-15 llvm-16 frama-c-base '
# All that the build and the tests get from conda-forge.
# The old glibc makes programs that run on old systems too.
conda_packages=({clang,clangxx,clangdev,llvmdev,lld,compiler-rt}"=$llvm" {gcc,gxx}"=12.2.0"
  sysroot_linux-64=2.28 binutils zlib zstd libseccomp cmake ninja make ccache help2man
  gtest lit python)

# Prints the name and the version, such as "debian 12".
distribution() {
  # shellcheck disable=SC1091
  (source /etc/os-release && echo "$ID ${VERSION_ID:-}") 2>/dev/null
}

# Prints those of the Debian packages that are not installed, and could be.
missing_packages() {
  local package left_out=$only_in_debian_12
  [[ $(distribution) != 'debian 12' ]] || left_out=''
  for package in "$@"; do
    [[ $left_out == *" $package "* ||
      $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      echo "$package"
  done
}

apt_will_do() {
  [[ $(distribution) == debian\ 1[23] ]] &&
    { ((EUID == 0)) || [[ -z $(missing_packages "${build_packages[@]}") ]] || sudo -n true 2>/dev/null; }
}

if [[ -n ${PMA_PACKAGES:-} ]]; then
  packages=$PMA_PACKAGES
elif grep -qsF "$tools" "$build/CMakeCache.txt" || { command -v micromamba >/dev/null && ! apt_will_do; }; then
  packages=conda
else
  packages=apt
fi

install_from_apt() {
  if ! command -v dpkg-query >/dev/null; then
    echo "Neither apt nor micromamba is here; going on as if these were installed: $*" >&2
    return
  fi
  local missing as_root=()
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Also puts the tools first on PATH, under the names that Debian gives them.
install_from_conda() {
  if [[ ! -f $tools/complete ]]; then
    echo "Installing from conda-forge into $tools: ${conda_packages[*]}" >&2
    rm -rf "$tools"
    micromamba create -q -y -p "$tools" --override-channels -c conda-forge "${conda_packages[@]}" >&2
    ln -sf gcc "$tools/bin/gcc-12"
    ln -sf g++ "$tools/bin/g++-12"
    [[ -e $tools/bin/clang++-$llvm ]] || ln -s clang++ "$tools/bin/clang++-$llvm"
    touch "$tools/complete"
  fi
  [[ $PATH == "$tools/bin:"* ]] || PATH=$tools/bin:$PATH
}

# The arguments are Debian's names. conda-forge gives all that it has at once.
install_packages() {
  case $packages in
  apt) install_from_apt "$@" ;;
  conda) install_from_conda ;;
  *) echo "error: PMA_PACKAGES is apt or conda, not '$packages'" >&2 && exit 2 ;;
  esac
}

# Arguments go to CMake.
build_project() {
  install_packages "${build_packages[@]}"
  local first_time=() compiler=19
  if [[ $packages == conda ]]; then
    compiler=$llvm
    first_time=("-DCMAKE_PREFIX_PATH=$tools" -DPMA_NEWER_LLVM_VERSION=0)
  fi
  first_time+=("-DCMAKE_C_COMPILER=clang-$compiler" "-DCMAKE_CXX_COMPILER=clang++-$compiler"
    -DCMAKE_CXX_COMPILER_LAUNCHER=ccache "-DPMA_LLVM_VERSION=$llvm" -DPMA_UNITY=ON
    "-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld" "-DCMAKE_MODULE_LINKER_FLAGS=-fuse-ld=lld")
  [[ ! -f $build/CMakeCache.txt ]] || first_time=()
  # Lets ccache serve files that use a precompiled header, and other checkouts.
  export CCACHE_SLOPPINESS=pch_defines,time_macros CCACHE_BASEDIR=$root
  cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING "${first_time[@]}" "$@" >&2
  cmake --build "$build" -j "$(nproc)" >&2
}
