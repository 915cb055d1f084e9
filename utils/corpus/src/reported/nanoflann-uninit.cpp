// Indexes cities by their places.
#include <nanoflann.hpp>

struct Cities {
  std::vector<std::array<float, 2>> places;
  size_t kdtree_get_point_count() const { return places.size(); }
  float kdtree_get_pt(size_t city, size_t axis) const { return places[city][axis]; }
  template <class Box> bool kdtree_get_bbox(Box &) const { return false; }
};
using Metric = nanoflann::L2_Simple_Adaptor<float, Cities>;
using Tree = nanoflann::KDTreeSingleIndexDynamicAdaptor<Metric, Cities, 2>;

size_t count(const Cities &cities) { return Tree(2, cities).getAllIndices().size(); }
