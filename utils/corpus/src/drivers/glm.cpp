#include <glm/glm.hpp>
#include <glm/gtc/matrix_transform.hpp>

glm::vec4 turn(glm::vec4 point, float angle) {
  return glm::rotate(glm::mat4(1), angle, glm::vec3(0, 0, 1)) * point;
}
