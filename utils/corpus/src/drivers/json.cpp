#include <nlohmann/json.hpp>

int port_of(const char *text) { return nlohmann::json::parse(text).value("port", 80); }
