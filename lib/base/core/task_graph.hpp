#pragma once

#include <functional>
#include <span>
#include <vector>

namespace wend {

/// Runs `work(i)` for each task on all threads, once the tasks that it `follows` are done. Those
/// must have lower numbers. Of the tasks that are ready, the one with the least `priority` is next.
void run_task_graph(std::span<const std::vector<std::size_t>> follows,
                    const std::function<double(std::size_t)>& priority,
                    const std::function<void(std::size_t)>& work);

}  // namespace wend
