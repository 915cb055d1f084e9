#include "runtime/search/core/CutOffs.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace pma;

std::optional<CutOffs::Reason> CutOffs::reasonFor(Digest Text) const {
  auto Found = Reasons.find(Text);
  return Found == Reasons.end() ? std::nullopt : std::optional(Found->second);
}

void CutOffs::setReason(Digest Text, std::optional<Reason> Why) {
  if (Why)
    Reasons[Text] = *Why;
  else
    Reasons.erase(Text);
}

Program CutOffs::Candidate::madeFrom(const Program &Best) const {
  Program Text;
  for (auto [I, C] : enumerate(Changes))
    Text.addFile((Best.file(I).take_front(C.SameAtStart) + C.Between +
                  Best.file(I).take_back(C.SameAtEnd))
                     .str(),
                 Best.language(I));
  return Text;
}

void CutOffs::remember(const Program &Base, const Program &Text, Pass Kind) {
  Candidate &Entry = Kept[Text.digest()] = {Kind, Base.digest(), Base.bytes()};
  for (size_t I = 0; I < Base.files().size(); ++I) {
    StringRef Old = Base.file(I), New = Text.file(I);
    const size_t Shorter = std::min(Old.size(), New.size());
    size_t Start = 0, End = 0;
    while (Start < Shorter && Old[Start] == New[Start])
      ++Start;
    while (Start + End < Shorter &&
           Old.drop_back(End).back() == New.drop_back(End).back())
      ++End;
    Entry.Changes.push_back(
        {Start, End, New.drop_back(End).substr(Start).str()});
  }
}

void CutOffs::forgetOlderThan(const Program &Best) {
  std::erase_if(Kept, [&](const auto &Entry) {
    return Entry.second.BaseBytes > Best.bytes();
  });
}

std::vector<CutOffs::Candidate> CutOffs::take(const Program &Best) {
  std::vector<Candidate> OfBest;
  for (const Digest Wanted = Best.digest();
       auto &[Text, Entry] : std::exchange(Kept, {}))
    if (Entry.Base == Wanted)
      OfBest.push_back(std::move(Entry));
  return OfBest;
}
