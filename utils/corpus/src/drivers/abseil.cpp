#include <absl/container/flat_hash_map.h>
#include <string>

int count(const std::string &word) {
  absl::flat_hash_map<std::string, int> seen;
  return ++seen[word];
}
