#include "access/trip_tree.hpp"

namespace wend {

TripTree::TripTree(const TravelMap& map, const Search& search,
                   const std::function<double(float)>& weight)
    : flows_(search.costs().size()),
      places_(flows_.size()),
      sizes_(flows_.size()),
      entered_(map.region().roads.sections.size()) {
  const People& people = map.region().people;
  for (const TravelMap::Party& party : map.parties()) {
    people.spread.for_each_cell([&](Cell c) {
      if (const Cell start = c + party.offset; people.spread[c] > 0 && search.reached(start))
        flows_[map.surface().index(start)] =
            static_cast<float>(party.fraction * people.spread[c] * weight(search.cost(start)));
    });
    for (std::size_t i = 0; i < party.homes.size(); ++i)
      if (const auto [minutes, state] = map.arrival(search, party.homes[i]);
          minutes < kUnreached && minutes <= map.minutes_to_facility(search, party.homes[i]))
        flows_[state] +=
            static_cast<float>(party.fraction * people.towns[i].population * weight(minutes));
  }

  std::vector<Index> parents(flows_.size());
  std::vector<Index>& waiting = places_;  // For so many children.
  for (Index state = 0; state < flows_.size(); ++state) {
    if (!(search.costs()[state] < kUnreached)) continue;
    const Search::Step step = search.step_to(state);
    parents[state] = step.from;
    sizes_[state] = 1;
    if (step.from != state) ++waiting[step.from];
    if (const int section =
            step.arc < 0 ? -1 : map.section_of(map.arcs()->from(step.from)[step.arc]);
        section >= 0)
      entered_[section].push_back(state);
  }
  // From the leaves to the roots, and then back.
  std::vector<Index> upwards;
  for (Index state = 0; state < flows_.size(); ++state)
    if (sizes_[state] > 0 && waiting[state] == 0) upwards.push_back(state);
  for (std::size_t i = 0; i < upwards.size(); ++i)
    if (const Index state = upwards[i], parent = parents[state]; parent != state) {
      flows_[parent] += flows_[state];
      sizes_[parent] += sizes_[state];
      if (--waiting[parent] == 0) upwards.push_back(parent);
    }
  order_.resize(upwards.size());
  Index next_root = 0;
  for (auto state = upwards.rbegin(); state != upwards.rend(); ++state) {
    // Once a state has its place, its parent's number is not needed, and holds its next child's
    // place.
    Index& next = parents[*state] == *state ? next_root : parents[parents[*state]];
    places_[*state] = std::exchange(next, next + sizes_[*state]);
    parents[*state] = places_[*state] + 1;
    order_[places_[*state]] = *state;
  }
}

}  // namespace wend
