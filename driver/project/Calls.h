//===- Calls.h - The commands of a project's build --------------*- C++ -*-===//

#ifndef PMA_DRIVER_PROJECT_CALLS_H
#define PMA_DRIVER_PROJECT_CALLS_H

#include "runtime/recipe/CompileCommand.h"
#include "runtime/support/Wire.h"
#include "llvm/Support/Error.h"

namespace pma {

/// A file with the hash of what it held at some moment.
struct FileVersion {
  std::string Path, Hash;
};

/// One thing that the build has had a compiler or a binary tool do. A command
/// that compiles and links counts as several.
struct Call {
  enum Kind : uint8_t { Compile, Link, Tool } Does = Tool;
  std::string Folder;
  /// The name by which the compiler was called, or the path of the tool.
  std::string Program;
  /// Of a link or a tool: all words after the program.
  Words Arguments;
  /// Of a compile: its source as it was spelled, and the flags that write no
  /// file.
  std::string Source;
  std::vector<Words> Flags;
  std::vector<FileVersion> Inputs;
  FileVersion Output;

  bool isCXX() const;
  /// The same for a compile in every build of the project.
  std::string key() const;
};

/// What takes the place of the project's compiler.
struct Toolchain {
  /// The drivers for C and for C++, with any launcher.
  Words C, CXX;
  /// They come after the project's own.
  Words Flags;
  /// It may not know the project's flags, so it gets only the portable ones.
  bool IsForeign = false;
  /// Its programs need a shared runtime, and their symbols.
  bool Instruments = false;

  /// Reads the value of --good or --bad, whose name is \p Option.
  static llvm::Expected<Toolchain> read(llvm::StringRef Option,
                                        llvm::StringRef Command);
  Toolchain with(const Words &More) const;
  const Words &driverFor(const Call &Made) const {
    return Made.isCXX() ? CXX : C;
  }
  llvm::StringRef program() const { return C.back(); }
  bool operator==(const Toolchain &) const = default;
};

/// How one source is compiled.
struct Treatment {
  Toolchain By;
  /// If given, the file that is compiled in the place of the source. The
  /// project's macros and headers are expanded in it.
  std::string Text;

  bool operator==(const Treatment &) const = default;
};

/// A way to build the whole project.
struct Mix {
  /// The treatments of some compiles, by their keys; and of all others.
  std::vector<std::pair<std::string, Treatment>> Chosen;
  Toolchain Rest, Linker;

  /// Compiles and links everything with \p Tools.
  static Mix of(const Toolchain &Tools) { return {{}, Tools, Tools}; }
  void choose(const Call &Compile, Treatment How);
  Treatment treatmentOf(const Call &Compile) const;
};

/// The flags of \p Compile under \p How, the toolchain's included.
std::vector<Words> flagsOf(const Call &Compile, const Treatment &How);
/// The command that does \p Compile as \p How says, and writes \p Object.
Words compileCommand(const Call &Compile, const Treatment &How,
                     const std::string &Object);
/// The command that does \p Made, which is no compile.
Words linkCommand(const Call &Made, const Toolchain &Linker);

template <typename IO> void fields(IO &Visit, FileVersion &F) {
  Visit(F.Path, F.Hash);
}
template <typename IO> void fields(IO &Visit, Call &C) {
  Visit(C.Does, C.Folder, C.Program, C.Arguments, C.Source, C.Flags, C.Inputs,
        C.Output);
}
template <typename IO> void fields(IO &Visit, Toolchain &T) {
  Visit(T.C, T.CXX, T.Flags, T.IsForeign, T.Instruments);
}
template <typename IO> void fields(IO &Visit, Treatment &T) {
  Visit(T.By, T.Text);
}
template <typename IO>
void fields(IO &Visit, std::pair<std::string, Treatment> &P) {
  Visit(P.first, P.second);
}
template <typename IO> void fields(IO &Visit, Mix &M) {
  Visit(M.Chosen, M.Rest, M.Linker);
}

template <typename... Ts> std::string encoded(const Ts &...Values) {
  Encoder E;
  E(Values...);
  return E.Bytes;
}
/// Nothing, unless \p Bytes are a whole \p T.
template <typename T> std::optional<T> decoded(llvm::StringRef Bytes) {
  Decoder D(Bytes);
  T Value;
  D(Value);
  return D.complete() ? std::optional(std::move(Value)) : std::nullopt;
}

} // namespace pma

#endif
