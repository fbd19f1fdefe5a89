// Internal: may change in any release.
#pragma once

#include <functional>
#include <span>

#include "search/bucket_queue.hpp"
#include "search/slabs.hpp"

namespace wend {

/// Tells a search of the whole grid when it may stop.
class Goal {
 public:
  Goal(const float* costs, float limit, std::optional<std::span<const Index>> targets)
      : costs_(costs),
        limit_(std::min(limit, std::numeric_limits<float>::max())),
        targets_(targets) {}

  float limit() const { return limit_; }

  /// `low` is the least cost that still waits to be passed on.
  bool is_reached(float low) {
    while (targets_ && !targets_->empty() && !(costs_[targets_->front()] >= low))
      targets_ = targets_->subspan(1);
    return low > limit_ || (targets_ && targets_->empty());
  }

 private:
  const float* costs_;
  float limit_;
  std::optional<std::span<const Index>> targets_;  ///< Those that are not yet final.
};

/// It takes up to 16 neighbours, any model but paces, and a grid as wide as a tile.
bool can_sweep(const Surface& surface);

/// Lowers `costs` from some starts until the goal is reached. Several threads call
/// `touch` with the runs of cells that they may have changed.
///
/// This is a label-correcting search, like the fast sweeping of raster GIS.
/// Tiles are taken in the order of their least new cost, and each is swept until it settles. The
/// costs are the least sums over all paths, so they equal Dijkstra's to the last bit.
void sweep(const Surface& surface, std::span<const Entry> starts, Goal goal, Slabs& slabs,
           float* costs, const std::function<void(Index first, Index end)>& touch);

}  // namespace wend
