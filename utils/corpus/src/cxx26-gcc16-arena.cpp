// Checks at compile time that a packet's header fits its buffer.
#include <array>
#include <cstddef>
#include <numeric>
#include <span>
#include <string_view>

class Buffer {
  int words[8]{};
  std::size_t used = 1;

public:
  constexpr void *take(std::size_t count) {
    void *start = words + used;
    used += count;
    return used <= std::size(words) ? start : nullptr;
  }
  constexpr std::span<const int> contents() const { return {words, used}; }
};

template <class Field> constexpr bool fits(std::string_view layout) {
  Buffer buffer;
  for (char width : layout) {
    Field *field = static_cast<Field *>(buffer.take(width - '0'));
    if (!field)
      return false;
  }
  auto words = buffer.contents();
  return std::accumulate(words.begin(), words.end(), 0) == 0;
}

constexpr std::array accepted{fits<int>("121"), fits<unsigned>("22")};
