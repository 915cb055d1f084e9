// Counts hits on the pages of a large address space.
#include <algorithm>
#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

class HitCounter {
public:
  static constexpr std::size_t Pages = 1 << 22;
  HitCounter() { hits = new std::atomic<std::uint32_t>[Pages]; }
  ~HitCounter() { delete[] hits; }
  void touch(std::uintptr_t address) { ++hits[address >> 12 & (Pages - 1)]; }
  std::vector<std::size_t> hottest(std::uint32_t least) const {
    std::vector<std::size_t> pages;
    for (std::size_t page = 0; page < Pages; ++page)
      if (hits[page] >= least)
        pages.push_back(page);
    std::sort(pages.begin(), pages.end(),
              [&](std::size_t a, std::size_t b) { return hits[a] > hits[b]; });
    return pages;
  }

private:
  std::atomic<std::uint32_t> *hits;
};

std::string describe(const std::vector<std::uintptr_t> &trace) {
  HitCounter counter;
  for (std::uintptr_t address : trace)
    counter.touch(address);
  return std::to_string(counter.hottest(2).size()) + " hot pages";
}
