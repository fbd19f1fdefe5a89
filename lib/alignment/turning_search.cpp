#include "alignment/turning_search.hpp"

#include <deque>

#include "core/error.hpp"
#include "search/bucket_queue.hpp"

namespace wend {

namespace {
constexpr float kUnknown = std::numeric_limits<float>::infinity();
constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

/// Only the cells that the search comes to get states: one for each heading, and one for the start.
class TurningSearch {
 public:
  TurningSearch(const RouteGraph& graph, const CostToGoal& to_goal, const std::vector<Cell>& steps,
                double limit)
      : graph_(graph),
        to_goal_(to_goal),
        steps_(steps),
        limit_(limit),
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
      return states_[e.index].cost == e.cost ? e.cost + site_of(e.index).bound : -1;
    };
    std::vector<Entry> batch;
    while (queue_.advance(key) && !(best_ != kNone && queue_.passed(states_[best_].cost))) {
      const std::size_t count = queue_.take(batch);
      for (const Entry entry : std::span(batch).first(count))
        if (key(entry) >= 0) expand(entry.index);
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
    bool priced = false;
    std::vector<Exit> exits{};  ///< Priced once, for all the headings.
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

  /// `so_far` is the cost of the site's first state, which is its least to within a bucket.
  void price_exits(Site& site, double so_far) {
    const double cell_size = graph_.pricing.terrain().frame.cell_size;
    const double room = limit_ - so_far + cell_size;
    const auto hopeful = [&](Cell to, double rate) {
      const Cell o = to - site.cell;
      const double left = (room - to_goal_.at_least(to)) / (rate * cell_size);
      return left > 0 && left * left >= o.x * o.x + o.y * o.y && graph_.pricing.open(to);
    };
    const auto add = [&](Cell to, double cost, Structure structure,
                         std::optional<std::size_t> heading = {}) {
      if (!(cost + to_goal_.at_least(to) < room)) return;
      const Cell step = to - site.cell;
      site.exits.push_back(
          {step, static_cast<float>(cost),
           static_cast<std::uint16_t>(heading ? *heading : graph_.moves.heading_of(step)),
           static_cast<std::uint8_t>(structure)});
    };
    const auto on_the_ground = [&](Cell to, std::optional<std::size_t> heading = {}) {
      if (graph_.inside(to) && hopeful(to, graph_.pricing.least_surface_rate()))
        add(to, graph_.pricing.surface(site.cell, to).total(), Structure::kSurface, heading);
    };
    for (std::size_t heading = 0; heading < steps_.size(); ++heading)
      on_the_ground(site.cell + steps_[heading], heading);
    graph_.for_each_approach(site.cell, graph_.leg.from, graph_.leg.to, on_the_ground);
    graph_.for_each_span(site.cell, true, [&](Cell to) {
      if (!hopeful(to, graph_.pricing.least_span_rate())) return;
      const Pricing::Span span = graph_.pricing.span(site.cell, to);
      add(to, span.cost, span.structure);
    });
    site.priced = true;
  }

  void expand(std::uint32_t index) {
    Site& site = site_of(index);
    if (!site.priced) price_exits(site, states_[index].cost);
    const State state = states_[index];
    const std::size_t heading = index % per_site_;
    const Cell arrival =
        state.parent == kNone ? graph_.leg.arrival : site.cell - site_of(state.parent).cell;
    const bool usual = heading < steps_.size() && arrival == steps_[heading];
    for (const Exit& exit : site.exits) {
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
  double limit_;  ///< Dearer routes are not sought.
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
  // Turns seldom add much, and a limit spares the pricing of most steps. One that proves too low
  // is raised, so the result is the same.
  const double hoped = 1.1 * to_goal.at_least(graph.leg.from);
  const FoundLeg found = TurningSearch(graph, to_goal, steps, hoped).run();
  return found.cost <= hoped ? found
                             : TurningSearch(graph, to_goal, steps, 1.0001 * found.cost).run();
}

}  // namespace wend
