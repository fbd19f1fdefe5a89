#include "access/travellers.hpp"

namespace wend {

std::vector<float> minutes_of_homes(const TravelMap& map, const Search& search) {
  std::vector<float> minutes;
  for (const Spot& home : map.homes()) minutes.push_back(map.minutes_to_facility(search, home));
  return minutes;
}

Travellers::Travellers(const TravelMap& map, const Search& today, double limit_minutes)
    : map_(map),
      today_(today),
      limit_(static_cast<float>(limit_minutes)),
      homes_today_(minutes_of_homes(map, today)) {
  if (const Grid<float>& people = map.region().people.spread; !people.empty()) {
    spread_.assign(map.surface().size(), 0);
    for (int y = 0; y < people.height(); ++y)
      std::ranges::copy(people.row(y), &spread_[map.surface().index({0, y})]);
  }
  for (std::uint32_t home = 0; home < map.homes().size(); ++home)
    for (const Spot::Door& door : map.homes()[home].doors)
      homes_.emplace_back(door.state / kBlock, home);
  std::sort(homes_.begin(), homes_.end());
  homes_.erase(std::unique(homes_.begin(), homes_.end()), homes_.end());
}

void Travellers::add(Change& sum, double people, float today, float before, float after) const {
  const auto counted = [&](float minutes) -> double {
    return today == kUnreached     ? std::min(minutes, kUnreachedMinutes)
           : minutes == kUnreached ? std::max(today, kUnreachedMinutes)
                                   : minutes;
  };
  const auto turned = [&](bool was, bool is) { return was == is ? 0 : is ? people : -people; };
  sum.person_minutes += people * (counted(before) - counted(after));
  sum.brought_within += turned(before <= limit_, after <= limit_);
  sum.newly_reached += turned(before < kUnreached, after < kUnreached);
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
        add(sum, spread_[i], today_.costs()[i], was[i], now[i]);
    if (next != homes_.end() && next->first < first / kBlock)
      next = std::lower_bound(next, homes_.end(), std::pair(first / kBlock, 0U));
    for (; next != homes_.end() && next->first <= (end - 1) / kBlock; ++next)
      homes.push_back(next->second);
  });
  std::sort(homes.begin(), homes.end());
  homes.erase(std::unique(homes.begin(), homes.end()), homes.end());
  for (const std::uint32_t home : homes)
    add(sum, map_.region().people.towns[home].population, homes_today_[home],
        map_.minutes_to_facility(before, map_.homes()[home]),
        map_.minutes_to_facility(after, map_.homes()[home]));
  return sum;
}

}  // namespace wend
