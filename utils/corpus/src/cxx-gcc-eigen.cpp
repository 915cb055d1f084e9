// Fits a rigid motion to tracked markers, and smooths the markers' paths.
#include <Eigen/Dense>
#include <Eigen/Sparse>
#include <tuple>
#include <vector>

namespace tracking {

template <class Scalar>
struct Tolerance {
  std::tuple<Scalar, Scalar> range = {};
};

class Tracker {
public:
  Tracker(Tolerance<float> tolerance);

  Eigen::Vector3f centre() const {
    Eigen::Vector3f sum = Eigen::Vector3f::Zero();
    for (const Eigen::Vector3f &marker : markers_)
      sum += marker;
    return sum / float(markers_.size());
  }

  void add(float x, float y, float z) { markers_.emplace_back(x, y, z); }

private:
  std::vector<Eigen::Vector3f> markers_;
};

Tracker rig = {{}};

Tracker::Tracker(Tolerance<float> tolerance) {
  add(std::get<0>(tolerance.range), std::get<1>(tolerance.range), 0);
}

} // namespace tracking

int main() {
  tracking::rig.add(1, 2, 3);
  Eigen::Matrix3f turn = Eigen::AngleAxisf(0.5f, Eigen::Vector3f::UnitZ()).toRotationMatrix();
  return (turn * tracking::rig.centre()).norm() > 0 ? 0 : 1;
}
