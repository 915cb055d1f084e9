//===- Protocol.h - What resident compilers and relays say ------*- C++ -*-===//
//
// A resident compiler's standard input is a socket. Once it has stopped, it
// sends a pid of 0. It answers each Request with the pid of the copy that
// serves it.
//
// A relay sends its worker one byte and its streams. It gets the wait status of
// the copy that has done its work. If the worker hangs up, no copy has.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_RESIDENT_PROTOCOL_H
#define PMA_RUNTIME_RESIDENT_PROTOCOL_H

#include <array>
#include <climits>
#include <cstddef>
#include <cstring>
#include <sys/socket.h>
#include <sys/un.h>

namespace pma::resident {

/// The variable of the environment that names the source to stop at.
constexpr const char *SourceVariable = "PMA_RESIDENT_AT";
/// If this one is set too, GCC gets as far as it can before it stops.
constexpr const char *WarmUpVariable = "PMA_RESIDENT_WARM_UP";

/// These two files lie in one folder.
constexpr const char *HookName = "libpma-hook.so", *RelayName = "pma-relay";

/// A compiler whose output has a new name each time is told to write to this
/// descriptor instead.
constexpr int OutputDescriptor = 100;

struct Request {
  char Folder[PATH_MAX];
  /// Unless empty, the file that the copy opens as OutputDescriptor.
  char Output[PATH_MAX];
  /// The copy skips its destructors, and so loses what only those would print.
  bool ExitsAtOnce;
};

/// The standard input, output and error of a process.
using Streams = std::array<int, 3>;

/// A value on its way over a socket, together with three streams.
template <typename T> class Parcel {
public:
  static bool send(int Socket, T Value, const Streams &Files) {
    Parcel P(Value);
    memcpy(P.files(), Files.data(), sizeof(Files));
    return sendmsg(Socket, &P.Message, MSG_NOSIGNAL) == sizeof(T);
  }

  static bool receive(int Socket, T &Value, Streams &Files) {
    Parcel P(Value);
    if (recvmsg(Socket, &P.Message, MSG_WAITALL | MSG_CMSG_CLOEXEC) !=
            sizeof(T) ||
        P.Message.msg_controllen < CMSG_LEN(sizeof(Files)))
      return false;
    memcpy(Files.data(), P.files(), sizeof(Files));
    return true;
  }

private:
  explicit Parcel(T &Value) : Data{&Value, sizeof(T)} {
    cmsghdr &Header = *CMSG_FIRSTHDR(&Message);
    Header.cmsg_len = CMSG_LEN(sizeof(Streams));
    Header.cmsg_level = SOL_SOCKET;
    Header.cmsg_type = SCM_RIGHTS;
  }
  void *files() { return CMSG_DATA(CMSG_FIRSTHDR(&Message)); }

  iovec Data;
  alignas(cmsghdr) char Control[CMSG_SPACE(sizeof(Streams))] = {};
  msghdr Message{.msg_iov = &Data,
                 .msg_iovlen = 1,
                 .msg_control = Control,
                 .msg_controllen = sizeof(Control)};
};

/// A worker listens on an abstract socket, whose name is the path by which its
/// script starts the relay.
inline sockaddr_un addressFor(const char *Relay) {
  sockaddr_un Address{.sun_family = AF_UNIX};
  strncpy(Address.sun_path + 1, Relay, sizeof(Address.sun_path) - 2);
  return Address;
}

} // namespace pma::resident

#endif
