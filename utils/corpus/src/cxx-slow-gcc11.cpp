// A table of sessions for a small proxy.
#include <array>
#include <map>
#include <memory>
#include <string>
#include <vector>

struct Session {
  Session();
  bool isIdle() const { return requests == 0; }
  int socket;
  int requests;
};

class Proxy {
public:
  Proxy() : sessions{} {}
  int idle() const {
    int count = 0;
    for (const Session &session : sessions)
      count += session.isIdle();
    return count;
  }
  void route(const std::string &host, int port) { routes[host].push_back(port); }

private:
  std::array<Session, 30000> sessions;
  std::map<std::string, std::vector<int>> routes;
};

std::unique_ptr<Proxy> start(const std::vector<std::string> &hosts) {
  auto proxy = std::make_unique<Proxy>();
  for (const std::string &host : hosts)
    proxy->route(host, 8080);
  return proxy;
}
