#include "alignment/turning_search.hpp"

#include <deque>

#include "core/error.hpp"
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
        per_site_(steps_.size() + 1),
        most_states_(std::min(4e9, available_memory() / 80)),
        site_ids_(graph.pricing.terrain().frame.grid(kNone)),
        queue_(static_cast<float>(graph.pricing.terrain().frame.cell_size / 4)) {
    for (const Cell before : steps_)
      for (const Cell after : steps_)
        turns_.push_back(static_cast<float>(graph.pricing.turn(before, after)));
  }

  FoundLeg run() {
    offer(graph_.leg.from, steps_.size(), {0, kNone});
    const auto key = [&](Entry e) {
      const float estimate = states_[e.index].cost + site_of(e.index).bound;
      if (e.cost == kWaitingSpans) return estimate + site_of(e.index).span_excess;
      return states_[e.index].cost == e.cost ? estimate : -1;
    };
    std::vector<Entry> batch;
    while (queue_.advance(key) && !(best_ != kNone && queue_.passed(states_[best_].cost))) {
      const std::size_t count = queue_.take(batch);
      for (const Entry entry : std::span(batch).first(count))
        if (key(entry) >= 0) expand(entry);
    }
    if (best_ == kNone)
      return {{}, kInfinity, std::ranges::min_element(sites_, {}, &Site::bound)->cell, true};
    FoundLeg found{{}, states_[best_].cost};
    for (std::uint32_t s = best_; s != kNone; s = states_[s].parent)
      found.waypoints.push_back({site_of(s).cell, static_cast<Structure>(states_[s].structure)});
    std::reverse(found.waypoints.begin(), found.waypoints.end());
    return found;
  }

 private:
  struct State {
    float cost = kUnknown;
    std::uint32_t parent = kNone;
    std::uint8_t structure = 0;
  };
  struct Exit {
    Cell step;
    float cost;
    std::uint16_t heading;
    std::uint8_t structure;
  };
  struct Site {
    Cell cell;
    float bound;
    /// The least that a span from here adds to the estimate. Its states wait that long to try any.
    float span_excess = kUnknown;
    std::optional<std::vector<Exit>> steps{};  ///< Priced once, for all the headings.
    std::optional<std::vector<Exit>> spans{};
  };

  Site& site_of(std::uint32_t state) { return sites_[state / per_site_]; }

  void offer(Cell cell, std::size_t heading, State state) {
    if (site_ids_[cell] == kNone) {
      if (static_cast<double>(states_.size()) > most_states_)
        throw Error(
            "the search over headings does not fit in memory; use a --corridor, fewer --neighbours "
            "or larger cells");
      site_ids_[cell] = static_cast<std::uint32_t>(sites_.size());
      sites_.push_back({cell, to_goal_.at_least(cell)});
      states_.resize(states_.size() + per_site_);
    }
    const auto index = static_cast<std::uint32_t>(site_ids_[cell] * per_site_ + heading);
    if (state.cost >= states_[index].cost) return;
    states_[index] = state;
    if (cell == graph_.leg.to && (best_ == kNone || state.cost < states_[best_].cost))
      best_ = index;
    queue_.push(state.cost + sites_[site_ids_[cell]].bound, {index, state.cost});
  }

  void add_exit(std::vector<Exit>& exits, Cell from, Cell to, Pricing::Span price,
                std::optional<std::size_t> heading = {}) const {
    if (price.cost + to_goal_.at_least(to) < kInfinity)
      exits.push_back(
          {to - from, static_cast<float>(price.cost),
           static_cast<std::uint16_t>(heading ? *heading : graph_.moves.heading_of(to - from)),
           static_cast<std::uint8_t>(price.structure)});
  }

  void price_steps(Site& site) const {
    const Pricing& pricing = graph_.pricing;
    auto& exits = site.steps.emplace();
    const auto step_to = [&](Cell to, std::optional<std::size_t> heading = {}) {
      if (graph_.inside(to))
        add_exit(exits, site.cell, to, {pricing.surface(site.cell, to).total()}, heading);
    };
    for (std::size_t heading = 0; heading < steps_.size(); ++heading)
      step_to(site.cell + steps_[heading], heading);
    graph_.for_each_approach(site.cell, graph_.leg.from, graph_.leg.to, step_to);
    const Frame& frame = pricing.terrain().frame;
    graph_.for_each_span(site.cell, true, kInfinity, [&](Cell to) {
      const double least =
          pricing.least_span_rate() * distance(frame.centre(site.cell), frame.centre(to));
      if (pricing.open(to))
        site.span_excess = std::min(
            site.span_excess,
            std::max(0.0F, static_cast<float>(least) + to_goal_.at_least(to) - site.bound));
    });
  }

  void price_spans(Site& site) const {
    auto& exits = site.spans.emplace();
    graph_.for_each_span(site.cell, true, kInfinity, [&](Cell to) {
      add_exit(exits, site.cell, to, graph_.pricing.span(site.cell, to));
    });
  }

  void expand(Entry entry) {
    const std::uint32_t index = entry.index;
    const bool spans = entry.cost == kWaitingSpans;
    Site& site = site_of(index);
    if (!site.steps) price_steps(site);
    if (spans && !site.spans) price_spans(site);
    if (!spans && site.span_excess < kUnknown)
      queue_.push(entry.cost + site.bound + site.span_excess, {index, kWaitingSpans});
    const State state = states_[index];
    const std::size_t heading = index % per_site_;
    const Cell arrival =
        state.parent == kNone ? graph_.leg.arrival : site.cell - site_of(state.parent).cell;
    const bool usual = heading < steps_.size() && arrival == steps_[heading];
    for (const Exit& exit : spans ? *site.spans : *site.steps) {
      // Most exits lead to a state that is cheaper already, whatever the turn.
      const std::uint32_t there = site_ids_[site.cell + exit.step];
      if (spans && there != kNone &&
          states_[there * per_site_ + exit.heading].cost <= state.cost + exit.cost)
        continue;
      const float turn = usual && exit.step == steps_[exit.heading]
                             ? turns_[heading * steps_.size() + exit.heading]
                             : static_cast<float>(graph_.pricing.turn(arrival, exit.step));
      if (turn < kUnknown)
        offer(site.cell + exit.step, exit.heading,
              {state.cost + turn + exit.cost, index, exit.structure});
    }
  }

  const RouteGraph& graph_;
  const CostToGoal& to_goal_;
  const std::vector<Cell>& steps_;

  std::size_t per_site_;
  double most_states_;
  std::vector<float> turns_;
  Grid<std::uint32_t> site_ids_;
  std::deque<Site> sites_;
  std::vector<State> states_;
  BucketQueue queue_;
  std::uint32_t best_ = kNone;
};
}  // namespace

FoundLeg search_with_turns(const RouteGraph& graph, const CostToGoal& to_goal,
                           const std::vector<Cell>& steps) {
  return TurningSearch(graph, to_goal, steps).run();
}

}  // namespace wend
