#pragma once

#include <optional>
#include <span>

#include "search/bucket_queue.hpp"
#include "search/surface.hpp"

namespace wend {

/// The most entries that `relax` takes at once, so that its results stay in the first cache.
constexpr std::size_t kRelaxBatch = 64;

/// The steps that lowered a cost: the new cost, and the entry's place times `kStencilSlots` plus
/// the slot.
struct Improvements {
  static constexpr std::size_t kRoom = kRelaxBatch * kStencilSlots;
  std::array<float, kRoom> costs;
  std::array<std::uint32_t, kRoom> steps;

  /// On request also the steps that only equal a cost, which have the further bit `kTie`.
  bool wants_ties = false;
  static constexpr std::uint32_t kTie = 1U << 31;
};

/// Tries every step from the first `count` entries of `batch`, lowers `costs` where that is better,
/// and returns how many did. Later entries are only prefetched. A blocked cell's cost must be NaN.
std::size_t relax(const Surface& surface, std::span<const Entry> batch, std::size_t count,
                  float* costs, Improvements& found);

/// Costs that differ by less than this share may differ by rounding alone.
constexpr float kRoundingSlack = 2e-5F;

/// The step from a cell to the cheaper neighbour that its least-cost path comes from; of equally
/// good ones, the first. It depends on the costs alone, not on the order in which they were found.
std::optional<Slot> way_back(const Surface& surface, Index cell, const float* costs);

/// Applies WEND_SIMD, the first time it is called.
void heed_simd_variable();
/// Highway's number for the instructions that the kernels run on.
std::int64_t kernel_target();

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
