#include <Eigen/Core>

float trace_of_square(const Eigen::Matrix3f &m) { return (m * m.transpose()).trace(); }
