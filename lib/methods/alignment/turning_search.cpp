#include "alignment/turning_search.hpp"

#include <deque>

#include "core/error.hpp"
#include "core/job.hpp"
#include "search/bucket_queue.hpp"

namespace wend {

namespace {
constexpr float kUnknown = std::numeric_limits<float>::infinity();
constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

constexpr float kWaitingSpans = -1;  // In place of an entry's cost.

/// Only the cells that the search comes to get states: one for each heading, and one for the start.
class TurningSearch {
 public:
  TurningSearch(const RouteGraph& graph, const CostToGoal& to_goal, const std::vector<Cell>& steps)
      : graph_(graph),
        to_goal_(to_goal),
        steps_(steps),
        per_site_(static_cast<std::uint32_t>(steps_.size() + 1)),
        most_states_(std::min(4e9, available_memory() / 80)),
        site_ids_(graph.pricing.terrain().frame.grid(kNone)),
        queue_(static_cast<float>(graph.pricing.terrain().frame.cell_size / 4)) {
    for (const Cell before : steps_)
      for (const Cell after : steps_)
        turns_.push_back(static_cast<float>(graph.pricing.turn(before, after)));
  }

  FoundLeg run() {
    goal_ = first_state(graph_.leg.to);
    offer(first_state(graph_.leg.from) + per_site_ - 1, 0, to_goal_.at_least(graph_.leg.from),
          {kNone, 0, false});
    const auto key = [&](Entry e) {
      if (!live(e)) return -1.0F;
      const Site& site = site_of(e.index);
      return costs_[e.index] + site.bound + (e.cost == kWaitingSpans ? site.span_excess : 0);
    };
    std::vector<Entry> batch;
    while (queue_.advance(key) && !(best_ != kNone && queue_.passed(costs_[best_]))) {
      heed_cancellation();
      const std::size_t count = queue_.take(batch);
      for (const Entry entry : std::span(batch).first(count))
        if (live(entry)) expand(entry);
    }
    if (best_ == kNone) {
      const auto nearness = [](const Site& site) { return site.steps ? site.bound : kUnknown; };
      return {{}, kInfinity, std::ranges::min_element(sites_, {}, nearness)->cell, true};
    }
    FoundLeg found{{}, costs_[best_]};
    for (std::uint32_t s = best_; s != kNone; s = arrivals_[s].parent)
      found.waypoints.push_back({site_of(s).cell, static_cast<Structure>(arrivals_[s].structure)});
    std::reverse(found.waypoints.begin(), found.waypoints.end());
    return found;
  }

 private:
  struct Arrival {
    std::uint32_t parent;
    std::uint8_t structure;
    bool usual;  ///< By the very step of its heading, so that its turns are in the table.
  };
  struct Exit {
    std::uint32_t state;
    float cost;
    float bound;
    std::uint16_t heading;
    std::uint8_t structure;
    bool usual;
  };
  struct Site {
    Cell cell;
    float bound;
    /// The least that a span from here adds to the estimate. Its states wait that long to try any.
    float span_excess = kUnknown;
    std::optional<std::vector<Exit>> steps{};  ///< Priced once, for all the headings.
    std::optional<std::vector<Exit>> spans{};
  };

  bool live(Entry e) const { return e.cost == kWaitingSpans || costs_[e.index] == e.cost; }
  Site& site_of(std::uint32_t state) { return sites_[state / per_site_]; }

  std::uint32_t first_state(Cell cell) {
    if (site_ids_[cell] == kNone) {
      if (static_cast<double>(costs_.size()) > most_states_)
        throw Error(
            "the search over headings does not fit in memory; use a `corridor`, fewer `neighbours` "
            "or larger cells");
      site_ids_[cell] = static_cast<std::uint32_t>(sites_.size());
      sites_.push_back({cell, to_goal_.at_least(cell)});
      costs_.resize(costs_.size() + per_site_, kUnknown);
      arrivals_.resize(costs_.size());
    }
    return site_ids_[cell] * per_site_;
  }

  void offer(std::uint32_t state, float cost, float bound, Arrival arrival) {
    if (cost >= costs_[state]) return;
    costs_[state] = cost;
    arrivals_[state] = arrival;
    if (state - goal_ < per_site_ && (best_ == kNone || cost < costs_[best_])) best_ = state;
    queue_.push(cost + bound, {state, cost});
  }

  /// Adds to `priced_`.
  void add_exit(Cell from, Cell to, Pricing::Span price, std::optional<std::size_t> known = {}) {
    const float bound = to_goal_.at_least(to);
    if (!(price.cost + bound < kInfinity)) return;
    const auto heading =
        static_cast<std::uint16_t>(known ? *known : graph_.moves.heading_of(to - from));
    priced_.push_back({first_state(to) + heading, static_cast<float>(price.cost), bound, heading,
                       static_cast<std::uint8_t>(price.structure), to - from == steps_[heading]});
  }

  void price_steps(Site& site) {
    const Pricing& pricing = graph_.pricing;
    priced_.clear();
    const auto step_to = [&](Cell to, std::optional<std::size_t> heading = {}) {
      if (graph_.inside(to) && !pricing.too_steep(site.cell, to))
        add_exit(site.cell, to, {pricing.surface(site.cell, to).total()}, heading);
    };
    for (std::size_t heading = 0; heading < steps_.size(); ++heading)
      step_to(site.cell + steps_[heading], heading);
    graph_.for_each_approach(site.cell, graph_.leg.from, graph_.leg.to, step_to);
    site.steps = priced_;
    const double per_cell = pricing.least_span_rate() * pricing.terrain().frame.cell_size;
    graph_.for_each_span_leaving(site.cell, [&](Cell to) {
      const auto least = static_cast<float>(per_cell * std::sqrt(squared(to - site.cell)));
      const float excess = std::max(0.0F, least + to_goal_.at_least(to) - site.bound);
      if (excess < site.span_excess && pricing.open(to) &&
          !pricing.too_steep_to_span(site.cell, to))
        site.span_excess = excess;
    });
  }

  void price_spans(Site& site) {
    priced_.clear();
    graph_.for_each_span_leaving(
        site.cell, [&](Cell to) { add_exit(site.cell, to, graph_.pricing.span(site.cell, to)); });
    site.spans = priced_;
  }

  void expand(Entry entry) {
    const std::uint32_t state = entry.index;
    const bool spans = entry.cost == kWaitingSpans;
    Site& site = site_of(state);
    if (!site.steps) price_steps(site);
    if (spans && !site.spans) price_spans(site);
    if (!spans && site.span_excess < kUnknown)
      queue_.push(entry.cost + site.bound + site.span_excess, {state, kWaitingSpans});
    const float so_far = costs_[state];
    const Arrival arrival = arrivals_[state];
    const std::size_t turns = state % per_site_ * steps_.size();
    for (const Exit& exit : spans ? *site.spans : *site.steps) {
      float turn = 0;
      if (arrival.usual && exit.usual) {
        turn = turns_[turns + exit.heading];
      } else {
        // Most exits lead to a state that is cheaper already, whatever the turn.
        if (costs_[exit.state] <= so_far + exit.cost) continue;
        turn = static_cast<float>(graph_.pricing.turn(
            arrival.parent == kNone ? graph_.leg.arrival : site.cell - site_of(arrival.parent).cell,
            site_of(exit.state).cell - site.cell));
      }
      offer(exit.state, so_far + turn + exit.cost, exit.bound, {state, exit.structure, exit.usual});
    }
  }

  const RouteGraph& graph_;
  const CostToGoal& to_goal_;
  const std::vector<Cell>& steps_;

  std::uint32_t per_site_;
  double most_states_;
  std::vector<float> turns_;
  Grid<std::uint32_t> site_ids_;
  std::deque<Site> sites_;
  std::vector<Exit> priced_;
  LargeVector<float> costs_;  ///< By state, as are the arrivals.
  LargeVector<Arrival> arrivals_;
  BucketQueue queue_;
  std::uint32_t goal_ = 0;  ///< Its first state.
  std::uint32_t best_ = kNone;
};
}  // namespace

FoundLeg search_with_turns(const RouteGraph& graph, const CostToGoal& to_goal,
                           const std::vector<Cell>& steps) {
  return TurningSearch(graph, to_goal, steps).run();
}

}  // namespace wend
