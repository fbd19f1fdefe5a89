// The part of Search that makes paths depend on the costs alone, and not on the order of the work.
#include "core/preconditions.hpp"
#include "search/arcs.hpp"
#include "search/search.hpp"

namespace wend {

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

void Search::break_ties(std::span<const Entry> batch, const Improvements& found) {
  for (std::size_t i = 0; i < found.ties; ++i) {
    const auto slot = static_cast<Slot>(found.tied_steps[i]);
    const Index before = batch[found.tied_steps[i] / kStencilSlots].index;
    const auto state = static_cast<Index>(before + surface_.stencil().offsets[slot]);
    if (found.tied_costs[i] == costs_[state] && costs_[state] < kUnreached &&
        (!surface_.guarded(before) || surface_.clear(before, slot)))
      break_tie(state, before);
  }
}

/// Visits the states of the same cost that are one step away, if that step is lost in rounding.
template <class Visit>
void Search::for_each_free_step(Index state, bool inwards, Visit visit) const {
  const float cost = costs_[state];
  if (arcs_ != nullptr)
    for (const Arcs::Arc arc : arcs_->from(state)) {
      const bool is_away = (surface_.direction() == Direction::kAway) != inwards;
      if (costs_[arc.to] == cost && cost + arc.costs[is_away ? 0 : 1] == cost &&
          shut_[arc.group] == 0)
        visit(arc.to);
    }
  if (state >= surface_.size()) return;
  const Stencil& stencil = surface_.stencil();
  const Cell here = surface_.cell(state);
  for (const Cell step : surface_.neighbourhood().offsets) {
    const Cell other = inwards ? here - step : here + step;
    if (costs_[surface_.index(other)] != cost) continue;
    const auto [from, to] = inwards ? std::pair(other, here) : std::pair(here, other);
    // The kernels may round a step's cost otherwise.
    if (cost + (1 - kRoundingSlack) * surface_.step_cost(from, to) == cost &&
        surface_.clear(surface_.index(from), stencil.slot(step)))
      visit(surface_.index(other));
  }
}

/// Where steps are free, many states have one cost. Their paths become those with the fewest steps
/// from where that level is entered.
void Search::settle_levels(float limit) {
  if (front_.level.empty()) return;
  LargeVector<Index> level = std::exchange(front_.level, {});
  std::sort(level.begin(), level.end());
  level.erase(std::unique(level.begin(), level.end()), level.end());
  std::erase_if(level, [&](Index state) {
    if (!(costs_[state] < kUnreached)) return true;
    const Index before = state_before(state);
    if (before == state || costs_[before] != costs_[state]) return true;
    if (costs_[state] > limit) front_.level.push_back(state);
    return costs_[state] > limit;
  });
  const auto place_of = [&](Index state) {
    const auto at = std::ranges::lower_bound(level, state);
    return at != level.end() && *at == state ? std::optional(at - level.begin()) : std::nullopt;
  };
  std::vector<bool> is_settled(level.size());
  LargeVector<Index> queue;
  const auto settle = [&](std::optional<std::ptrdiff_t> place, Index before) {
    if (!place || is_settled[*place]) return;
    is_settled[*place] = true;
    set_state_before(queue.emplace_back(level[*place]), before);
  };
  for (std::ptrdiff_t place = 0; place < std::ssize(level); ++place)
    for_each_free_step(level[place], true, [&](Index before) {
      if (!is_settled[place] && !place_of(before)) settle(place, before);
    });
  for (std::size_t done = 0; done < queue.size();) {
    const Index before = queue[done++];
    for_each_free_step(before, false, [&](Index state) { settle(place_of(state), before); });
  }
}

}  // namespace wend
