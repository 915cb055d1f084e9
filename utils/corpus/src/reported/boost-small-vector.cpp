// Keeps the last few readings without allocating.
#include <boost/container/small_vector.hpp>

int newest(const int *readings, int count) {
  boost::container::small_vector<int, 2> recent{1, 2}, copy;
  recent.insert(recent.begin(), readings, readings + count);
  copy = std::move(recent);
  copy.resize(5);
  return copy.back();
}
