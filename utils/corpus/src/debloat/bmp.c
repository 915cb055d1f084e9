/* Converts pictures to BMP with the library under reduction, and sums the bytes. */
#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_PNG
#include <stb/stb_image.h>

int stbi_write_bmp_to_func(void (*write)(void *, void *, int), void *context, int width,
                           int height, int channels, const void *pixels);

static void add(void *sum, void *bytes, int size) {
  for (int at = 0; at < size; at++)
    *(unsigned *)sum = *(unsigned *)sum * 31 + ((unsigned char *)bytes)[at];
}

int main(int count, char **paths) {
  for (int i = 1; i < count; i++)
    for (int channels = 3; channels <= 4; channels++) {
      int width = 0, height = 0;
      unsigned sum = 0;
      unsigned char *pixels = stbi_load(paths[i], &width, &height, NULL, channels);
      if (!pixels || !stbi_write_bmp_to_func(add, &sum, width, height, channels, pixels))
        return 1;
      printf("%u\n", sum);
      stbi_image_free(pixels);
    }
}
