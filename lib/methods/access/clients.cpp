#include "access/clients.hpp"

namespace wend {

Clients::Clients(const TravelMap& map) : map_(map) {
  const People& people = map.region().people;
  const auto parties = map.parties();
  if (!people.spread.empty()) of_state_.assign(map.surface().size(), -1);
  cells_.reserve(parties.size() *
                 std::ranges::count_if(people.spread, [](float count) { return count > 0; }));
  for (int party = 0; party < std::ssize(parties); ++party) {
    people.spread.for_each_cell([&](Cell c) {
      if (!(parties[party].fraction * people.spread[c] > 0)) return;
      of_state_[map.surface().index(c + parties[party].offset)] = first_town();
      cells_.push_back({c, people.spread[c]});
    });
    if (party == 0) second_party_ = first_town();
    for (int town = 0; town < std::ssize(people.towns); ++town)
      if (const double count = parties[party].fraction * people.towns[town].population; count > 0)
        towns_.push_back({count, map.region().homes[town].point, party, town});
  }
}

void Clients::start(Search& search, int client) const {
  if (client >= first_town())
    map_.start(search, home_of(client));
  else
    search.add_source(cell_of(client));
}

float Clients::minutes(const Search& search, int client) const {
  return client >= first_town() ? map_.minutes_to_facility(search, home_of(client))
                                : std::fmin(search.cost(cell_of(client)), kUnreached);
}

}  // namespace wend
