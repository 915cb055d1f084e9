#include <cereal/archives/binary.hpp>
#include <cereal/types/vector.hpp>

struct Track {
  std::vector<double> heights;
  template <class Archive> void serialize(Archive &archive) { archive(heights); }
};

void save(std::ostream &out, const Track &track) {
  cereal::BinaryOutputArchive archive(out);
  archive(track);
}
