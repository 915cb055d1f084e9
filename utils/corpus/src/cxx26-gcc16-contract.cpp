// Starts background jobs, which a scheduler resumes in turn.
#include <coroutine>
#include <deque>
#include <print>
#include <string>

inline std::deque<std::coroutine_handle<>> ready;

struct Pause : std::suspend_always {
  void await_suspend(std::coroutine_handle<> job) const pre(bool(job)) { ready.push_back(job); }
};

struct Job {
  struct promise_type {
    Job get_return_object() noexcept { return {}; }
    Pause initial_suspend() const noexcept { return {}; }
    std::suspend_never final_suspend() const noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() noexcept {}
  };
  bool is_queued() const { return !ready.empty(); }
};

Job countdown(std::string name, int seconds) post(job : job.is_queued()) {
  for (int left = seconds; left > 0; --left) {
    std::println("{}: {}", name, left);
    co_await Pause{};
  }
}

int main() {
  countdown("launch", 3);
  countdown("kettle", 2);
  for (; !ready.empty(); ready.pop_front())
    ready.front().resume();
}
