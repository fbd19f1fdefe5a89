#include "access/clients.hpp"

namespace wend {

Clients::Clients(const TravelMap& map) : map_(map) {
  const People& people = map.region().people;
  const auto parties = map.parties();
  if (!people.spread.empty()) of_state_.assign(map.surface().size(), -1);
  for (int party = 0; party < std::ssize(parties); ++party)
    people.spread.for_each_cell([&](Cell c) {
      if (!(parties[party].fraction * people.spread[c] > 0)) return;
      of_state_[map.surface().index(c + parties[party].offset)] = static_cast<int>(all_.size());
      all_.push_back(
          {parties[party].fraction * people.spread[c], map.frame().centre(c), party, -1});
    });
  first_town_ = static_cast<int>(all_.size());
  for (int party = 0; party < std::ssize(parties); ++party)
    for (int town = 0; town < std::ssize(people.towns); ++town)
      if (const double count = parties[party].fraction * people.towns[town].population; count > 0)
        all_.push_back({count, map.region().homes[town].point, party, town});
}

float Clients::minutes(const Search& search, int client) const {
  const Client& own = all_[client];
  const TravelMap::Party& party = map_.parties()[own.party];
  return own.town >= 0
             ? map_.minutes_to_facility(search, party.homes[own.town])
             : std::fmin(search.cost(map_.frame().cell_at(own.at) + party.offset), kUnreached);
}

}  // namespace wend
