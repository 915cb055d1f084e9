// Hands a shared document to two viewers.
#include <boost/intrusive_ptr.hpp>
#include <boost/smart_ptr/intrusive_ref_counter.hpp>
#include <string>

struct Document : boost::intrusive_ref_counter<Document, boost::thread_unsafe_counter> {
  std::string title;
};
void show(const std::string &);

void open_twice(boost::intrusive_ptr<Document> first) {
  boost::intrusive_ptr<Document> second = first, third = second;
  show(second->title);
  show(third->title);
}
