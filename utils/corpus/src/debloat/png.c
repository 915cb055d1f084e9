/* Decodes PNG files with the library under reduction, and sums their pixels. */
#include <stdio.h>

unsigned char *stbi_load(const char *path, int *width, int *height, int *channels, int wanted);
void stbi_image_free(void *pixels);

int main(int count, char **paths) {
  for (int i = 1; i < count; i++) {
    int width = 0, height = 0, channels = 0;
    unsigned char *pixels = stbi_load(paths[i], &width, &height, &channels, 4);
    if (!pixels)
      return 1;
    unsigned sum = 0;
    for (int at = 0; at < width * height * 4; at++)
      sum = sum * 31 + pixels[at];
    printf("%d x %d, %d channels: %u\n", width, height, channels, sum);
    stbi_image_free(pixels);
  }
}
