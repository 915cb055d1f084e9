//===- Objects.h - The typed objects that a call has used -------*- C++ -*-===//
//
// The trace has only bytes. Types come from the arguments and the globals, and
// from there along each pointer that the call has read. A pointer first stands
// for one element. What the call has touched beyond that makes the object an
// array.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_CLANG_PLUGIN_CAPTURE_OBJECTS_H
#define PMA_CLANG_PLUGIN_CAPTURE_OBJECTS_H

#include "clang-plugin/capture/Declarations.h"
#include <queue>
#include <set>

namespace pma {

struct Object {
  enum Storage : uint8_t {
    /// A global of the program. The captured program has it already.
    Global,
    /// An argument that is passed by value, or what a pointer leads to. These
    /// become globals.
    Argument,
    Pointee
  } Is = Pointee;
  KnownType Element;
  Region Bytes;
  std::string Name;
  /// The global or the parameter, if it is one.
  const clang::ValueDecl *Declaration = nullptr;
  /// The block that it fills, if the call frees that.
  const HeapBlock *Freed = nullptr;

  /// Whether it is a struct with an array that goes on past its end.
  bool isOpen() const {
    return Is == Pointee && hasOpenEnd(*Element.Ix, Element.Type);
  }
  uint64_t count() const { return isOpen() ? 1 : Bytes.Size / Element.size(); }
  /// Whether it lies on the heap, so that its name is that of a pointer. That
  /// is also the way to get an object of a class without a constructor's help.
  bool isAllocated() const;
  /// Whether its name is that of an array or a pointer, which we have made.
  bool isIndexed() const { return isAllocated() || count() != 1; }
  /// Whether it is a global of a system header. The library sets that up.
  bool isOfLibrary() const {
    return Is == Global && Element.Ix->nameOf(Declaration) == NoToken;
  }
  Part whole() const;
};

class Objects {
public:
  /// \p Function is the one that \p Call has entered.
  Objects(const Trace &Call, const Declarations &Known,
          Declarations::Entry Function);

  /// By their addresses. No two overlap.
  const std::map<uint64_t, Object> &all() const { return ByStart; }
  /// The object that holds \p Address, or else the one that ends there.
  const Object *at(uint64_t Address) const;
  /// The bytes whose values the call needs.
  const Regions &needed() const { return Needed; }
  /// The arguments, `this` first. One that is passed by reference is a pointer
  /// whose bytes are nowhere.
  llvm::ArrayRef<Part> arguments() const { return Arguments; }
  /// There are too many to write out, and they are not all there.
  bool areTooMany() const;

private:
  struct Claim {
    uint64_t Address;
    KnownType Element;
    /// Larger objects go first, since a smaller one may be a part of them.
    bool operator<(const Claim &Other) const {
      return Element.size() < Other.Element.size();
    }
  };

  void addArguments(Declarations::Entry Function);
  bool addGlobalAt(uint64_t Address);
  void add(Object New);
  void follow(const Part &Pointer, uint64_t Address);
  void followPointersOf(const Object &From);
  void needStringAt(uint64_t Address);
  void settle(const Claim &Next);
  Region surroundingsOf(uint64_t Address) const;
  bool grow(std::map<uint64_t, Object>::iterator Place);
  void growBackwards();

  const Trace &Call;
  const Declarations &Known;
  Regions Needed, Touched;
  std::vector<Part> Arguments;
  std::map<uint64_t, Object> ByStart;
  std::priority_queue<Claim> Open;
  std::set<std::pair<uint64_t, void *>> Claimed;
};

} // namespace pma

#endif
