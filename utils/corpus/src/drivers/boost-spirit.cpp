#include <boost/spirit/home/x3.hpp>
#include <vector>

bool read_list(const char *first, const char *last, std::vector<int> &numbers) {
  namespace x3 = boost::spirit::x3;
  return x3::phrase_parse(first, last, x3::int_ % ',', x3::space, numbers);
}
