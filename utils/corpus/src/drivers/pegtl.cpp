#include <tao/pegtl.hpp>

namespace peg = tao::pegtl;
struct Sum : peg::seq<peg::list<peg::plus<peg::digit>, peg::one<'+'>>, peg::eof> {};

bool is_sum(const char *text) { return peg::parse<Sum>(peg::memory_input(text, "text")); }
