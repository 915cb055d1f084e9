#include "runtime/search/evidence/Trail.h"
#include "runtime/search/core/Tuning.h"

using namespace llvm;
using namespace pma;

/// The names in a message change, and the words at its ends do not.
constexpr size_t OpeningBytes = 12, EndingBytes = 20;

/// If two diagnostics end in the same words, either may be the one that the
/// test looks for.
static bool areAlike(const Diagnostic &A, const Diagnostic &B) {
  return StringRef(A.Message).take_back(EndingBytes) ==
         StringRef(B.Message).take_back(EndingBytes);
}

std::vector<Diagnostic> pma::newErrors(std::vector<Diagnostic> Found,
                                       ArrayRef<Diagnostic> Symptom) {
  auto Opening = [](const Diagnostic &D) {
    return StringRef(D.Message).take_front(OpeningBytes);
  };
  erase_if(Found, [&](const Diagnostic &D) {
    return !D.IsError || is_contained(map_range(Symptom, Opening), Opening(D));
  });
  return Found;
}

static auto placesOf(const Diagnostic &D) {
  return concat<const uint32_t>(ArrayRef(D.Place), D.NotePlaces);
}

Trail Trail::read(ArrayRef<Diagnostic> Symptom, const ParsedText &Text) {
  const Tokens &Toks = Text.tokens();
  // Beside an error, warnings are noise; and so are several warnings.
  std::vector<const Diagnostic *> Telling;
  for (const Diagnostic &D : Symptom)
    if (D.IsError || Symptom.size() == 1)
      Telling.push_back(&D);
  auto IsShared = [&](uint32_t Byte) {
    return all_of(Symptom, [&](const Diagnostic &D) {
      return !areAlike(D, *Telling.front()) || D.Place == Byte ||
             is_contained(D.NotePlaces, Byte);
    });
  };
  Trail T;
  for (const Diagnostic *D : Telling)
    for (uint32_t Byte : placesOf(*D)) {
      TokenIndex I = Toks.at(Byte);
      if (I >= Toks.size())
        continue;
      T.Mentioned.push_back(Text.labels()[I]);
      if (D == Telling.front() && IsShared(Byte))
        T.Path.push_back(Text.labels()[I]);
    }
  // To try an entrance takes one test, so a few warnings may all have theirs.
  if (Telling.empty() && Symptom.size() <= tuning::FewWarnings)
    append_range(Telling, make_pointer_range(Symptom));
  for (const Diagnostic *D : Telling)
    for (uint32_t Byte : placesOf(*D))
      // What goes wrong in inlined code depends on the function around it.
      if (TokenIndex I = Toks.at(Byte);
          I < Toks.size() && (D->InlinedAt == NoOffset || D->InlinedAt == Byte))
        T.Entrances.push_back(Text.labels()[I]);
  for (Places *List : {&T.Path, &T.Mentioned, &T.Entrances})
    sort(*List);
  return T;
}

bool pma::editsAny(const ParsedText &Text, UnitIndex U,
                   const Trail::Places &Sorted) {
  return !Sorted.empty() && any_of(Text.units()[U].Edits, [&](const Edit &E) {
    const LabelRange Edited = Text.labelsOf(Text.tokens().within(E.Range));
    auto Next = lower_bound(Sorted, Edited.First);
    return Next != Sorted.end() && *Next <= Edited.Last;
  });
}
