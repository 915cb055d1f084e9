#include "runtime/support/Wire.h"
#include <cerrno>
#include <sys/socket.h>
#include <unistd.h>

template <typename Byte, typename Call>
static bool transferAll(Byte *Data, size_t Size, Call Transfer) {
  while (Size) {
    ssize_t Done = Transfer(Data, Size);
    if (Done < 0 && errno == EINTR)
      continue;
    if (Done <= 0)
      return false;
    Data += Done;
    Size -= Done;
  }
  return true;
}

bool pma::writeFrame(int FD, llvm::StringRef Payload) {
  auto Write = [FD](const char *Data, size_t Size) {
    // A dead peer must be an error, not a SIGPIPE.
    ssize_t Done = send(FD, Data, Size, MSG_NOSIGNAL);
    return Done < 0 && errno == ENOTSOCK ? write(FD, Data, Size) : Done;
  };
  uint32_t Size = Payload.size();
  return transferAll(reinterpret_cast<char *>(&Size), sizeof(Size), Write) &&
         transferAll(Payload.begin(), Size, Write) &&
         transferAll("\n", 1, Write);
}

bool pma::readFrame(int FD, std::string &Payload) {
  auto Read = [FD](char *Data, size_t Size) { return read(FD, Data, Size); };
  uint32_t Size = 0;
  if (!transferAll(reinterpret_cast<char *>(&Size), sizeof(Size), Read))
    return false;
  // Whatever else writes to the stream must not make us wait for gigabytes.
  constexpr uint32_t MaxSize = 1 << 30;
  if (Size > MaxSize)
    return false;
  Payload.resize(Size + 1);
  bool Whole =
      transferAll(Payload.data(), Size + 1, Read) && Payload.back() == '\n';
  Payload.pop_back();
  return Whole;
}
