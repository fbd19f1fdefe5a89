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
  Search& search = access.after.emplace(map.search(Search::Keep::kCostsOnly));
  if (questions.counts_people) access.gains = gains_alone(map, travellers, access.today, search);
  search.take_costs(access.today);
  for (std::size_t i = 0; i < map.region().proposals.size(); ++i) map.build(search, i, true);
  search.run();
  access.plan = travellers.change(access.today, search);
}

Line curve_of(const Region& region, const Times& times, double last) {
  constexpr int kSteps = 48;
  std::vector<double> minutes;
  for (int i = 0; i <= kSteps; ++i) minutes.push_back(2 * last * i / kSteps);
  const Coverage all = coverage(region.ground.frame, region.people, times, minutes, {});
  Line curve;
  for (std::size_t i = 0; i < minutes.size() && all.people > 0; ++i)
    curve.push_back({minutes[i], all.within[i] / all.people});
  return curve;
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

Access analyse_access(TravelMap& map, const Questions& questions, bool with_plan) {
  const Region& region = map.region();
  const Frame& frame = map.frame();
  Access access{map.search_to_facilities(Search::Keep::kPaths)};
  if (with_plan) try_plan(map, questions, access);
  map.surface().release_field();  // The nearest facilities take its room.
  TravelMap::Catchments catchments = map.catchments(access.today);
  access.nearest = std::move(catchments.cells);
  if (!questions.counts_people) return access;

  access.served.resize(region.facilities.back().id);
  const auto serve = [&](float id, double people) {
    if (id > 0 && people > 0) access.served[static_cast<std::size_t>(id) - 1] += people;
  };
  for (std::size_t i = 0; i < region.people.spread.size(); ++i)
    serve(access.nearest[i], region.people.spread[i]);
  for (std::size_t i = 0; i < catchments.homes.size(); ++i)
    serve(catchments.homes[i], region.people.towns[i].population);

  const Times today{access.today, minutes_of_homes(map, access.today)};
  access.all = coverage(frame, region.people, today, questions.minutes, questions.marks);
  access.curve = curve_of(region, today, questions.minutes.back());
  if (access.after) {
    const Times after{*access.after, minutes_of_homes(map, *access.after)};
    access.all_after = coverage(frame, region.people, after, questions.minutes, {});
    access.curve_after = curve_of(region, after, questions.minutes.back());
  }
  if (questions.zones.empty()) return access;
  access.zones = coverage_by_zone(frame, region.people, today, questions.minutes, questions.marks,
                                  questions.zones);
  access.people_outside_zones = std::max(
      0.0, access.all.people - people_in_any(region, today, questions.zones, access.zones));
  return access;
}

}  // namespace wend
