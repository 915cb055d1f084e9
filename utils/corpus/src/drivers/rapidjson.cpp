#include <rapidjson/document.h>

int width_of(const char *text) {
  rapidjson::Document document;
  document.Parse(text);
  return document["width"].GetInt();
}
