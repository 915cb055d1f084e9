#define FMT_HEADER_ONLY
#include <fmt/ranges.h>
#include <vector>

std::string show(const std::vector<int> &numbers) { return fmt::format("{}", numbers); }
