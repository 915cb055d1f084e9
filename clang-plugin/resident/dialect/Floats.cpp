//===- Floats.cpp - GCC's floating-point types ----------------------------===//
//
// `_Float32` has the format of `float`, but is a type of its own, for which the
// library has further overloads and specializations. Clang compares types by
// their addresses. So the `float` of another ASTContext is just such a type.
//
//===----------------------------------------------------------------------===//

#include "clang-plugin/resident/dialect/Respelling.h"
#include "clang/AST/ASTContext.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Sema/Sema.h"
#include <deque>

using namespace clang;
using namespace pma;

namespace {

struct FloatType {
  StringRef Name;
  /// What its literals end in, in either case.
  StringRef Suffix;
  /// The type of Clang's that has its format.
  CanQualType ASTContext::*Format;
  /// Whether it is another type than that.
  bool IsDistinct = true;
};

} // namespace

constexpr FloatType FloatTypes[] = {
    {"_Float32", "f32", &ASTContext::FloatTy},
    {"_Float64", "f64", &ASTContext::DoubleTy},
    {"_Float128", "f128", &ASTContext::Float128Ty, false},
    {"_Float32x", "f32x", &ASTContext::DoubleTy},
    {"_Float64x", "f64x", &ASTContext::LongDoubleTy},
    {"__float80", "w", &ASTContext::LongDoubleTy, false}};

/// Where `__float128` is to be told from `_Float128`, this takes its place.
constexpr FloatType Twin{"__float128", "", &ASTContext::Float128Ty};

static std::string hiddenNameOf(const FloatType &Type) {
  return ("__hidden" + Type.Name + "_").str();
}

std::shared_ptr<void> pma::declareFloatTypes(Sema &Into, StringRef Prelude) {
  ASTContext &Ctx = Into.getASTContext();
  auto Owners = std::make_shared<std::deque<ASTContext>>();
  auto Declare = [&](const FloatType &Type) {
    if (!Prelude.contains(hiddenNameOf(Type)))
      return;
    ASTContext *Owner = &Ctx;
    if (Type.IsDistinct) {
      Owner = &Owners->emplace_back(
          const_cast<LangOptions &>(Ctx.getLangOpts()), Ctx.getSourceManager(),
          Ctx.Idents, Ctx.Selectors, Ctx.BuiltinInfo, Ctx.TUKind);
      Owner->InitBuiltinTypes(Ctx.getTargetInfo());
    }
    Into.PushOnScopeChains(
        Ctx.buildImplicitTypedef(Owner->*Type.Format, hiddenNameOf(Type)),
        Into.TUScope);
  };
  llvm::for_each(FloatTypes, Declare);
  Declare(Twin);
  return Owners;
}

/// To g++, `__float128` and `_Float128` are two types, each of which converts
/// to the other better than to any third. Clang has no such rule, so here they
/// are one type. Only where both have a specialization or an overload is the
/// former made another.
static void separateTwins(Respelling &R) {
  const Tokens &Toks = R.Toks;
  auto IsInHead = [&](TokenIndex I) {
    return Toks.isName(I - 2) &&
           ((Toks[I - 1] == "<" && Toks[I - 3] == "struct") ||
            (Toks[I - 1] == "(" && Toks.isName(I + 1)));
  };
  llvm::StringSet<> Overloaded;
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks[I] == "_Float128" && IsInHead(I))
      Overloaded.insert(Toks[I - 2]);
  for (TokenIndex I = 0; I < Toks.size(); ++I)
    if (Toks[I] == Twin.Name && IsInHead(I) && Overloaded.contains(Toks[I - 2]))
      R.expandTo({I, I + 1}, hiddenNameOf(Twin));
}

/// Makes a cast of a literal such as `1.0f32`.
static void respellLiteral(Respelling &R, TokenIndex I) {
  const StringRef Literal = R.Toks[I];
  const bool IsHex = Literal.starts_with_insensitive("0x");
  if (Literal.find_first_of(IsHex ? "pP" : ".eE") == StringRef::npos ||
      Literal.contains('_'))
    return;
  auto CastIfEndsIn = [&](StringRef Suffix, const Twine &Type) {
    if (Literal.ends_with_insensitive(Suffix))
      R.expandTo({I, I + 1},
                 "((" + Type + ")" + Literal.drop_back(Suffix.size()) + "L)");
  };
  CastIfEndsIn("bf16", "__bf16");
  for (const FloatType &Type : FloatTypes)
    CastIfEndsIn(Type.Suffix, hiddenNameOf(Type));
}

/// Clang takes only keywords after `_Complex`.
static void respellComplex(Respelling &R, TokenIndex Keyword) {
  const Tokens &Toks = R.Toks;
  auto IsOurs = [&](TokenIndex I) {
    return llvm::is_contained(
        llvm::map_range(FloatTypes, std::mem_fn(&FloatType::Name)), Toks[I]);
  };
  Span Whole{Keyword, Keyword + 2};
  std::string Type = Toks[Keyword + 1].str();
  if (Type == "decltype" && Toks[Keyword + 3].ends_with_insensitive("bf16")) {
    Whole.End = Toks.skip(Keyword + 2);
    Type = "__bf16";
  } else if (IsOurs(Keyword - 1)) {
    Whole = {Keyword - 1, Keyword + 1};
    Type = Toks[Keyword - 1];
  } else if (!IsOurs(Keyword + 1)) {
    return;
  }
  R.expandTo(Whole,
             "__typeof__(__builtin_complex((" + Type + ")0, (" + Type + ")0))");
}

void pma::respellFloats(Respelling &R) {
  const Tokens &Toks = R.Toks;
  llvm::StringSet<> Used, Declared;
  for (TokenIndex I = 0; I < Toks.size(); ++I) {
    if (Toks.isNumber(I)) {
      respellLiteral(R, I);
    } else if (Toks.isAny(I, {"_Complex", "__complex__"})) {
      respellComplex(R, I);
    } else if (Toks[I].starts_with("_Float") || Toks[I] == "__float80") {
      // For a compiler that lacks them, the C library has typedefs.
      const bool IsDeclared = Toks[I + 1] == ";" && Toks.isWord(I - 1);
      (IsDeclared ? Declared : Used).insert(Toks[I]);
    }
  }
  if (Used.contains("_Float128") && !Declared.contains("_Float128"))
    separateTwins(R);
  const bool HasHeaders = Toks.program().text().contains("#include");
  for (const FloatType &Type : FloatTypes)
    if (Used.contains(Type.Name) && !Declared.contains(Type.Name) &&
        (!HasHeaders || Type.Name == "__float80"))
      R.provide("typedef " + hiddenNameOf(Type) + " " + Type.Name + ";");
}
