#pragma once

#include "alignment/route_search.hpp"
#include "search/bucket_queue.hpp"

namespace wend {

/// The steps open to one leg, without regard to turns.
struct RouteGraph {
  static constexpr std::uint8_t kOutside = 0;
  static constexpr std::uint8_t kInside = 1;
  static constexpr std::uint8_t kFocus = 2;  ///< Every span between two such cells is tried.

  const Pricing& pricing;
  const Moves& moves;
  Leg leg;
  Grid<std::uint8_t> zones;

  bool inside(Cell c) const { return zones.contains(c) && zones[c] != kOutside; }

  /// Whether a cell is near enough to an end for a straight in any direction.
  bool approaches(Cell c, Cell end) const {
    return c != end && std::max(std::abs(c.x - end.x), std::abs(c.y - end.y)) <= moves.approach();
  }

  /// Visits the far end of every such straight at a cell: forwards if `near` is the leg's start and
  /// `far` its goal, backwards if they are swapped.
  template <class Visit>
  void for_each_approach(Cell c, Cell near, Cell far, Visit visit) const {
    if (approaches(c, far)) visit(far);
    if (c == near)
      for_each_offset(moves.approach(), [&](Cell o) {
        if (o != Cell{} && inside(c + o)) visit(c + o);
      });
  }

  /// Visits the far end of every span that leaves a cell, or that arrives there, and whose squared
  /// length in cells is in a range. `promising(end, squared)` is asked first, of any cell of the
  /// grid.
  template <class Promising, class Visit>
  void for_each_span(Cell c, bool leaving, int least, int beyond, Promising promising,
                     Visit visit) const {
    const std::vector<Cell>& spans = leaving ? moves.spans_leaving(c) : moves.spans_arriving(c);
    for (auto o = std::ranges::lower_bound(spans, least, {}, squared);
         o != spans.end() && squared(*o) < beyond; ++o)
      if (const Cell other = leaving ? c + *o : c - *o;
          zones.contains(other) && promising(other, squared(*o)) && inside(other))
        visit(other);
    if (zones[c] != kFocus) return;
    for (const Cell o : moves.all_spans())
      if (zones.get(c + o, kOutside) == kFocus && squared(o) >= least && squared(o) < beyond &&
          promising(c + o, squared(o)))
        visit(c + o);
  }

  template <class Visit>
  void for_each_span_leaving(Cell c, Visit visit) const {
    for_each_span(
        c, true, 0, std::numeric_limits<int>::max(), [](Cell, int) { return true; }, visit);
  }
};

/// Dijkstra's search back from the goal, until a little after it reaches the start.
class CostToGoal {
 public:
  explicit CostToGoal(const RouteGraph& graph);

  /// Exact for the cells that were settled, and too low for the others.
  float at_least(Cell c) const { return std::min(costs_[c], horizon_); }
  FoundLeg route() const;

 private:
  float key(Entry entry) const;
  void offer(Cell from, Cell to, double cost, Structure structure);
  auto may_gain(Cell to, double least_rate) const;
  void try_steps(Cell to);
  void try_spans(Cell to, int band);

  const RouteGraph& graph_;
  BucketQueue queue_;
  std::vector<double> band_starts_;  ///< Lengths of spans, in cells.
  Grid<float> costs_;
  Grid<std::uint32_t> next_;
  Grid<std::uint8_t> structures_;
  float horizon_ = std::numeric_limits<float>::infinity();
};

}  // namespace wend
