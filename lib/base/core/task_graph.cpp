#include "core/task_graph.hpp"

#include <condition_variable>
#include <mutex>
#include <set>

#include "core/job.hpp"
#include "core/parallel.hpp"

namespace wend {

void run_task_graph(std::span<const std::vector<std::size_t>> follows,
                    const std::function<double(std::size_t)>& priority,
                    const std::function<void(std::size_t)>& work) {
  std::vector<std::vector<std::size_t>> followers(follows.size());
  std::vector<std::size_t> awaited;
  std::set<std::pair<double, std::size_t>> ready;
  for (std::size_t task = 0; task < follows.size(); ++task) {
    for (const std::size_t earlier : follows[task]) followers[earlier].push_back(task);
    if (awaited.emplace_back(follows[task].size()) == 0) ready.emplace(priority(task), task);
  }
  std::size_t untaken = follows.size();
  std::mutex turn;
  std::condition_variable news;
  parallel_for(thread_count(), [&](std::size_t) {
    for (std::unique_lock lock(turn);;) {
      news.wait(lock, [&] { return untaken == 0 || !ready.empty(); });
      if (untaken == 0) return;
      const std::size_t task = ready.extract(ready.begin()).value().second;
      --untaken;
      lock.unlock();
      try {
        heed_cancellation();
        work(task);
      } catch (...) {
        lock.lock();
        untaken = 0;
        news.notify_all();
        throw;
      }
      lock.lock();
      for (const std::size_t next : followers[task])
        if (--awaited[next] == 0) ready.emplace(priority(next), next);
      news.notify_all();
    }
  });
}

}  // namespace wend
