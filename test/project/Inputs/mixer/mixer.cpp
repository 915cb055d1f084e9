#include "mixer.h"

void Mixer::add(const std::string &name, std::unique_ptr<Source> source, unsigned turn) {
  turns[int(sources.size())] = turn;
  sources.push_back(std::move(source));
  names.push_back(name);
}

// GCC 12 takes the two shifts for a rotation, also by 8 bits or more.
std::vector<float> Mixer::render(int length, const std::string &name) {
  std::vector<float> out(length);
  for (size_t i = 0; i < sources.size(); i++)
    for (int time = 0; time < length && names[i] == name; time++) {
      unsigned wide = sources[i]->sample(time), turn = turns.at(int(i));
      out[time] += volume * (unsigned char)((wide << turn) | (wide >> (-turn & 7)));
    }
  return out;
}
