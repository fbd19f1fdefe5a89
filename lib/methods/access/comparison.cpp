#include "access/comparison.hpp"

#include "grid/filters.hpp"

namespace wend {

std::vector<PartyMinutes> minutes_of(const TravelMap& map, const Search& search) {
  std::vector<PartyMinutes> all;
  for (const TravelMap::Party& party : map.parties())
    all.push_back(
        {party.fraction,
         tabulate(map.frame(),
                  [&](Cell c) { return std::fmin(search.cost(c + party.offset), kUnreached); }),
         minutes_of_homes(map, search, party)});
  return all;
}

std::vector<double> totals_of(const TravelMap& map, const Search& any, const People& people,
                              std::span<const Zone> zones) {
  std::vector<double> totals{0};
  people.for_each(map.frame(), [&](Cell, double count) { totals[0] += count; });
  for (const Coverage& zone : coverage_by_zone(map.frame(), people, any, {}, {}, zones))
    totals.push_back(zone.people);
  return totals;
}

std::vector<Change> compare(const TravelMap& map, const Search& any,
                            std::span<const PartyMinutes> before,
                            std::span<const PartyMinutes> after, double limit_minutes,
                            std::span<const Zone> zones) {
  const auto of_one_person = [&](auto minutes) {
    Change change;
    for (std::size_t i = 0; i < std::max(before.size(), after.size()); ++i) {
      // A map on which nothing is driven has one party for all.
      const PartyMinutes& was = before[std::min(i, before.size() - 1)];
      const PartyMinutes& is = after[std::min(i, after.size() - 1)];
      change.add(before.size() > 1 ? was.fraction : is.fraction, minutes(was), minutes(was),
                 minutes(is), static_cast<float>(limit_minutes));
    }
    return change;
  };
  const People& everyone = map.region().people;
  std::vector<Change> changes(zones.size() + 1);
  for (const auto figure : {&Change::person_minutes, &Change::brought_within,
                            &Change::newly_reached, &Change::of_the_unreached})
    for (const double sign : {1, -1}) {
      People weighted{{}, everyone.towns};
      if (!everyone.spread.empty())
        weighted.spread = tabulate(map.frame(), [&](Cell c) {
          if (!(everyone.spread[c] > 0)) return 0.0F;
          const double own =
              of_one_person([&](const PartyMinutes& party) { return party.cells[c]; }).*figure;
          return static_cast<float>(everyone.spread[c] * std::max(0.0, sign * own));
        });
      for (std::size_t i = 0; i < weighted.towns.size(); ++i)
        weighted.towns[i].population *= std::max(
            0.0, sign * of_one_person([&](const PartyMinutes& party) { return party.homes[i]; }).*
                            figure);
      const std::vector<double> totals = totals_of(map, any, weighted, zones);
      for (std::size_t i = 0; i < totals.size(); ++i) changes[i].*figure += sign * totals[i];
    }
  return changes;
}

}  // namespace wend
