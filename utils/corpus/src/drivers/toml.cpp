#include <toml++/toml.h>

long retries(std::string_view text) { return toml::parse(text)["retries"].value_or(3L); }
