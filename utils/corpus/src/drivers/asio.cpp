#include <asio/io_context.hpp>
#include <asio/post.hpp>

int post_one() {
  int done = 0;
  asio::io_context context;
  asio::post(context, [&] { ++done; });
  context.run();
  return done;
}
