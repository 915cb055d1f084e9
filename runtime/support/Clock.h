//===- Clock.h - Time and memory used ---------------------------*- C++ -*-===//

#ifndef PMA_RUNTIME_SUPPORT_CLOCK_H
#define PMA_RUNTIME_SUPPORT_CLOCK_H

#include <chrono>
#include <cstdint>
#include <fstream>
#include <string>
#include <sys/resource.h>

namespace pma {

/// Seconds on a clock that never goes back.
inline double now() {
  auto Ticks = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration<double>(Ticks).count();
}

/// \p Who is RUSAGE_SELF, or RUSAGE_CHILDREN for those already waited for.
inline double cpuSeconds(int Who) {
  rusage Usage = {};
  getrusage(Who, &Usage);
  return double(Usage.ru_utime.tv_sec + Usage.ru_stime.tv_sec) +
         double(Usage.ru_utime.tv_usec + Usage.ru_stime.tv_usec) / 1e6;
}

/// The most bytes that this process has held in memory.
inline uint64_t peakMemory() {
  // getrusage would count the peak of the process that started this one too.
  std::ifstream Status("/proc/self/status");
  for (std::string Word; Status >> Word;)
    if (uint64_t Kibibytes = 0; Word == "VmHWM:" && Status >> Kibibytes)
      return Kibibytes << 10;
  rusage Usage = {};
  getrusage(RUSAGE_SELF, &Usage);
  return uint64_t(Usage.ru_maxrss) << 10;
}

} // namespace pma

#endif
