#include "access/analysis.hpp"

#include <numeric>

#include "core/parallel.hpp"
#include "core/report.hpp"
#include "geometry/geos.hpp"

namespace wend {
namespace {

/// Each takes a search of only what it helps.
std::vector<Gain> gains_alone(const TravelMap& map, const Travellers& travellers,
                              const Search& today, Search& search) {
  const std::vector<Proposal>& proposals = map.region().proposals;
  std::vector<Gain> gains;
  Progress progress("links", proposals.size());
  for (std::size_t i = 0; i < proposals.size(); ++i) {
    search.take_costs(today);
    map.build(search, i, true);
    search.run();
    const Change change = travellers.change(today, search);
    gains.push_back({length(proposals[i].lines) / 1000, change.brought_within, change.newly_reached,
                     change.person_minutes});
    map.build(search, i, false);
    progress.advance();
  }
  return gains;
}

void try_plan(const TravelMap& map, const Questions& questions, Access& access) {
  const Travellers travellers(map, access.today, questions.limit);
  Search& search = access.after.emplace(map.quick_search(Search::Keep::kCostsOnly));
  if (questions.counts_people) access.gains = gains_alone(map, travellers, access.today, search);
  search.take_costs(access.today);
  for (std::size_t i = 0; i < map.region().proposals.size(); ++i) map.build(search, i, true);
  search.run();
  access.plan = travellers.change(access.today, search);
}

/// The coverages that `count(times)` gives for each party, added up by their shares.
template <class Count>
std::vector<Coverage> of_all_parties(const TravelMap& map, const Search& search, Count count) {
  std::vector<Coverage> sums;
  for (const TravelMap::Party& party : map.parties()) {
    const std::vector<Coverage> own =
        count(Times{search, minutes_of_homes(map, search, party), party.offset});
    sums.resize(own.size());
    for (std::size_t i = 0; i < own.size(); ++i) {
      for (const auto figure :
           {&Coverage::people, &Coverage::unreached, &Coverage::rural, &Coverage::near_road})
        sums[i].*figure += party.fraction * own[i].*figure;
      sums[i].within.resize(own[i].within.size());
      for (std::size_t k = 0; k < own[i].within.size(); ++k)
        sums[i].within[k] += party.fraction * own[i].within[k];
    }
  }
  return sums;
}

/// The people within the limits, and the curve, in one pass over them.
std::pair<Coverage, Line> count(const TravelMap& map, const Search& search,
                                std::span<const double> limits, const Grid<std::uint8_t>& marks) {
  constexpr int kSteps = 48;
  Line curve;
  for (int i = 0; i <= kSteps; ++i) curve.push_back({2 * limits.back() * i / kSteps, 0});
  std::vector<double> minutes(limits.begin(), limits.end());
  for (const Point p : curve) minutes.push_back(p.x);
  std::sort(minutes.begin(), minutes.end());
  Coverage all =
      of_all_parties(map, search, [&](const Times& times) {
        return std::vector{coverage(map.frame(), map.region().people, times, minutes, marks)};
      }).front();
  const std::vector<double> within = std::exchange(all.within, {});
  const auto people_within = [&](double limit) {
    return within[std::ranges::lower_bound(minutes, limit) - minutes.begin()];
  };
  for (const double limit : limits) all.within.push_back(people_within(limit));
  for (Point& p : curve) p.y = people_within(p.x) / all.people;
  return {all, all.people > 0 ? curve : Line()};
}

/// Zones may overlap, as districts do with their province.
double people_in_any(const Region& region, const Times& times, std::span<const Zone> zones,
                     std::span<const Coverage> each) {
  Area all;
  for (const Zone& zone : zones) all.insert(all.end(), zone.area.begin(), zone.area.end());
  const Zone whole{"", dissolve(all)};
  if (area_of(all) > (1 + 1e-9) * area_of(whole.area))
    return coverage_by_zone(region.ground.frame, region.people, times, {}, {}, {&whole, 1})[0]
        .people;
  return std::accumulate(each.begin(), each.end(), 0.0,
                         [](double sum, const Coverage& zone) { return sum + zone.people; });
}

}  // namespace

Access analyse_access(TravelMap& map, const Questions& questions, bool with_plan,
                      const Team& team) {
  const Region& region = map.region();
  const Frame& frame = map.frame();
  Access access{map.quick_search_to_facilities(Search::Keep::kPaths, team)};
  if (team.rank > 0) return access;
  if (with_plan) try_plan(map, questions, access);
  const auto zones = std::span(questions.zones);
  if (questions.capacities) {
    const Allocation& allocation =
        access.allocation.emplace(allocate(map, access.today, questions.limit));
    access.people_served = totals_of(map, access.today, allocation.served, zones);
    access.people_turned_away = totals_of(map, access.today, allocation.turned_away, zones);
  }
  map.surface().release_field();  // The nearest facilities take its room.
  std::vector<TravelMap::Catchments> nearest = map.catchments(access.today);
  access.served.resize(questions.counts_people ? region.facilities.back().id : 0);
  for (std::size_t i = 0; i < nearest.size() && questions.counts_people; ++i) {
    const auto own =
        catchments(frame, region.people, nearest[i].cells, nearest[i].homes, access.served.size());
    for (std::size_t k = 0; k < own.size(); ++k)
      access.served[k] += map.parties()[i].fraction * own[k];
  }
  access.nearest = std::move(nearest.front().cells);
  if (!questions.counts_people) return access;

  std::tie(access.all, access.curve) = count(map, access.today, questions.minutes, questions.marks);
  if (access.after)
    std::tie(access.all_after, access.curve_after) =
        count(map, *access.after, questions.minutes, {});
  if (!questions.open.empty())
    access.closure = compare(map, access.today, questions.open, minutes_of(map, access.today),
                             questions.limit, zones);
  if (zones.empty()) return access;
  if (access.after)
    access.plan_by_zone = compare(map, access.today, minutes_of(map, access.today),
                                  minutes_of(map, *access.after), questions.limit, zones);
  access.zones = of_all_parties(map, access.today, [&](const Times& times) {
    return coverage_by_zone(frame, region.people, times, questions.minutes, questions.marks, zones);
  });
  access.people_outside_zones = std::max(
      0.0, access.all.people - people_in_any(region, {access.today, {}}, zones, access.zones));
  return access;
}

}  // namespace wend
