#include "alignment/route_graph.hpp"

namespace wend {

namespace {
/// Spans are costly for their length, so nearly every cell that one would reach is reached sooner
/// on the ground. Each cell's spans therefore wait in the queue, in bands of length, until the
/// least that they could cost; by then most need no pricing. Such an entry has -1 - band as its
/// cost.
constexpr int kBands = 3;
Entry waiting_spans(std::uint32_t index, int band) {
  return {index, static_cast<float>(-1 - band)};
}
int band_of(Entry entry) { return static_cast<int>(-1 - entry.cost); }
}  // namespace

CostToGoal::CostToGoal(const RouteGraph& graph)
    : graph_(graph), queue_(static_cast<float>(graph.pricing.terrain().frame.cell_size)) {
  const Frame& frame = graph.pricing.terrain().frame;
  costs_ = frame.grid(std::numeric_limits<float>::infinity());
  next_ = frame.grid<std::uint32_t>(0);
  structures_ = frame.grid<std::uint8_t>(0);
  if (const auto& spans = graph.moves.all_spans(); !spans.empty()) {
    const auto [shortest, longest] = std::ranges::minmax(spans, {}, squared);
    for (int band = 0; band <= kBands; ++band)
      band_starts_.push_back(
          std::sqrt(squared(shortest) - 0.5) *
          std::pow((squared(longest) + 0.5) / (squared(shortest) - 0.5), 0.5 * band / kBands));
  }
  // Turns make the true route costlier, so the A* looks at cells somewhat beyond the start.
  const float beyond = graph.pricing.standard().curves ? 1.2F : 1.0F;

  offer(graph.leg.to, graph.leg.to, 0, Structure::kSurface);
  std::vector<Entry> batch;
  while (queue_.advance([this](Entry e) { return key(e); })) {
    if (queue_.passed(beyond * costs_[graph.leg.from])) {
      horizon_ = beyond * costs_[graph.leg.from];
      return;
    }
    const std::size_t count = queue_.take(batch);
    for (const Entry entry : std::span(batch).first(count)) {
      if (key(entry) < 0) continue;
      const Cell here = costs_.cell(entry.index);
      if (entry.cost < 0)
        try_spans(here, band_of(entry));
      else
        try_steps(here);
      const int band = entry.cost < 0 ? band_of(entry) + 1 : 0;
      if (band + 1 < std::ssize(band_starts_))
        queue_.push(key(waiting_spans(entry.index, band)), waiting_spans(entry.index, band));
    }
  }
}

float CostToGoal::key(Entry entry) const {
  const float cost = costs_[std::size_t{entry.index}];
  if (entry.cost >= 0) return cost == entry.cost ? cost : -1;
  return static_cast<float>(cost + band_starts_[band_of(entry)] *
                                       graph_.pricing.terrain().frame.cell_size *
                                       graph_.pricing.least_span_rate());
}

void CostToGoal::offer(Cell from, Cell to, double cost, Structure structure) {
  if (static_cast<float>(cost) >= costs_[from]) return;
  costs_[from] = static_cast<float>(cost);
  next_[from] = static_cast<std::uint32_t>(costs_.index(to));
  structures_[from] = static_cast<std::uint8_t>(structure);
  queue_.push(costs_[from], {static_cast<std::uint32_t>(costs_.index(from)), costs_[from]});
}

/// Tells whether a move to a cell could lower the cost of its start, given its squared length.
auto CostToGoal::may_gain(Cell to, double least_rate) const {
  const double per_cell = least_rate * graph_.pricing.terrain().frame.cell_size;
  return [this, here = costs_[to], per_square = per_cell * per_cell](Cell from, int square) {
    const double room = costs_[from] - here;
    return room * std::abs(room) > per_square * square;
  };
}

void CostToGoal::try_steps(Cell to) {
  const Pricing& pricing = graph_.pricing;
  const auto promising = may_gain(to, pricing.least_surface_rate());
  const auto step_from = [&](Cell from) {
    if (costs_.contains(from) && promising(from, squared(to - from)) && graph_.inside(from) &&
        !pricing.too_steep(from, to))
      offer(from, to, costs_[to] + pricing.surface(from, to).total(), Structure::kSurface);
  };
  for (const Cell step : graph_.moves.steps()) step_from(to - step);
  graph_.for_each_approach(to, graph_.leg.to, graph_.leg.from, step_from);
}

void CostToGoal::try_spans(Cell to, int band) {
  const Pricing& pricing = graph_.pricing;
  const auto square = [&](int b) {
    return static_cast<int>(std::ceil(band_starts_[b] * band_starts_[b]));
  };
  graph_.for_each_span(to, false, square(band), square(band + 1),
                       may_gain(to, pricing.least_span_rate()), [&](Cell from) {
                         if (pricing.too_steep_to_span(from, to)) return;
                         const Pricing::Span span = pricing.span(from, to);
                         offer(from, to, costs_[to] + span.cost, span.structure);
                       });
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
