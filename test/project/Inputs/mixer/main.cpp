#include "mixer.h"
#include <cstdio>

int main() {
  float volume = 0.25f;
  Mixer mixer(volume);
  mixer.add("low", std::make_unique<Saw>(3), 2);
  mixer.add("high", std::make_unique<Saw>(7), 11);
  for (const char *name : {"low", "high"})
    for (float value : mixer.render(4, name))
      std::printf("%g\n", value);
}
