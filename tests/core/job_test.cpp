#include "core/job.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "core/credits.hpp"
#include "core/error.hpp"
#include "core/task_graph.hpp"
#include "core/threads.hpp"

namespace wend {
namespace {

TEST(Job, NestedLoopsAndBackgroundWorkBelongToTheJobThatStartedThem) {
  const auto work = [](const std::string& name, int threads) {
    Job job;
    const WorkingFor working(job);
    limit_threads(threads);
    std::atomic<int> strays = 0;
    auto background = in_background([&] { add_credit(name); });
    parallel_for(40, [&](std::size_t /*outer*/) {
      parallel_rows(40, [&](int /*inner*/) {
        add_credit(name);
        strays += &Job::current() == &job && worker_index() < worker_slots() ? 0 : 1;
      });
    });
    background.get();
    EXPECT_EQ(strays, 0);
    EXPECT_EQ(credits(), std::vector{name});
  };
  const std::jthread one(work, "one", 1);
  const std::jthread two(work, "two", 0);
  const std::jthread three(work, "three", 0);
}

TEST(Job, ATaskGraphKeepsItsOrderAndPassesOnAFailure) {
  constexpr std::size_t kTasks = 300;
  std::vector<std::vector<std::size_t>> follows(kTasks);
  for (std::size_t i = 3; i < kTasks; ++i) follows[i] = {i / 2, i - 3};
  const auto latest_first = [](std::size_t i) { return -static_cast<double>(i); };
  std::vector<int> runs(kTasks);
  run_task_graph(follows, latest_first, [&](std::size_t i) {
    for (const std::size_t earlier : follows[i]) EXPECT_EQ(runs[earlier], 1);
    ++runs[i];
  });
  EXPECT_EQ(runs, std::vector(kTasks, 1));
  const auto fail = [](std::size_t i) {
    if (i == 50) throw std::runtime_error("failed");
  };
  EXPECT_THROW(run_task_graph(follows, latest_first, fail), std::runtime_error);
}

TEST(Job, ALoopEndsSoonAfterItsJobIsCancelled) {
  std::stop_source source;
  Job job(source.get_token());
  const WorkingFor working(job);
  std::atomic<std::size_t> done = 0;
  const auto task = [&](std::size_t /*any*/) {
    source.request_stop();
    ++done;
  };
  EXPECT_THROW(parallel_for(100'000, task), Cancelled);
  EXPECT_LE(done, worker_slots());
}

TEST(Job, AnInnerLoopThatReturnsHasDoneAllItsWork) {
  std::atomic<int> unfinished = 0;
  const auto task = [&](std::size_t i) {
    if (i == 1) throw Error("it fails");
    for (int round = 0; round < 2000; ++round) {
      std::atomic<int> done = 0;
      parallel_for(4, [&](std::size_t) { ++done; });
      unfinished += done == 4 ? 0 : 1;
    }
  };
  EXPECT_THROW(parallel_for(2, task), Error);
  EXPECT_EQ(unfinished, 0);
}

}  // namespace
}  // namespace wend
