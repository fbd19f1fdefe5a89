#pragma once

#include <barrier>
#include <thread>

#include "core/job.hpp"
#include "core/parallel.hpp"
#include "core/scratch.hpp"

namespace wend {

/// The result of some work as a job of its own, with only so many bytes of its tiles in memory.
template <class Work>
auto in_tiles(double room_bytes, Work work) {
  Job job;
  const WorkingFor working(job);
  force_scratch(4096, room_bytes);
  return work();
}

/// Runs `work(team)` as each process of a team would, on a thread for each.
template <class Work>
void as_team(std::size_t size, Work work) {
  std::vector<std::span<std::uint64_t>> offered(size);
  std::barrier meeting(static_cast<std::ptrdiff_t>(size), [&]() noexcept {
    for (std::size_t i = 0; i < offered.front().size(); ++i) {
      std::uint64_t sum = 0;
      for (const auto words : offered) sum += words[i];
      for (const auto words : offered) words[i] = sum;
    }
  });
  std::vector<std::jthread> members;
  for (std::size_t rank = 0; rank < size; ++rank)
    members.emplace_back([&, rank] {
      Job job;
      const WorkingFor working(job);
      limit_threads(1);
      work(Team{rank, size, [&](std::span<std::uint64_t> words) {
                  offered[rank] = words;
                  meeting.arrive_and_wait();
                }});
    });
}

}  // namespace wend
