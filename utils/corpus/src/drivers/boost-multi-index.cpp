#include <boost/multi_index/member.hpp>
#include <boost/multi_index/ordered_index.hpp>
#include <boost/multi_index_container.hpp>

namespace mi = boost::multi_index;
struct Part {
  int id;
};
using ById = mi::ordered_unique<mi::member<Part, int, &Part::id>>;

bool add(int id) {
  boost::multi_index_container<Part, mi::indexed_by<ById>> parts;
  return parts.insert({id}).second;
}
