#include "access/plan.hpp"

#include <algorithm>
#include <map>

#include "core/report.hpp"

namespace wend {

namespace {

/// Lays the cells that are faster than what is there, and returns them as they were.
std::vector<WayCell> build(Surface& surface, Search& search, const std::vector<WayCell>& cells) {
  std::vector<WayCell> before;
  for (const auto& [c, height, pace] : cells) {
    const WayCell old{c, surface.heights()[surface.index(c)], surface.traits()[surface.index(c)]};
    if (surface.open(c) && level_minutes(old.pace) <= level_minutes(pace)) continue;
    before.push_back(old);
    surface.reshape(c, surface.open(c) ? old.height : height, pace);
  }
  for (const WayCell& changed : before) search.revisit(changed.cell);
  return before;
}

}  // namespace

Planner::Planner(const Ground& ground, std::span<const PlannedRoad> proposals)
    : frame_(ground.frame) {
  for (const PlannedRoad& proposal : proposals) {
    double& km = lengths_km_.emplace_back(0);
    std::vector<WayCell>& all = cells_.emplace_back();
    for (const Way& way : proposal.ways) {
      km += length(way.line) / 1000;
      std::ranges::copy(cells_of(ground, way), std::back_inserter(all));
    }
  }
}

std::vector<Gain> Planner::gains(Surface& surface, const Search& today, const People& people,
                                 double limit_minutes) const {
  std::map<Index, double> in_towns;
  for (const Town& town : people.towns)
    if (const Cell c = frame_.cell_at(town.place); surface.contains(c))
      in_towns[surface.index(c)] += town.population;
  Search search(surface, Search::Keep::kCostsOnly);
  Progress progress("links", cells_.size());
  std::vector<Gain> all;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    search.take_costs(today);
    const std::vector<WayCell> before = build(surface, search, cells_[i]);
    search.run();
    Gain& gain = all.emplace_back(Gain{lengths_km_[i]});
    search.for_each_change([&](Index first, Index end) {
      for (Index cell = first; cell < end; ++cell) {
        const float was = std::fmin(today.costs()[cell], kUnreached);
        const float now = search.costs()[cell];
        if (!(now < was)) continue;
        const auto town = in_towns.find(cell);
        const double living =
            people.spread.get(surface.cell(cell), 0) + (town == in_towns.end() ? 0 : town->second);
        if (now <= limit_minutes && was > limit_minutes) gain.brought_within += living;
        if (was == kUnreached) gain.newly_reached += living;
        gain.person_minutes +=
            living * ((was == kUnreached ? std::max(now, kUnreachedMinutes) : was) - now);
      }
    });
    for (auto old = before.rbegin(); old != before.rend(); ++old)
      surface.reshape(old->cell, old->height, old->pace);
    progress.advance();
  }
  return all;
}

Search Planner::build_all(Surface& surface, const Search& today) const {
  Search search(surface, Search::Keep::kCostsOnly);
  search.take_costs(today);
  for (const std::vector<WayCell>& cells : cells_) build(surface, search, cells);
  search.run();
  return search;
}

}  // namespace wend
