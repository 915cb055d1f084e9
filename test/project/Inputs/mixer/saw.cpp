#include "mixer.h"

unsigned char Saw::sample(int time) const { return (unsigned char)(65 + step * time); }
