//===- Project.h - A project that can be built in any mix -------*- C++ -*-===//
//
// The good build runs once, and is recorded. After that, a mix of good and bad
// objects costs only the links that depend on them. If those links do not give
// what the real build does, as when a tool that the build runs is miscompiled,
// each mix takes a whole build.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_DRIVER_PROJECT_PROJECT_H
#define PMA_DRIVER_PROJECT_PROJECT_H

#include "driver/project/Recording.h"
#include "driver/project/Workshop.h"

namespace pma {

class Project {
public:
  /// How the check fares with a mix.
  struct Verdict {
    enum Kind : uint8_t { DoesNotBuild, Passes, Fails } Is = DoesNotBuild;
    /// How the last command has ended, and what it has printed.
    std::string Account;
  };
  /// What a check is run with besides its mix.
  struct Conditions {
    /// Environment variables.
    Words Settings;
    /// How many times as long as usual it may take.
    double Slowdown = 1;
  };

  /// The project lies in \p Folder, which is only read.
  Project(Workshop &Shop, std::string Folder, const Toolchain &Good,
          Toolchain Bad);

  /// Builds it with the good compiler. Fails unless the check passes on that.
  llvm::Error record();
  /// Fails unless the check fails with the bad compiler.
  llvm::Error compareSides();
  /// Fails if the check does not always give the same answer with \p M.
  llvm::Error checkSteadiness(const Mix &M, Verdict::Kind Wanted);

  /// The compiles on which the check depends, each once.
  llvm::ArrayRef<Call> compiles() const { return Compiles; }
  /// The flags with which its links name libraries outside the project.
  Words libraries() const;
  /// The source of \p Compile, as seen from the project's folder.
  std::string nameOf(const Call &Compile) const;
  /// The same for any \p Path that starts in \p Folder.
  std::string nameOf(llvm::StringRef Path, llvm::StringRef Folder) const;

  /// Builds \p M, and runs the check. The tree stays as that leaves it.
  Verdict run(const Mix &M, const Conditions &With);
  /// The same, unless the verdict is known.
  Verdict test(const Mix &M);
  bool fails(const Mix &M) { return test(M).Is == Verdict::Fails; }
  bool passes(const Mix &M) { return test(M).Is == Verdict::Passes; }
  /// All good objects, linked by the bad compiler.
  Mix innocent() const { return {{}, Good, Bad}; }

  /// The object of each of \p Wanted under \p M, or nothing for one that does
  /// not compile. \p Log gets the errors.
  Words objectsOf(llvm::ArrayRef<Call> Wanted, const Mix &M, std::string &Log);
  /// Puts the source of \p Compile back, if the build has deleted it.
  void restoreSource(const Call &Compile);

  Workshop &Shop;
  /// The objects of Good can be linked with those of Bad.
  const Toolchain GoodAsGiven, Good, Bad;
  /// How many times a mix was built and checked.
  size_t Checks = 0;

private:
  llvm::Error recordAnew();
  void listCompiles();
  TestRun rebuild(const Plan &Orders);
  bool relink(const Mix &M, std::string &Log);
  TestRun check(const Plan &Orders, const Conditions &With);
  llvm::StringRef noteOnConfinement() const;

  std::string Folder;
  Words LeftOut;
  Recording Recorded;
  std::vector<Call> Compiles;
  /// A mix takes a whole build.
  bool Rebuilds = false;
};

} // namespace pma

#endif
