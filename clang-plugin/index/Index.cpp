#include "clang-plugin/index/Index.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"

using namespace clang;
using namespace pma;

Index::Index(ASTContext &Ctx, const Tokens &Toks, FileLocator Locate,
             bool Detailed)
    : Ctx(Ctx), Toks(Toks), Locate(std::move(Locate)) {
  offsetOf(Ctx.getSourceManager().getLocForStartOfFile(
      Ctx.getSourceManager().getMainFileID()));
  walkAST(*this, Detailed);
  if (Detailed) {
    groupReferences();
    groupTemplates();
    groupCalls();
  }
}

std::optional<uint32_t> Index::offsetOf(SourceLocation FileLoc) const {
  if (FileLoc.isInvalid())
    return std::nullopt;
  auto [File, Offset] = Ctx.getSourceManager().getDecomposedLoc(FileLoc);
  auto [Entry, IsNew] = Bases.try_emplace(File);
  if (IsNew)
    Entry->second = Locate(File);
  if (std::optional<uint32_t> Base = Entry->second)
    return *Base + Offset;
  return std::nullopt;
}

std::vector<Span> Index::files() const {
  std::vector<Span> Read;
  for (auto [Bytes, File] : zip(Toks.program().files(), Toks.files()))
    if (is_contained(make_second_range(Bases), Bytes.Begin))
      Read.push_back(File);
  return Read;
}

TokenIndex Index::tokenAt(SourceLocation Loc) const {
  std::optional<uint32_t> Offset =
      offsetOf(Ctx.getSourceManager().getFileLoc(Loc));
  TokenIndex I = Offset ? Toks.at(*Offset) : NoToken;
  return I < Toks.size() ? I : NoToken;
}

Span Index::spanOf(SourceRange Range) const {
  if (Range.isInvalid())
    return {};
  CharSourceRange Chars = CharSourceRange::getTokenRange(Range);
  if (!Range.getBegin().isFileID() || !Range.getEnd().isFileID())
    Chars = Lexer::makeFileCharRange(Chars, Ctx.getSourceManager(),
                                     Ctx.getLangOpts());
  std::optional<uint32_t> Begin = offsetOf(Chars.getBegin());
  std::optional<uint32_t> End = offsetOf(Chars.getEnd());
  if (!Begin || !End)
    return {};
  Span S = Toks.within({*Begin, *End + Chars.isTokenRange()});
  return S ? S : Span();
}

TokenIndex Index::nameOf(const NamedDecl *D) const {
  TokenIndex I = tokenAt(D->getLocation());
  return D->getIdentifier() && Toks[I] == D->getName() ? I : NoToken;
}

bool pma::isImplicit(const Stmt *S) {
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(S))
    return !isa<CXXTemporaryObjectExpr>(S) &&
           Construct->getParenOrBraceRange().isInvalid();
  if (const auto *This = dyn_cast<CXXThisExpr>(S))
    return This->isImplicit();
  return isa<ImplicitCastExpr, FullExpr, MaterializeTemporaryExpr,
             CXXBindTemporaryExpr, CXXDefaultArgExpr, CXXDefaultInitExpr,
             ImplicitValueInitExpr, OpaqueValueExpr, CXXStdInitializerListExpr>(
      S);
}

const Stmt *Index::parentOf(const Stmt *S) const {
  do
    S = wrapperOf(S);
  while (S && isImplicit(S));
  return S;
}

const NamedDecl *Index::patternOf(const NamedDecl *D) const {
  if (const auto *Special = dyn_cast<ClassTemplateSpecializationDecl>(D)) {
    // An explicit instantiation has moved away from its pattern.
    if (const CXXRecordDecl *From = Special->getTemplateInstantiationPattern())
      D = From;
  }
  if (const auto *Template = dyn_cast<TemplateDecl>(D))
    if (Template->getTemplatedDecl())
      D = Template->getTemplatedDecl();
  if (D->getLocation().isFileID())
    if (const NamedDecl *Written = DeclaredAt.lookup(tokenAt(D->getLocation())))
      return Written;
  return D;
}

void Index::groupReferences() {
  llvm::DenseSet<std::pair<const Decl *, TokenIndex>> Seen;
  for (bool WrittenOnes : {true, false})
    for (const Reference &R : References) {
      if ((R.From == Reference::Written) != WrittenOnes)
        continue;
      const NamedDecl *Pattern = patternOf(R.Target);
      // An implicit constructor stands at the name of its class.
      bool Named =
          isa<CXXConstructorDecl>(Pattern) ||
          (Pattern->getIdentifier() && Toks[R.At] == Pattern->getName() &&
           !isa<CXXMethodDecl>(R.Target) == !isa<CXXMethodDecl>(Pattern) &&
           R.At != nameOf(Pattern));
      const Decl *Key = Pattern->getCanonicalDecl();
      if (Named && Seen.insert({Key, R.At}).second)
        Grouped[Key].push_back(R);
    }
}

void Index::groupTemplates() {
  for (const Reference &R : References)
    if (R.From == Reference::Written && R.Target->isTemplateParameter())
      ParameterMentions.push_back(R);
  llvm::stable_sort(
      ParameterMentions,
      [](const Reference &A, const Reference &B) { return A.At < B.At; });
  for (const auto *Special : all<ClassTemplateSpecializationDecl>())
    Specializations[patternOf(Special->getSpecializedTemplate())
                        ->getCanonicalDecl()]
        .push_back(Special);
}

void Index::groupCalls() {
  for (const Expr *E : all<Expr>())
    if (Span S = spanOf(E))
      Written.try_emplace({S.Begin, S.End}, E);
  llvm::DenseSet<std::tuple<const Decl *, TokenIndex, TokenIndex>> Seen;
  for (const CallExpr *Call : AllCalls) {
    const Decl *Key = patternOf(Call->getDirectCallee())->getCanonicalDecl();
    if (Span S = spanOf(Call); S && Seen.insert({Key, S.Begin, S.End}).second)
      Calls[Key].push_back(Call);
  }
}

template <typename Map, typename Key>
static auto listIn(const Map &Lists, const Key &K) {
  using Result = ArrayRef<typename Map::mapped_type::value_type>;
  auto Found = Lists.find(K);
  return Found == Lists.end() ? Result() : Result(Found->second);
}

ArrayRef<Reference> Index::referencesTo(const NamedDecl *D) const {
  return listIn(Grouped, patternOf(D)->getCanonicalDecl());
}

ArrayRef<const CallExpr *> Index::callsOf(const FunctionDecl *F) const {
  return listIn(Calls, patternOf(F)->getCanonicalDecl());
}

const Expr *Index::writtenAs(const Expr *E) const {
  Span S = spanOf(E);
  return Written.lookup({S.Begin, S.End});
}

ArrayRef<Reference> Index::parametersIn(Span S) const {
  ArrayRef<Reference> All = ParameterMentions;
  auto From = [&](TokenIndex Place) {
    return llvm::partition_point(
        All, [&](const Reference &R) { return R.At < Place; });
  };
  return S ? ArrayRef(From(S.Begin), From(S.End)) : ArrayRef<Reference>();
}

ArrayRef<const NamedDecl *>
Index::specializationsOf(const NamedDecl *Template) const {
  return listIn(Specializations, patternOf(Template)->getCanonicalDecl());
}

ArrayRef<QualType> Index::typesAt(Span S) const {
  return listIn(ResolvedTypes, std::pair(S.Begin, S.End));
}

ArrayRef<const Expr *> Index::valuesAt(Span S) const {
  return listIn(ResolvedValues, std::pair(S.Begin, S.End));
}
