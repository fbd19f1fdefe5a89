#pragma once

#include <span>

#include "search/bucket_queue.hpp"
#include "search/surface.hpp"

namespace wend {

/// The most entries that `relax` takes at once, so that its results stay in the first cache.
constexpr std::size_t kRelaxBatch = 64;

/// The steps that lowered a cost: the new cost, and the entry's place times 256 plus the slot.
struct Improvements {
  static constexpr std::size_t kRoom = kRelaxBatch * 256;
  std::array<float, kRoom> costs;
  std::array<std::uint32_t, kRoom> steps;
};

/// Tries every step from the first `count` entries of `batch`, lowers `costs` where that is better,
/// and returns how many did. Later entries are only prefetched. A blocked cell's cost must be NaN.
std::size_t relax(const Surface& surface, std::span<const Entry> batch, std::size_t count,
                  float* costs, Improvements& found);

float single_step_cost(const CostModel& model, float length, float rise, float trait);

/// A lower bound on the cost from any cell to a target: the most by which one of the target's
/// `kBoundLanes` numbers exceeds the cell's own in the table.
constexpr std::size_t kBoundLanes = 32;
struct Bound {
  const float* table = nullptr;
  const float* target = nullptr;
};

/// Writes each entry's cost plus its bound.
void add_bounds(Bound bound, std::span<const Entry> entries, float* keys);

}  // namespace wend
