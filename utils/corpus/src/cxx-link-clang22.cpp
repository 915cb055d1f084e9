// Sorts settings by a key that is hashed at compile time.
#include <algorithm>
#include <cstdio>
#include <map>
#include <string>
#include <string_view>
#include <vector>

consteval unsigned hashOf(std::string_view text) {
  unsigned sum = 5381;
  for (char letter : text)
    sum = sum * 33 + static_cast<unsigned char>(letter);
  return sum;
}

template <auto Seed> class Shuffler {
public:
  void add(const std::string &name, int value) { settings[name] = value; }
  std::vector<unsigned> order() const {
    std::vector<unsigned> keys;
    for (const auto &[name, value] : settings)
      keys.push_back(Seed() ^ unsigned(name.size() * value));
    std::sort(keys.begin(), keys.end());
    return keys;
  }

private:
  std::map<std::string, int> settings;
};

int main() {
  Shuffler<[] { return hashOf("release"); }> shuffler;
  shuffler.add("port", 8080);
  shuffler.add("workers", 4);
  for (unsigned key : shuffler.order())
    std::printf("%u\n", key);
}
