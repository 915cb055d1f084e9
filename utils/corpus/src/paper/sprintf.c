/* The whole of stb_sprintf. */
#define STB_SPRINTF_IMPLEMENTATION
#include <stb/stb_sprintf.h>
