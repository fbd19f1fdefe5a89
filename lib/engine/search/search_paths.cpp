// The part of Search that makes paths depend on the costs alone, and not on the order of the work.
#include "core/parallel.hpp"
#include "core/preconditions.hpp"
#include "search/arcs.hpp"
#include "search/search.hpp"
#include "search/tile_kernel.hpp"

namespace wend {

namespace {
/// Tests the states on all threads.
template <class Test>
LargeVector<Index> those_of(std::span<const Index> states, Test test) {
  constexpr std::size_t kPart = 4096;
  std::vector<std::uint8_t> passes(states.size());
  parallel_for(1 + states.size() / kPart, [&](std::size_t part) {
    for (std::size_t i = part * kPart; i < std::min(states.size(), (part + 1) * kPart); ++i)
      passes[i] = test(states[i]) ? 1 : 0;
  });
  LargeVector<Index> passed;
  for (std::size_t i = 0; i < states.size(); ++i)
    if (passes[i] != 0) passed.push_back(states[i]);
  return passed;
}
}  // namespace

Index Search::state_before(Index state) const {
  if (state >= surface_.size() || arrivals_[state] == kByArc) return arc_starts_[arcs_->row(state)];
  return static_cast<Index>(state - surface_.stencil().offsets[arrivals_[state]]);
}

/// A source comes from itself.
void Search::set_state_before(Index state, Index before) {
  if (std::max(state, before) >= surface_.size()) {
    arc_starts_[arcs_->row(state)] = before;
    if (state < surface_.size()) arrivals_[state] = kByArc;
    return;
  }
  const auto from_corner = static_cast<Index>(state - surface_.stencil().offsets[0] - before);
  const auto stride = static_cast<Index>(surface_.stride());
  arrivals_[state] = static_cast<Slot>(from_corner / stride * kRowSlots + from_corner % stride);
}

Search::Step Search::step_to(Index state) const {
  require(keep_ != Keep::kCostsOnly, "a search that keeps only costs has no paths");
  require(state < costs_.size(), "the search has no such state");
  Step step{state_before(state)};
  if (step.from == state || std::max(state, step.from) < surface_.size()) return step;
  // Of several roads between the two, it is the quickest that is open.
  const Arcs::Fan arcs = arcs_->from(step.from);
  const auto rank = [&](int i) {
    return std::pair(shut_[arcs[i].group],
                     arcs[i].costs[static_cast<std::size_t>(surface_.direction())]);
  };
  for (int i = 0; i < std::ssize(arcs); ++i)
    if (arcs[i].to == state && (step.arc < 0 || rank(i) < rank(step.arc))) step.arc = i;
  return step;
}

/// A step that adds nothing to the cost wins no tie, or paths could run in circles.
void Search::break_tie(Index state, Index before) {
  if (!(costs_[before] < costs_[state])) return;
  const Index rival = state_before(state);
  if (rival != state && std::pair(costs_[before], before) < std::pair(costs_[rival], rival))
    set_state_before(state, before);
}

/// Gives every reached cell its path, after a sweep has found the costs.
void Search::trace_paths(std::span<const Entry> sources) {
  const SweepSteps steps(surface_.stencil());
  std::vector<std::vector<Index>> levels(surface_.height());
  parallel_rows(surface_.height(), [&](int y) {
    for (int x = 0; x < surface_.width(); x += kTileWidth) {
      const Index first = surface_.index({std::min(x, surface_.width() - kTileWidth), y});
      if ((touched_[first / kBlock] | touched_[(first + kTileWidth - 1) / kBlock]) == 0) continue;
      for (auto level = trace_row(surface_, steps, first, costs_.data(), arrivals_.data());
           level != 0; level &= level - 1)
        levels[y].push_back(first + std::countr_zero(level));
    }
  });
  for (const Entry source : sources)
    if (costs_[source.index] == source.cost) arrivals_[source.index] = source_slot();
  for (std::vector<Index>& row : levels)
    std::ranges::copy(std::exchange(row, {}), std::back_inserter(front_.level));
  settle_levels(kUnreached);
}

/// Visits the `wanted` states of the same cost that are one step away, if that step is lost in
/// rounding.
template <class Wanted, class Visit>
void Search::for_each_free_step(Index state, bool inwards, Wanted wanted, Visit visit) const {
  const float cost = costs_[state];
  if (arcs_ != nullptr)
    for (const Arcs::Arc arc : arcs_->from(state)) {
      const bool is_away = (surface_.direction() == Direction::kAway) != inwards;
      if (costs_[arc.to] == cost && cost + arc.costs[is_away ? 0 : 1] == cost &&
          shut_[arc.group] == 0 && wanted(arc.to))
        visit(arc.to);
    }
  if (state >= surface_.size()) return;
  const Stencil& stencil = surface_.stencil();
  for (const Cell step : surface_.neighbourhood().offsets) {
    const std::ptrdiff_t offset = stencil.offsets[stencil.slot(step)];
    const auto other = static_cast<Index>(inwards ? state - offset : state + offset);
    if (costs_[other] != cost || !wanted(other)) continue;
    const Index start = inwards ? other : state;
    const Cell from = surface_.cell(start);
    // The kernels may round a step's cost otherwise.
    if (cost + (1 - kRoundingSlack) * surface_.step_cost(from, from + step) == cost &&
        surface_.clear(start, stencil.slot(step)))
      visit(other);
  }
}

/// Where steps are free, many states have one cost. Their paths become those with the fewest steps
/// from where that level is entered.
void Search::settle_levels(float limit) {
  if (front_.level.empty()) return;
  LargeVector<Index> level = std::exchange(front_.level, {});
  unsettled_.resize(costs_.size());
  std::erase_if(level, [&](Index state) {
    if (unsettled_[state] || !(costs_[state] < kUnreached)) return true;
    const Index before = state_before(state);
    if (before == state || costs_[before] != costs_[state]) return true;
    if (costs_[state] > limit) front_.level.push_back(state);
    unsettled_[state] = costs_[state] <= limit;
    return costs_[state] > limit;
  });
  const auto is_unsettled = [&](Index state) -> bool { return unsettled_[state]; };
  const LargeVector<Index> entrances = those_of(level, [&](Index state) {
    bool is_entered = false;
    for_each_free_step(
        state, true, [&](Index before) { return !is_entered && !is_unsettled(before); },
        [&](Index before) {
          set_state_before(state, before);
          is_entered = true;
        });
    return is_entered;
  });
  for (const Index state : entrances) unsettled_[state] = false;
  LargeVector<Index> queue = those_of(entrances, [&](Index state) {
    bool leads_on = false;
    for_each_free_step(
        state, false, [&](Index next) { return !leads_on && is_unsettled(next); },
        [&](Index) { leads_on = true; });
    return leads_on;
  });
  std::ranges::sort(queue);
  for (std::size_t done = 0; done < queue.size();) {
    const Index before = queue[done++];
    for_each_free_step(before, false, is_unsettled, [&](Index state) {
      unsettled_[state] = false;
      set_state_before(queue.emplace_back(state), before);
    });
  }
  for (const Index state : level) unsettled_[state] = false;
}

}  // namespace wend
