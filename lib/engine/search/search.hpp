#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "search/kernel.hpp"

namespace wend {

class Arcs;
struct RowRange;
struct Team;

constexpr float kUnreached = std::numeric_limits<float>::infinity();

/// Dijkstra's search over a surface, from any number of sources. Exact up to float rounding.
///
/// A run may be continued by another, also after more sources are added. The costs of the cells
/// that a run was asked for are final, as are all lower ones; others may still be too high.
/// Their paths do not depend on the order of the work either: of equally cheap steps into a cell,
/// that from the cheapest neighbour wins, and then that from the first.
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

  /// A search of a surface and a graph, if there is one, which must also outlive it. Its nodes and
  /// the cells are the search's states.
  Search(const Surface& surface, const Arcs* arcs, Keep keep);

  /// Forgets all sources and costs, in time proportional to the area that was reached.
  void reset();

  /// Forgets everything, after its surface has become another part. It must have no graph.
  void refit();

  /// Ignores a blocked cell.
  void add_source(Cell cell, float cost = 0);

  void start_at(Index state, float cost);

  /// Later runs need not go on from a state that is not `needed` at its cost, so costs beyond such
  /// states may stay too high. They ask on one thread, and not of every cell.
  void follow_only(std::function<bool(Index state, float cost)> needed) {
    needed_ = std::move(needed);
  }

  /// Settles every cell up to a cost.
  void run(float limit = kUnreached);

  /// Gives the costs that `run` does, band by band or tile by tile, and on all threads unless the
  /// order is kept. It must be the only run between two resets.
  void flood(float limit = kUnreached);

  /// As `flood`, with a share of the rows for each process. All must call it with the same sources,
  /// and only the first has the result.
  void flood(float limit, const Team& team);

  /// As `flood`, until the targets are settled.
  void flood_to_all(std::span<const Cell> targets);
  void flood_to_states(std::span<const Index> targets);

  /// Takes the costs of another search of this surface, wherever its own differ since the last
  /// call; the first time, everywhere. Paths are not taken.
  void take_costs(const Search& other);
  /// As `take_costs`, but everywhere, since the other has changed too.
  void take_all_costs(const Search& other) {
    has_taken_ = false;
    take_costs(other);
  }
  /// Tries the steps at and around a cell again, since the surface there has become cheaper.
  void revisit(Cell cell);
  /// Shuts or opens a group of arcs. Costs that this changes are the caller's to `retry` or `undo`.
  void shut(std::size_t group, bool is_shut) { shut_[group] = is_shut ? 1 : 0; }
  /// Tries the steps from a state again, if it is reached.
  void retry(Index state);
  /// Forgets the costs of states, so that the next run finds them anew from those around.
  void undo(std::span<const Index> states);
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

  /// As `find_path`, and of equally cheap paths it finds the same one under any bound, provided
  /// that no step is free.
  Path find_steady_path(Cell from, Cell to, Bound bound = {});

  /// kUnreached if no way is known, NaN on a blocked cell.
  float cost(Cell cell) const { return costs_[surface_.index(cell)]; }
  bool reached(Cell cell) const { return surface_.contains(cell) && cost(cell) < kUnreached; }

  /// From a source to the cell; empty if it was not reached.
  Path path_to(Cell cell) const;

  /// The last step of a reached state's path. At a source it comes from the state itself.
  struct Step {
    Index from;
    int arc = -1;  ///< Its place among the arcs from there; negative for a step on the grid.
  };
  Step step_to(Index state) const;
  /// Only its `from`, which is quicker to find.
  Index state_before(Index state) const;

  /// The step that ends each reached cell's path; `source_slot()` at a source.
  std::span<const Slot> arrivals() const { return arrivals_; }
  Slot source_slot() const { return surface_.stencil().slot({}); }
  std::span<const float> costs() const { return costs_; }
  const Surface& surface() const { return surface_; }

  /// The cells in the order of their expansion, some more than once. Needs `Keep::kOrder`.
  std::span<const Index> order() const { return order_; }

 private:
  static constexpr std::size_t kBlock = 64;
  static constexpr Slot kByArc = 255;  ///< Beyond the largest stencil.

  /// What one thread needs to expand cells.
  struct Front {
    explicit Front(float width, std::size_t buckets = BucketQueue::kUsualBuckets)
        : queue(width, buckets) {}
    BucketQueue queue;
    std::vector<Entry> batch;
    std::vector<Entry> with_arcs;  ///< Taken from the queue, and their arcs not yet tried.
    LargeVector<Index> level;      ///< Reached by a step that added nothing to the cost.
    std::unique_ptr<Improvements> found = std::make_unique_for_overwrite<Improvements>();
  };
  /// What one thread needs to follow the arcs of nodes. It may be bound to some rows of the field.
  struct NodeFront {
    std::vector<std::uint64_t> heap;  ///< Of costs and indices, since arcs are often short.
    std::vector<Entry> beyond;        ///< The cells that it has improved, and others' nodes.
    std::vector<Entry> unfinished;    ///< These have arcs that lead out of its reach.
    std::vector<Index> level;
    int first_row = 0;
    int rows = 0;  ///< Zero for all. It reaches half as many further on either side.

    void push(Entry entry);
    float least() const;
    /// Moves all that is in the heap to `beyond`.
    void give_up();
  };
  class Flood;
  class Partnership;

  template <class Done>
  void expand_until(Done done);
  void expand(Front& front, std::span<Entry> batch);
  bool may_sweep() const;
  /// Returns the entries that it has started from.
  std::vector<Entry> sweep_rows(float limit, RowRange own,
                                std::optional<std::span<const Index>> targets);
  void flood_rows(float limit, RowRange own);
  void flood_in_bands(float limit, RowRange own, std::optional<std::span<const Index>> targets);
  double bytes() const;
  bool needs_slabs() const;
  float highest_cost(std::span<const Index> states) const;

  void set_state_before(Index state, Index before);
  void break_tie(Index state, Index before);
  void trace_paths(std::span<const Entry> sources);
  template <class Wanted, class Visit>
  void for_each_free_step(Index state, bool inwards, Wanted wanted, Visit visit) const;
  void settle_levels(float limit);

  void try_arcs(NodeFront& front, Entry entry);
  int field_row(Index state) const;
  void keep_promising(std::vector<Entry>& cells) const;
  void settle_nodes(NodeFront& front, float limit);
  void queue_improved();
  bool is_needless(Entry entry) const { return needed_ && !needed_(entry.index, entry.cost); }
  void follow_arcs();
  void queue_guided(std::span<const Entry> batch, std::size_t count);
  void forget(std::size_t first, std::size_t last);
  float key(Entry entry) const;

  const Surface& surface_;
  const Arcs* arcs_;
  LargeVector<float> costs_;
  LargeVector<Slot> arrivals_;
  std::vector<std::uint8_t> touched_;  ///< By block of cells.
  Front front_;
  Keep keep_;
  LargeVector<Index> order_;
  Bound bound_;
  std::function<bool(Index, float)> needed_;
  bool has_taken_ = false;
  std::vector<Entry> guided_;
  std::vector<std::uint8_t> shut_;  ///< By group.
  LargeVector<Index> arc_starts_;   ///< By the arcs' rows: the state before.
  NodeFront nodes_;
  std::vector<bool> unsettled_;  ///< By state, and set only within `settle_levels`.
};

}  // namespace wend
