#include "runtime/units/UnitsJSON.h"
#include "runtime/support/Errors.h"
#include "runtime/support/JSON.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SHA256.h"

using namespace llvm;
using namespace pma;

constexpr int64_t Version = 1;

static std::string sha256(StringRef Text) {
  return toHex(SHA256::hash(arrayRefFromStringRef(Text)), /*LowerCase=*/true);
}

static void writeEdit(json::OStream &J, const Edit &E) {
  J.object([&] {
    J.attribute("begin", E.Range.Begin);
    J.attribute("end", E.Range.End);
    if (!json::isUTF8(E.Text))
      J.attribute("hex", toHex(E.Text));
    else if (!E.Text.empty())
      J.attribute("text", E.Text);
    if (E.IsExact)
      J.attribute("exact", true);
  });
}

static void writeUnit(raw_ostream &OS, size_t Id, const Unit &U) {
  json::OStream J(OS);
  J.object([&] {
    J.attribute("id", Id);
    J.attribute("kind", U.pass().Name);
    if (U.Parent != NoUnit)
      J.attribute("parent", U.Parent);
    J.attribute("weight", U.Weight);
    if (U.Root)
      J.attribute("root", true);
    J.attributeArray("edits", [&] {
      for (const Edit &E : U.Edits)
        writeEdit(J, E);
    });
    if (!U.Needs.empty())
      J.attribute("needs", json::Array(U.Needs));
    if (!U.Uses.empty() && U.pass().isStructural())
      J.attribute("uses", json::Array(U.Uses));
  });
}

void pma::writeUnits(raw_ostream &OS, StringRef Name, const Program &P,
                     ArrayRef<Unit> Units) {
  OS << R"({"version":)" << Version << R"(,"file":)" << jsonText(Name)
     << R"(,"sha256":")" << sha256(P.file(0)) << R"(","units":[)";
  for (auto [Id, U] : enumerate(Units)) {
    OS << (Id ? ",\n" : "\n");
    writeUnit(OS, Id, U);
  }
  OS << "\n]}\n";
}

static std::optional<uint32_t> below(const json::Value *V, size_t Limit) {
  std::optional<int64_t> N = V ? V->getAsInteger() : std::nullopt;
  if (!N || *N < 0 || uint64_t(*N) >= Limit)
    return std::nullopt;
  return *N;
}

static Expected<Edit> readEdit(const json::Value &V, Span File) {
  const json::Object *O = V.getAsObject();
  if (!O)
    return failure("an edit is not an object");
  std::optional<uint32_t> Begin = below(O->get("begin"), File.size() + 1);
  std::optional<uint32_t> End = below(O->get("end"), File.size() + 1);
  if (!Begin || !End || *Begin > *End)
    return failure("an edit's \"begin\" and \"end\" are no range of the file");
  Edit E{{File.Begin + *Begin, File.Begin + *End},
         O->getString("text").value_or("").str(),
         O->getBoolean("exact").value_or(false)};
  if (O->get("text") && !O->getString("text"))
    return failure("an edit's \"text\" is not a string");
  if (O->get("hex") &&
      !tryGetFromHex(O->getString("hex").value_or("?"), E.Text))
    return failure("an edit's \"hex\" is not hexadecimal");
  return E;
}

static Error readLinks(const json::Object &O, StringRef Key, size_t Count,
                       SmallVectorImpl<UnitIndex> &Links) {
  if (!O.get(Key))
    return Error::success();
  const json::Array *List = O.getArray(Key);
  if (!List)
    return failure("\"" + Key + "\" is not a list");
  for (const json::Value &V : *List) {
    std::optional<uint32_t> Id = below(&V, Count);
    if (!Id)
      return failure("\"" + Key + "\" names a unit that does not exist");
    Links.push_back(*Id);
  }
  return Error::success();
}

static Error readUnit(const json::Value &V, size_t Id, size_t Count, Span File,
                      Unit &U) {
  const json::Object *O = V.getAsObject();
  if (!O || below(O->get("id"), Count) != Id)
    return failure("expected an object whose \"id\" is its place in the list");
  StringRef Kind = O->getString("kind").value_or("");
  std::optional<Pass> P = passNamed(Kind);
  if (!P)
    return failure("unknown kind \"" + Kind + "\"");
  U.Kind = *P;
  U.Root = O->getBoolean("root").value_or(false);
  std::optional<int64_t> Weight = O->getInteger("weight");
  if (!Weight || !isInt<32>(*Weight))
    return failure("\"weight\" is not an integer");
  U.Weight = int32_t(*Weight);
  U.Parent = below(O->get("parent"), Count).value_or(NoUnit);
  if (O->get("parent") && U.Parent == NoUnit)
    return failure("\"parent\" names a unit that does not exist");
  const json::Array *Edits = O->getArray("edits");
  if (!Edits || Edits->empty())
    return failure("it has no \"edits\"");
  for (const json::Value &E : *Edits)
    if (Error Err = readEdit(E, File).moveInto(U.Edits.emplace_back()))
      return Err;
  if (Error Err = readLinks(*O, "needs", Count, U.Needs))
    return Err;
  return readLinks(*O, "uses", Count, U.Uses);
}

static Error checkParents(const UnitList &Units) {
  for (auto [Id, U] : enumerate(Units)) {
    if (U.Parent == NoUnit)
      continue;
    // Of two units with one extent the earlier is the parent: so no cycles.
    Span Outer = Units[U.Parent].extent();
    if (!Outer.contains(U.extent()) || (Outer == U.extent() && U.Parent >= Id))
      return failure("unit " + Twine(Id) + ": its parent does not enclose it");
  }
  return Error::success();
}

Expected<UnitList> pma::readUnits(StringRef JSON, const Program &P) {
  Expected<json::Value> Parsed = parseJSON(JSON);
  if (!Parsed)
    return Parsed.takeError();
  const json::Object *Top = Parsed->getAsObject();
  std::optional<int64_t> Found =
      Top ? Top->getInteger("version") : std::nullopt;
  if (!Found)
    return failure("it has no \"version\"");
  if (*Found != Version)
    return failure("it has version " + Twine(*Found) +
                   ", and this release reads version " + Twine(Version));
  const json::Array *List = Top->getArray("units");
  if (!List)
    return failure("it has no list of \"units\"");
  const Span *File = find_if(P.files(), [&](Span F) {
    return Top->getString("sha256") == sha256(P.text(F));
  });
  if (File == P.files().end())
    return failure("it was made from another text: its \"sha256\" matches no "
                   "input file");
  UnitList Units(List->size());
  for (auto [Id, V] : enumerate(*List))
    if (Error Err = readUnit(V, Id, Units.size(), *File, Units[Id]))
      return failure("unit " + Twine(Id) + ": " + toString(std::move(Err)));
  if (Error Err = checkParents(Units))
    return Err;
  return Units;
}
