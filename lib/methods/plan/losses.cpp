#include "plan/losses.hpp"

#include <bit>

#include "access/speeds.hpp"
#include "access/trip_tree.hpp"

namespace wend {
namespace {

using Branch = std::pair<Index, Index>;

/// The parts of the tree that hang on a link, in order and apart.
std::vector<Branch> branches_on(const TripTree& trips, const RoadLink& link) {
  std::vector<Branch> all;
  for (const int section : link.sections)
    for (const Index state : trips.entered_by(section)) all.push_back(trips.branch(state));
  std::sort(all.begin(), all.end());
  std::vector<Branch> outer;
  for (const Branch& branch : all)
    if (outer.empty() || branch.first >= outer.back().second) outer.push_back(branch);
  return outer;
}

}  // namespace

std::vector<Loss> losses_of(const TravelMap& map, std::span<const RoadLink> links,
                            const Team& team) {
  const Search today = map.search_to_facilities(Search::Keep::kPaths);
  const TripTree trips(map, today, [](float) { return 1; });
  const Travellers travellers(map, today, 0);
  std::multimap<Index, const SnappedLocation::Connector*>
      connectors;  // By their place in the tree.
  for (const SnappedLocation& facility : map.facilities())
    for (const SnappedLocation::Connector& connector : facility.connectors)
      connectors.emplace(trips.branch(connector.state).first, &connector);

  std::vector<std::uint64_t> words(3 * links.size());
  PerThread<std::optional<Search>> searches;
  team.distribute("failures", links.size(), [&](std::size_t i) {
    const std::vector<Branch> branches = branches_on(trips, links[i]);
    double people = 0;
    for (const Branch& branch : branches) people += trips.flow(trips.order()[branch.first]);
    if (!(people > 0)) return;
    std::optional<Search>& search = searches.local();
    if (!search) search.emplace(map.search(Search::Keep::kCostsOnly));
    search->take_costs(today);
    for (const int section : links[i].sections) search->shut(section, true);
    std::vector<Index> states;
    for (const auto& [first, end] : branches)
      states.insert(states.end(), trips.order().begin() + first, trips.order().begin() + end);
    search->undo(states);
    for (const auto& [first, end] : branches)
      for (auto connector = connectors.lower_bound(first);
           connector != connectors.end() && connector->first < end; ++connector)
        search->start_at(connector->second->state, connector->second->minutes.back);
    search->run();
    const Change change = travellers.change(today, *search);
    for (const int section : links[i].sections) search->shut(section, false);
    const std::array figures{people, 0 - change.newly_reached, 0 - change.person_minutes};
    std::ranges::transform(figures, &words[3 * i],
                           [](double figure) { return std::bit_cast<std::uint64_t>(figure); });
  });
  team.sum(words);  // Each word is one process's bits and the others' zeros.
  std::vector<Loss> losses;
  for (std::size_t i = 0; i < words.size(); i += 3)
    losses.push_back({std::bit_cast<double>(words[i]), std::bit_cast<double>(words[i + 1]),
                      std::bit_cast<double>(words[i + 2])});
  return losses;
}

void allow_contraflow(std::span<Loss> losses, std::span<const double> detours_m,
                      std::span<const double> legal_m) {
  constexpr double kMinutesAMetre = 60 / (1000.0 * kUsualWalk.kmh);
  for (std::size_t i = 0; i < std::min(losses.size(), legal_m.size()); ++i)
    if (const double led = losses[i].people * detours_m[i] * kMinutesAMetre;
        legal_m[i] > detours_m[i] + 1 && led < losses[i].person_minutes)
      losses[i] = {losses[i].people, 0, led};
}

}  // namespace wend
