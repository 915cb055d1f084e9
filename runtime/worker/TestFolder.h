//===- TestFolder.h - The private folders of one test -----------*- C++ -*-===//

#ifndef PMA_RUNTIME_WORKER_TESTFOLDER_H
#define PMA_RUNTIME_WORKER_TESTFOLDER_H

#include "runtime/exec/Protocol.h"
#include <filesystem>

namespace pma {

/// The folder in which workers make theirs.
std::filesystem::path scratchFolder();
/// The first \p MaxBytes of \p File, or nothing if it cannot be read.
std::string readStart(const std::filesystem::path &File, size_t MaxBytes);
/// Removes \p Folder, even if a test has taken away permissions in it.
void removeTree(const std::filesystem::path &Folder);
/// Marks \p Run as one that has no verdict, since \p What has failed with the
/// errno \p Reason. Returns false.
bool refuse(TestRun &Run, const std::string &What, int Reason);

constexpr size_t MaxLogBytes = 1 << 18;

class TestFolder {
public:
  TestFolder(const TestSetup &Setup, const Order &Test)
      : Setup(Setup), Test(Test) {}
  TestFolder(const TestFolder &) = delete;
  TestFolder &operator=(const TestFolder &) = delete;
  ~TestFolder();

  /// Makes a folder below \p Scratch that holds only the files, and a TMPDIR,
  /// and moves this process there. Its root is \p Wanted if that name is free.
  /// If there is no folder to be had, \p Run says why.
  bool enter(const std::filesystem::path &Scratch, const std::string &Wanted,
             TestRun &Run);
  /// Adds to \p Run what the test has left behind, and what it printed about
  /// the files. A test that has run out of disk space gets no verdict.
  void inspect(TestRun &Run) const;

  /// The real path of the folder around the test's own and its TMPDIR.
  const std::filesystem::path &root() const { return Root; }
  /// The file to which the probes of a program write.
  std::string profile() const { return Root / "profile"; }

private:
  void readLogs(TestRun &Run) const;

  const TestSetup &Setup;
  const Order &Test;
  std::filesystem::path Root;
};

} // namespace pma

#endif
