#pragma once

// Textbook searches on a binary heap, for the tests and the benchmark to compare with.
#include <map>
#include <queue>

#include "alignment/route_search.hpp"

namespace wend {

template <class T>
using MinHeap =
    std::priority_queue<std::pair<double, T>, std::vector<std::pair<double, T>>, std::greater<>>;

/// Costs from a source, where `step(a, b)` is infinite for a closed step. With a target, it is A*
/// on `bound(cell)` and stops there.
template <class Step, class Bound>
Grid<double> plain_search(const Frame& frame, const std::vector<Cell>& offsets, Cell source,
                          Step step, Cell target, Bound bound) {
  Grid<double> costs = frame.grid(kInfinity);
  auto done = frame.grid<char>(0);
  MinHeap<Cell> heap;
  heap.emplace(costs[source] = 0, source);
  while (!heap.empty() && heap.top().second != target) {
    const Cell here = heap.top().second;
    heap.pop();
    if (done[here] != 0) continue;
    done[here] = 1;
    for (const Cell offset : offsets)
      if (const Cell next = here + offset; done.get(next, 1) == 0)
        if (const double cost = costs[here] + step(here, next); cost < costs[next])
          heap.emplace((costs[next] = cost) + bound(next), next);
  }
  return costs;
}

/// Galin's A* over cells and headings, guided by the straight line.
inline double plain_turning_search(const Pricing& pricing, const Moves& moves, Cell from, Cell to) {
  struct Label {
    double cost = kInfinity;
    Cell arrival;
    bool done = false;
  };
  const Frame& frame = pricing.terrain().frame;
  const Grid<float>& grid = pricing.terrain().elevation;
  const std::size_t headings = moves.steps().size();
  std::vector<Label> labels(grid.size() * headings);
  MinHeap<std::size_t> heap;
  heap.emplace(labels[grid.index(from) * headings].cost = 0, grid.index(from) * headings);
  while (!heap.empty()) {
    const std::size_t state = heap.top().second;
    heap.pop();
    const Label label = labels[state];
    const Cell here = grid.cell(state / headings);
    if (here == to) return label.cost;
    labels[state].done = true;
    if (label.done) continue;
    const auto offer = [&](Cell step, std::size_t heading, bool span) {
      const Cell next = here + step;
      const double turn = grid.contains(next) ? pricing.turn(label.arrival, step) : kInfinity;
      if (turn == kInfinity) return;
      const double cost =
          label.cost + turn +
          (span ? pricing.span(here, next).cost : pricing.surface(here, next).total());
      if (cost == kInfinity) return;
      const std::size_t reached =
          grid.index(next) * headings + (heading < headings ? heading : moves.heading_of(step));
      if (cost >= labels[reached].cost) return;
      labels[reached] = {cost, step};
      heap.emplace(cost + distance(frame.centre(next), frame.centre(to)), reached);
    };
    for (std::size_t heading = 0; heading < headings; ++heading)
      offer(moves.steps()[heading], heading, false);
    for (const Cell step : moves.spans_leaving(here)) offer(step, headings, true);
    if (here == from)
      for_each_offset(moves.approach(), [&](Cell o) {
        if (o != Cell{}) offer(o, headings, false);
      });
    if (std::max(std::abs(to.x - here.x), std::abs(to.y - here.y)) <= moves.approach())
      offer(to - here, headings, false);
  }
  return kInfinity;
}

}  // namespace wend
