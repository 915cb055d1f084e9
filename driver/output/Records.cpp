#include "driver/output/Records.h"
#include "runtime/support/Errors.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace pma;
namespace fs = sys::fs;

Error Records::open() {
  for (const std::string &Path :
       {C.ReportPath, C.TracePath, C.LessonsPath, C.LogPath}) {
    if (Error Err = W.checkDistinct(Path, "an output"))
      return Err;
    if (fs::equivalent(Path, C.TestProgram) ||
        fs::equivalent(Path, C.UnitsPath))
      return failure("'" + Path + "' is both an output and an input");
  }
  std::unique_ptr<raw_fd_ostream> Log;
  for (const auto &[Stream, Path] : {std::pair(&Report, C.ReportPath),
                                     {&Trace, C.TracePath},
                                     {&Lessons, C.LessonsPath},
                                     {&Log, C.LogPath}}) {
    std::error_code Failed;
    bool Appends = Stream == &Log || StringRef(Path).starts_with("/dev/");
    if (!Path.empty())
      *Stream = std::make_unique<raw_fd_ostream>(
          Path, Failed, Appends ? fs::OF_Append : fs::OF_None);
    if (Failed) {
      Stream->reset();
      return failure("cannot write '" + Path + "'", Failed);
    }
  }
  if (Trace)
    writeTraceHeader(*Trace, C);
  return Steps.open();
}

void Records::keepStep(uint32_t Tokens) {
  if (Error Err = Steps.add(Tokens))
    Failure = toString(std::move(Err));
}

void Records::store(const std::string &Path, StringRef Text) {
  Error Err = makeFolder(sys::path::parent_path(Path));
  if (Err || (Err = writeFile(Path, Text)))
    Failure = toString(std::move(Err));
}

void Records::keepExtra(const Program &Candidate) {
  const char *Pattern = C.Speaks == Dialect::CReduce ? "creduce_extra_{0,0+5}"
                        : C.Speaks == Dialect::CVise ? "cvise_extra_{0,0+4}"
                                                     : "pma_extra_{0,0+5}";
  std::string Folder;
  do
    Folder = formatv(Pattern, Copies++);
  while (fs::exists(Folder));
  for (auto [I, File] : enumerate(W.files()))
    store(Folder + "/" + File.TestPath, Candidate.file(I));
}

void Records::keepChiselTrial(const Trial &T, bool Passed) {
  for (auto [I, File] : enumerate(W.files()))
    if (T.Text->file(I) != W.contents().file(I))
      store(formatv("{0}/{1}.{2}.{3}.{4}.c", C.OutputFolder,
                    sys::path::filename(File.Name), Copies++,
                    T.Kind == Pass::Declarations ? "global" : "local",
                    Passed ? "success" : "fail"),
            T.Text->file(I));
}

void Records::decided(double Time, const Trial &T, Verdict V, Basis B,
                      const TestRun *Run) {
  if (Trace)
    writeTraceEntry(*Trace, Time, T, V, B, Run ? Run->Seconds : 0);
  if (Run && Run->How == TestRun::Exited && Run->Code == C.AlsoInteresting)
    keepExtra(*T.Text);
  if (Run && C.Speaks == Dialect::Chisel && C.SaveTemps)
    keepChiselTrial(T, Run->passed());
}

void Records::saved(double Time, uint64_t Tests, const Tokens &Best) {
  if (Trace)
    writeTraceProgress(*Trace, Time, Tests, Best);
  keepStep(Best.count());
}

Error Records::close(const Summary *Figures) {
  if (Report && Figures)
    writeReport(*Report, C, W, *Figures);
  for (const auto &[Stream, Path] : {std::pair(&Report, C.ReportPath),
                                     {&Trace, C.TracePath},
                                     {&Lessons, C.LessonsPath}})
    if (std::unique_ptr<raw_fd_ostream> Closing = std::move(*Stream)) {
      Closing->flush();
      if (Closing->has_error())
        Failure =
            toString(failure("cannot write '" + Path + "'", Closing->error()));
      Closing->clear_error();
    }
  return Failure.empty() ? Error::success() : failure(Failure);
}
