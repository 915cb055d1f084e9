//===- Asm.cpp - Parts of an asm statement --------------------------------===//
//
// The template refers to operands and labels by their numbers, so the statement
// is read, changed as a whole, and written anew.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/passes/Pass.h"
#include "runtime/lexical/Lexical.h"
#include "llvm/Support/Regex.h"

using namespace clang;
using namespace pma;

namespace {

enum Section : uint8_t { Outputs, Inputs, Clobbers, Labels };

/// An operand, clobber or label.
struct Item {
  Section In;
  /// What the template may call it: `%[Name]`, or `%Number`.
  StringRef Name;
  unsigned Number;
  /// Without `[Name]`.
  Span Code;
};

class AsmStatement {
public:
  /// Nothing, if a macro writes a part of \p S.
  static std::optional<AsmStatement> read(const Index &Ix, const GCCAsmStmt *S);

  /// Replaces the statement by one without \p Gone, which may be null, and
  /// without the instructions that mention it.
  void write(const Item *Gone, Rewrite &R) const;

  /// Each with the line end or semicolon after it.
  std::vector<std::string> Instructions;
  std::vector<Item> Items;

private:
  explicit AsmStatement(const Tokens &Toks) : Toks(&Toks) {}
  bool readTemplate(Span Strings);
  void readItems(Section In, Span List);
  std::vector<unsigned> numbersWithout(const Item *Gone) const;
  const Item *itemCalled(StringRef Name) const;
  std::optional<std::string> renumbered(StringRef Instruction,
                                        const Item *Gone) const;
  std::string textOf(const Item &It, const Item *Gone) const;

  const Tokens *Toks;
  /// With the parentheses.
  Span Whole;
  TokenIndex Goto = NoToken;
};

} // namespace

bool AsmStatement::readTemplate(Span Strings) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  for (TokenIndex I = Strings.Begin; I < Strings.End; ++I) {
    if (!Toks->isString(I))
      return false;
    StringRef Contents = Toks->program().text(contentsOfString(*Toks, I));
    if ((*Toks)[I].starts_with("R"))
      OS.write_escaped(Contents);
    else
      OS << Contents;
  }
  static const llvm::Regex Separator(R"((;|\\n)(\\[nt]| )*)");
  for (StringRef Rest = Text; !Rest.empty();) {
    SmallVector<StringRef> Found;
    size_t Size = Separator.match(Rest, &Found) ? Found[0].end() - Rest.begin()
                                                : Rest.size();
    Instructions.emplace_back(Rest.take_front(Size));
    Rest = Rest.drop_front(Size);
  }
  return true;
}

void AsmStatement::readItems(Section In, Span List) {
  for (Span Code : Toks->splitAtCommas(List, /*AnglesToo=*/false)) {
    bool IsNamed = (*Toks)[Code.Begin] == "[" && Code.size() > 3;
    StringRef Name =
        IsNamed || In == Labels ? (*Toks)[Code.Begin + IsNamed] : "";
    Code.Begin += IsNamed ? 3 : 0;
    Items.push_back({In, Name, 0, Code});
  }
}

std::optional<AsmStatement> AsmStatement::read(const Index &Ix,
                                               const GCCAsmStmt *S) {
  const Tokens &Toks = Ix.Toks;
  Span All = Ix.spanOf(S);
  if (!All || !S->getAsmLoc().isFileID() || !Toks.closes(All.End - 1))
    return std::nullopt;
  AsmStatement A(Toks);
  A.Whole = {Toks.partner(All.End - 1), All.End};
  A.Goto = Toks.find(All, "goto");
  unsigned Colons = 0;
  for (TokenIndex Begin = A.Whole.Begin + 1, I = Begin; I < All.End;
       I = Toks.skip(I)) {
    if (!Toks.isAny(I, {":", "::", ")"}))
      continue;
    if (Colons > Labels + 1 || (!Colons && !A.readTemplate({Begin, I})))
      return std::nullopt;
    if (Colons)
      A.readItems(Section(Colons - 1), {Begin, I});
    Colons += Toks[I].size();
    Begin = I + 1;
  }
  for (auto [It, Number] : llvm::zip(A.Items, A.numbersWithout(nullptr)))
    It.Number = Number;
  return A;
}

std::vector<unsigned> AsmStatement::numbersWithout(const Item *Gone) const {
  std::vector<unsigned> Numbers;
  // An output that is read too counts again, as a last input.
  unsigned Next = 0, Twice = 0;
  for (const Item &It : Items) {
    Numbers.push_back(It.In == Labels ? Next + Twice : Next);
    Next += &It != Gone && It.In != Clobbers;
    Twice +=
        &It != Gone && It.In == Outputs && (*Toks)[It.Code.Begin].contains('+');
  }
  return Numbers;
}

/// \p Name is a number, or a name in square brackets.
const Item *AsmStatement::itemCalled(StringRef Name) const {
  for (const Item &It : Items)
    if (It.In != Clobbers && (Name == std::to_string(It.Number) ||
                              Name == ("[" + It.Name + "]").str()))
      return &It;
  return nullptr;
}

/// Nothing, if \p Instruction mentions \p Gone.
std::optional<std::string> AsmStatement::renumbered(StringRef Instruction,
                                                    const Item *Gone) const {
  static const llvm::Regex Mention(R"(%%|%[a-zA-Z]?([0-9]+|\[[^]]*\]))");
  std::vector<unsigned> Numbers = numbersWithout(Gone);
  std::string Text;
  for (SmallVector<StringRef> Found; Mention.match(Instruction, &Found);) {
    const Item *It = itemCalled(Found[1]);
    if (It && It == Gone)
      return std::nullopt;
    size_t End = Found[0].end() - Instruction.begin();
    // Compilers have not always agreed on the numbers of labels.
    bool Keeps = !It || (It->In == Labels && Found[1].starts_with("["));
    Text += Instruction.take_front(Keeps ? End : End - Found[1].size());
    Text += Keeps ? "" : std::to_string(Numbers[It - Items.data()]);
    Instruction = Instruction.drop_front(End);
  }
  return Text + Instruction.str();
}

/// An input may be tied to an output by the number of that.
std::string AsmStatement::textOf(const Item &It, const Item *Gone) const {
  const Item *Tied =
      It.In == Inputs ? itemCalled((*Toks)[It.Code.Begin].trim('"')) : nullptr;
  if (!Tied)
    return Toks->text(It.Code).str();
  std::string Constraint =
      Tied == Gone ? "r"
                   : std::to_string(numbersWithout(Gone)[Tied - Items.data()]);
  return '"' + Constraint + '"' +
         Toks->text({It.Code.Begin + 1, It.Code.End}).str();
}

void AsmStatement::write(const Item *Gone, Rewrite &R) const {
  std::string Text = "(\"";
  for (const std::string &Instruction : Instructions)
    Text += renumbered(Instruction, Gone).value_or("");
  Text += '"';
  unsigned Colons = 0;
  for (const Item &It : Items) {
    if (&It == Gone)
      continue;
    Text += Colons > It.In ? ", " : "";
    for (; Colons <= It.In; ++Colons)
      Text += " : ";
    Text += textOf(It, Gone);
  }
  // Without a colon, `%%` would no longer stand for `%`.
  bool NeedsColon = !Colons && !Items.empty() && StringRef(Text).contains('%');
  R.replace(Whole, Text + (NeedsColon ? " :)" : ")"));
  if (Goto != NoToken && Colons <= Labels)
    R.remove(Goto);
}

void pma::removeFromAsm(const Index &Ix, const LabelDecl *Label, Rewrite &R) {
  for (const GCCAsmStmt *S : Ix.all<GCCAsmStmt>())
    if (llvm::any_of(S->labels(), [&](const AddrLabelExpr *Target) {
          return Target->getLabel() == Label;
        }))
      if (std::optional<AsmStatement> A = AsmStatement::read(Ix, S))
        for (const Item &It : A->Items)
          if (It.In == Labels && It.Name == Label->getName())
            A->write(&It, R);
}

void pma::findAsm(const Index &Ix, UnitSink &Sink) {
  // Each unit holds a copy of the template.
  constexpr size_t MaxParts = 16;
  auto Offer = [&](const AsmStatement &A, const Item *Gone) {
    Rewrite R = Sink.rewrite();
    A.write(Gone, R);
    Sink.add(R);
  };
  for (const GCCAsmStmt *S : Ix.all<GCCAsmStmt>()) {
    std::optional<AsmStatement> A = AsmStatement::read(Ix, S);
    if (!A)
      continue;
    for (const Item &It : A->Items)
      Offer(*A, &It);
    size_t Count = A->Instructions.size();
    for (size_t Begin = 0, Step = Count / MaxParts + 1; Begin < Count;
         Begin += Step) {
      AsmStatement Fewer = *A;
      auto First = Fewer.Instructions.begin() + ptrdiff_t(Begin);
      Fewer.Instructions.erase(
          First, First + ptrdiff_t(std::min(Step, Count - Begin)));
      Offer(Fewer, nullptr);
    }
    // With numbers for the names of operands, and the strings joined.
    Offer(*A, nullptr);
  }
}
