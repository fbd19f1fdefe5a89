#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "search/kernel.hpp"

namespace wend {

constexpr float kUnreached = std::numeric_limits<float>::infinity();

/// Dijkstra's search over a surface, from any number of sources. Exact up to float rounding.
///
/// A run may be continued by another, also after more sources are added. The costs of the cells
/// that a run was asked for are final, as are all lower ones; others may still be too high.
class Search {
 public:
  /// Each keeps more than the one before.
  enum class Keep { kCostsOnly, kPaths, kOrder };

  static constexpr double bytes_per_cell(Keep keep) {
    return sizeof(float) + (keep != Keep::kCostsOnly ? sizeof(Slot) : 0) +
           (keep == Keep::kOrder ? 1.125 * sizeof(Index) : 0);
  }

  /// The surface must outlive the search.
  explicit Search(const Surface& surface, Keep keep = Keep::kPaths);

  /// Forgets all sources and costs, in time proportional to the area that was reached.
  void reset();

  /// Ignores a blocked cell.
  void add_source(Cell cell, float cost = 0);

  /// Settles every cell up to a cost.
  void run(float limit = kUnreached);

  /// The same costs as `run`, band by band, and on all threads unless the order is kept. It must be
  /// the only run between two resets.
  void flood(float limit = kUnreached);

  /// The same, until the targets are settled.
  void flood_to_all(std::span<const Cell> targets);

  /// Takes the costs of another search of this surface, wherever its own differ since the last
  /// call; the first time, everywhere. Paths are not taken.
  void take_costs(const Search& other);
  /// Tries the steps at and around a cell again, since the surface there has become cheaper.
  void revisit(Cell cell);
  /// Visits runs of indices that hold every cost which has changed since `take_costs` or `reset`.
  void for_each_change(const std::function<void(Index first, Index end)>& visit) const;

  /// Settles the targets that are within the limit.
  void run_to_all(std::span<const Cell> targets, float limit = kUnreached);

  /// Settles the cheapest target and returns its place in the list, unless none is within the
  /// limit.
  std::optional<std::size_t> run_to_nearest(std::span<const Cell> targets,
                                            float limit = kUnreached);

  /// A new search for one path, which is empty if there is none. With a bound this is A*.
  Path find_path(Cell from, Cell to, Bound bound = {});

  /// The same, and of equally cheap paths the same one under any bound, provided that no step is
  /// free.
  Path find_steady_path(Cell from, Cell to, Bound bound = {});

  /// kUnreached if no way is known, NaN on a blocked cell.
  float cost(Cell cell) const { return costs_[surface_.index(cell)]; }
  bool reached(Cell cell) const { return surface_.contains(cell) && cost(cell) < kUnreached; }

  /// From a source to the cell; empty if it was not reached.
  Path path_to(Cell cell) const;

  /// The step that ends each reached cell's path; `source_slot()` at a source.
  std::span<const Slot> arrivals() const { return arrivals_; }
  Slot source_slot() const { return surface_.stencil().slot({}); }
  std::span<const float> costs() const { return costs_; }
  const Surface& surface() const { return surface_; }

  /// The cells in the order of their expansion, some more than once. Needs `Keep::kOrder`.
  std::span<const Index> order() const { return order_; }

 private:
  static constexpr std::size_t kBlock = 64;

  /// What one thread needs to expand cells.
  struct Front {
    explicit Front(float width, std::size_t buckets = BucketQueue::kUsualBuckets)
        : queue(width, buckets) {}
    BucketQueue queue;
    std::vector<Entry> batch;
    std::unique_ptr<Improvements> found = std::make_unique_for_overwrite<Improvements>();
  };
  class Flood;

  template <class Done>
  void expand_until(Done done);
  void expand(Front& front, std::span<Entry> batch);
  void queue_guided(std::span<const Entry> batch, std::size_t count);
  void forget(std::size_t first, std::size_t last);
  float key(Entry entry) const;

  const Surface& surface_;
  LargeVector<float> costs_;
  LargeVector<Slot> arrivals_;
  std::vector<std::uint8_t> touched_;  ///< By block of cells.
  Front front_;
  Keep keep_;
  LargeVector<Index> order_;
  Bound bound_;
  bool has_taken_ = false;
  std::vector<Entry> guided_;
};

}  // namespace wend
