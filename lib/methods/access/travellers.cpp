#include "access/travellers.hpp"

namespace wend {

std::vector<float> minutes_of_homes(const TravelMap& map, const Search& search,
                                    const TravelMap::Party& party) {
  std::vector<float> minutes;
  for (const SnappedLocation& home : party.homes)
    minutes.push_back(map.minutes_to_facility(search, home));
  return minutes;
}

Travellers::Travellers(const TravelMap& map, const Search& today, double limit_minutes)
    : map_(map), today_(today), limit_(static_cast<float>(limit_minutes)) {
  const People& people = map.region().people;
  if (!people.spread.empty()) spread_.assign(map.surface().size(), 0);
  for (const TravelMap::Party& party : map.parties()) {
    for (int y = 0; y < people.spread.height(); ++y)
      std::ranges::transform(
          people.spread.row(y), &spread_[map.surface().index(Cell{0, y} + party.offset)],
          [&](float count) { return static_cast<float>(party.fraction * count); });
    for (std::size_t i = 0; i < party.homes.size(); ++i) {
      for (const SnappedLocation::Connector& connector : party.homes[i].connectors)
        homes_.emplace_back(connector.state / kBlock, all_homes_.size());
      all_homes_.push_back({&party.homes[i], party.fraction * people.towns[i].population,
                            map.minutes_to_facility(today, party.homes[i])});
    }
  }
  std::sort(homes_.begin(), homes_.end());
  homes_.erase(std::unique(homes_.begin(), homes_.end()), homes_.end());
}

void Change::add(double people, float today, float before, float after, float limit) {
  const auto counted = [&](float minutes) -> double {
    return today == kUnreached     ? std::min(minutes, kUnreachedMinutes)
           : minutes == kUnreached ? std::max(today, kUnreachedMinutes)
                                   : minutes;
  };
  const auto turned = [&](bool was, bool is) { return was == is ? 0 : is ? people : -people; };
  const double saved = people * (counted(before) - counted(after));
  person_minutes += saved;
  of_the_unreached += std::max(before, after) == kUnreached ? saved : 0;
  brought_within += turned(before <= limit, after <= limit);
  newly_reached += turned(before < kUnreached, after < kUnreached);
}

Change Travellers::change(const Search& before, const Search& after) const {
  Change sum;
  const float* was = before.costs().data();
  const float* now = after.costs().data();
  std::vector<std::uint32_t> homes;
  auto next = homes_.begin();
  after.for_each_change([&](Index first, Index end) {
    for (Index i = first; i < std::min<std::size_t>(end, spread_.size()); ++i)
      if (spread_[i] > 0 && (now[i] < was[i] || now[i] > was[i]))
        sum.add(spread_[i], today_.costs()[i], was[i], now[i], limit_);
    if (next != homes_.end() && next->first < first / kBlock)
      next = std::lower_bound(next, homes_.end(), std::pair(first / kBlock, 0U));
    for (; next != homes_.end() && next->first <= (end - 1) / kBlock; ++next)
      homes.push_back(next->second);
  });
  std::sort(homes.begin(), homes.end());
  homes.erase(std::unique(homes.begin(), homes.end()), homes.end());
  for (const std::uint32_t home : homes) {
    const auto& [location, people, today] = all_homes_[home];
    sum.add(people, today, map_.minutes_to_facility(before, *location),
            map_.minutes_to_facility(after, *location), limit_);
  }
  return sum;
}

}  // namespace wend
