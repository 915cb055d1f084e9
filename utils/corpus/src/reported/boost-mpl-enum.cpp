// Narrows a count of samples, and refuses one that does not fit.
#include <boost/numeric/conversion/cast.hpp>
#include <cstdio>

int main(int count, char **) {
  long samples = 70000L * count;
  std::printf("%d\n", boost::numeric_cast<short>(samples / 3));
}
