#include "driver/bug/Probe.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace pma;

Claim::Claim(const Twine &Text, ArrayRef<Probe> Basis)
    : Text(Text.str()), Basis(Basis) {
  assert(!Basis.empty() && "a claim needs a probe");
  if (const Probe *Mute = find_if_not(Basis, std::mem_fn(&Probe::tells));
      Mute != Basis.end())
    this->Text = Mute->Subject + " cannot tell: it " + Mute->Detail + ".";
}

Claim Claim::notKnown(const Twine &Why) {
  Claim Open;
  Open.Text = Why.str();
  return Open;
}

bool Claim::holds() const {
  return !Basis.empty() && all_of(Basis, std::mem_fn(&Probe::tells));
}

std::string Judgement::text() const {
  const char *Sentence =
      Whose == NotKnown ? "It is not known whether this is a compiler bug."
      : Whose == Program
          ? "This is probably no compiler bug, but the program's own."
      : IsCertain ? "This is a compiler bug."
                  : "This is probably a compiler bug.";
  return Sentence + ("\n" + Reason.text());
}
