#include "runtime/support/JSON.h"
#include "runtime/support/Errors.h"

using namespace llvm;

Expected<json::Value> pma::parseJSON(StringRef Text) {
  constexpr int MaxDepth = 64;
  Text.consume_front("\xEF\xBB\xBF");
  int Depth = 0;
  bool InString = false;
  for (size_t I = 0; I < Text.size(); ++I) {
    char C = Text[I];
    if (C == '"')
      InString = !InString;
    else if (InString)
      I += C == '\\';
    else
      Depth += (C == '[' || C == '{') - (C == ']' || C == '}');
    if (Depth > MaxDepth)
      return failure("it is nested more than " + Twine(MaxDepth) + " deep");
  }
  Expected<json::Value> Parsed = json::parse(Text);
  if (!Parsed)
    return failure("it is not JSON: " + toString(Parsed.takeError()));
  return Parsed;
}

Expected<json::Value> pma::parseStoredJSON(StringRef Text, int Known) {
  Expected<json::Value> Value = parseJSON(Text);
  if (!Value)
    return Value;
  json::Path::Root Root;
  json::ObjectMapper Fields(*Value, Root);
  int Version = 0;
  if (!Fields || !Fields.map("version", Version))
    return Root.getError();
  if (Version != Known)
    return failure("it has version " + Twine(Version) + ", and only " +
                   Twine(Known) + " is known");
  return Value;
}
