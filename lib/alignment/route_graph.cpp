#include "alignment/route_graph.hpp"

#include "search/bucket_queue.hpp"

namespace wend {

CostToGoal::CostToGoal(const RouteGraph& graph) : graph_(graph) {
  constexpr float kUnknown = std::numeric_limits<float>::infinity();
  const Pricing& pricing = graph.pricing;
  const Frame& frame = pricing.terrain().frame;
  costs_ = frame.grid(kUnknown);
  next_ = frame.grid<std::uint32_t>(0);
  structures_ = frame.grid<std::uint8_t>(0);
  // Turns make the true route dearer, so the A* looks at cells somewhat beyond the start.
  const float beyond = pricing.standard().curves ? 1.1F : 1.0F;
  const double surface_rate = pricing.least_surface_rate() * frame.cell_size;
  const double span_rate = pricing.least_span_rate() * frame.cell_size;

  BucketQueue queue(static_cast<float>(frame.cell_size));
  const auto key = [&](Entry e) { return costs_[std::size_t{e.index}] == e.cost ? e.cost : -1; };
  costs_[graph.leg.to] = 0;
  queue.push(0, {static_cast<std::uint32_t>(costs_.index(graph.leg.to)), 0});
  std::vector<Entry> batch;
  while (queue.advance(key)) {
    if (queue.passed(beyond * costs_[graph.leg.from])) {
      horizon_ = beyond * costs_[graph.leg.from];
      return;
    }
    const std::size_t count = queue.take(batch);
    for (const Entry entry : std::span(batch).first(count)) {
      if (key(entry) < 0) continue;
      const Cell here = costs_.cell(entry.index);
      const auto offer = [&](Cell c, double step, Structure structure) {
        const auto cost = static_cast<float>(entry.cost + step);
        if (cost >= costs_[c]) return;
        costs_[c] = cost;
        next_[c] = entry.index;
        structures_[c] = static_cast<std::uint8_t>(structure);
        queue.push(cost, {static_cast<std::uint32_t>(costs_.index(c)), cost});
      };
      // Most steps could not lower a cost even at the least rate, and need no pricing.
      const auto may_gain = [&](Cell c, double rate) {
        const double room = costs_[c] - entry.cost;
        const Cell o = c - here;
        return room > 0 && room * room > rate * rate * (o.x * o.x + o.y * o.y);
      };
      const auto on_the_ground = [&](Cell c) {
        if (graph.inside(c) && may_gain(c, surface_rate) && pricing.open(c))
          offer(c, pricing.surface(c, here).total(), Structure::kSurface);
      };
      for (const Cell step : graph.moves.steps()) on_the_ground(here - step);
      graph.for_each_approach(here, graph.leg.to, graph.leg.from, on_the_ground);
      graph.for_each_span(here, false, [&](Cell c) {
        if (!may_gain(c, span_rate) || !pricing.open(c)) return;
        const Pricing::Span span = pricing.span(c, here);
        offer(c, span.cost, span.structure);
      });
    }
  }
}

FoundLeg CostToGoal::route() const {
  const Leg& leg = graph_.leg;
  FoundLeg found{{}, costs_[leg.from], leg.to};
  if (std::isinf(found.cost)) {
    const auto gap = [&](Cell c) { return std::hypot(c.x - leg.from.x, c.y - leg.from.y); };
    costs_.for_each_cell([&](Cell c) {
      if (std::isfinite(costs_[c]) && gap(c) < gap(found.stuck_at)) found.stuck_at = c;
    });
    return found;
  }
  found.waypoints = {{leg.from}};
  for (Cell c = leg.from; c != leg.to; c = found.waypoints.back().cell)
    found.waypoints.push_back({costs_.cell(next_[c]), static_cast<Structure>(structures_[c])});
  return found;
}

}  // namespace wend
