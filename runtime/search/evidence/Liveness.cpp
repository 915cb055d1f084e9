#include "runtime/search/evidence/Liveness.h"
#include "runtime/search/core/Tester.h"
#include "runtime/search/core/Tuning.h"

using namespace llvm;
using namespace pma;

Liveness::Liveness(const ParsedText &Text, const Session &S)
    : Text(Text), S(S), Links(Text.units()), Live(Text.units().size()) {}

bool Liveness::isOffered(UnitIndex U) const {
  const Unit &It = Text.units()[U];
  // Where a function can do without a body, `body` does more than a stub.
  if (It.Kind == Pass::Stubs && !S.tests().links() &&
      (It.Parent == NoUnit || !Links.isNeeded(It.Parent)))
    return false;
  return S.Options.Passes[size_t(It.Kind)] && It.pass().Level != Finish &&
         Text.isAllowed(U);
}

bool Liveness::isAlive(UnitIndex U) const {
  const Unit &It = Text.units()[U];
  const UnitIndex Home = It.pass().isStructural() ? U : It.Parent;
  return Home == NoUnit || Live[Home];
}

bool Liveness::isMostlyAlive() const {
  BitVector Reached(Text.units().size());
  Links.mark(Links.roots(), Reached);
  double Dead = 0;
  for (UnitIndex U : Links.usersFirst())
    if (UnitIndex Parent = Text.units()[U].Parent;
        !Reached[U] && (Parent == NoUnit || Reached[Parent]))
      Dead += Text.units()[U].Weight;
  return Dead <= tuning::LittleDeadShare * Text.tokens().size();
}

std::vector<UnitIndex> Liveness::dead(ArrayRef<UnitIndex> AlsoKept) const {
  BitVector Reached = Live;
  Links.mark(AlsoKept, Reached);
  std::vector<UnitIndex> Dead;
  copy_if(Links.usersFirst(), std::back_inserter(Dead),
          [&](UnitIndex U) { return !Reached[U]; });
  return Dead;
}

void Liveness::update(const Evidence &Learned, const Anchors &Kept) {
  auto IsMentioned = [&](UnitIndex U) {
    return editsAny(Text, U, Kept.Diagnosed.Mentioned);
  };
  std::vector<UnitIndex> Roots = Links.roots().vec();
  // A bug needs few of a large file's external functions. So once the rest of
  // the dead code is gone, all but `main` count as dead too.
  if (Roots.size() >= tuning::ManyRoots && isMostlyAlive())
    erase_if(Roots, [&](UnitIndex U) {
      const Unit &It = Text.units()[U];
      return It.Kind == Pass::Declarations && !IsMentioned(U) &&
             Text.tokens().find(Text.tokens().within(It.extent()), "main") ==
                 NoToken;
    });
  auto Pins = [&](const Failure &F) {
    return F.Pins && F.When.Text >= Kept.PinsSince;
  };
  for (UnitIndex U : Links.usersFirst())
    if (any_of(Learned.failuresOf(Text.keyOf(U)), Pins) ||
        Learned.isHeld(Text.keyOf(U)) || IsMentioned(U) ||
        !S.Options.uses(Mechanism::Slicing) || !isOffered(U))
      Roots.push_back(U);
  Live.reset();
  Links.mark(Roots, Live);
}

double Liveness::gainOf(UnitIndex U) const {
  const Unit &It = Text.units()[U];
  // A new root is taken to free half of the code outside its function.
  if (It.Parent != NoUnit && It.pass().has(OnPath))
    return std::max(tuning::LeastGain,
                    It.Weight +
                        (Text.tokens().size() - Links.retained(It.Parent)) / 2);
  return std::max(tuning::LeastGain,
                  It.Weight + tuning::FreedShare * keptAliveBy(U));
}

/// The share that \p U has in the tokens elsewhere which its code refers to.
double Liveness::keptAliveBy(UnitIndex U) const {
  const Unit &It = Text.units()[U];
  if (It.Parent != NoUnit && It.pass().has(Frees))
    return Links.retained(It.Parent);
  double Tokens = Links.retained(U);
  if (!It.pass().isStructural())
    for (UnitIndex Target : It.Uses)
      Tokens += Links.share(Target);
  return Tokens;
}

double Liveness::gainOf(ArrayRef<Member> Members) const {
  BitVector Chosen(Text.units().size());
  for (const Member &M : Members)
    Chosen.set(M.Unit);
  double Gain = 0;
  for (const Member &M : Members) {
    UnitIndex Outer = Text.units()[M.Unit].Parent;
    while (Outer != NoUnit && !Chosen[Outer])
      Outer = Text.units()[Outer].Parent;
    Gain += Outer == NoUnit ? gainOf(M.Unit) : 0;
  }
  return Gain;
}
