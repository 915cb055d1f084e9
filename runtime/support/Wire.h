//===- Wire.h - Messages between our own processes --------------*- C++ -*-===//
//
// Both ends come from one build, so the encoding is plain and unversioned. A
// type takes part by listing its fields in an overload of `fields`.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SUPPORT_WIRE_H
#define PMA_RUNTIME_SUPPORT_WIRE_H

#include "llvm/ADT/StringRef.h"
#include <cstring>
#include <string>
#include <type_traits>

namespace pma {

class Encoder {
public:
  template <typename... Ts> void operator()(const Ts &...Values) {
    (put(Values), ...);
  }
  std::string Bytes;

private:
  template <typename T> void put(const T &Value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      Bytes.append(reinterpret_cast<const char *>(&Value), sizeof(T));
    } else if constexpr (std::is_same_v<T, std::string>) {
      put(uint32_t(Value.size()));
      Bytes += Value;
    } else if constexpr (requires { Value.begin(); }) {
      put(uint32_t(Value.size()));
      for (const auto &Element : Value)
        put(Element);
    } else {
      fields(*this, const_cast<T &>(Value));
    }
  }
};

class Decoder {
public:
  explicit Decoder(llvm::StringRef Bytes) : Rest(Bytes) {}
  template <typename... Ts> void operator()(Ts &...Values) {
    (get(Values), ...);
  }
  bool complete() const { return !Short && Rest.empty(); }

private:
  llvm::StringRef take(size_t Size) {
    Short |= Size > Rest.size();
    llvm::StringRef Taken = Rest.take_front(Size);
    Rest = Rest.drop_front(Taken.size());
    return Taken;
  }
  uint32_t length() {
    uint32_t Size = 0;
    get(Size);
    Short |= Size > Rest.size();
    return Short ? 0 : Size;
  }
  template <typename T> void get(T &Value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      if (llvm::StringRef Raw = take(sizeof(T)); !Short)
        std::memcpy(static_cast<void *>(&Value), Raw.data(), sizeof(T));
    } else if constexpr (std::is_same_v<T, std::string>) {
      Value = take(length()).str();
    } else if constexpr (requires { Value.begin(); }) {
      Value.resize(length());
      for (auto &Element : Value)
        get(Element);
    } else {
      fields(*this, Value);
    }
  }

  llvm::StringRef Rest;
  bool Short = false;
};

/// Writes one frame: the length, the bytes, and a line end, without which srun
/// would hold it back. Safe in a signal handler.
bool writeFrame(int FD, llvm::StringRef Payload);
/// Blocks for one frame; false at the end of the stream.
bool readFrame(int FD, std::string &Payload);

template <typename T> bool sendMessage(int FD, const T &Message) {
  Encoder E;
  E(Message);
  return writeFrame(FD, E.Bytes);
}

template <typename T> bool receiveMessage(int FD, T &Message) {
  std::string Payload;
  if (!readFrame(FD, Payload))
    return false;
  Decoder D(Payload);
  D(Message);
  return D.complete();
}

} // namespace pma

#endif
