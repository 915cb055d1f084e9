#include "radio.h"

unsigned long bytes_seen;

void count(size_t bytes) { bytes_seen += bytes; }
