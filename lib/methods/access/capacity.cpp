#include "access/capacity.hpp"

#include "core/parallel.hpp"
#include "core/report.hpp"

namespace wend {

std::vector<Offer> offers_within(const TravelMap& map, const Clients& clients, float limit,
                                 std::size_t first) {
  std::vector<std::vector<Offer>> parts(map.facilities().size());
  PerThread<std::optional<Search>> searches;
  Progress progress("catchments", parts.size() - first);
  parallel_for(parts.size() - first, [&](std::size_t task) {
    const std::size_t i = first + task;
    std::optional<Search>& search = searches.local();
    if (!search) search.emplace(map.search(Search::Keep::kCostsOnly));
    search->reset();
    map.start(*search, map.facilities()[i]);
    search->run(limit);
    clients.for_each_reached(*search, i, [&](int client, float minutes) {
      if (minutes <= limit) parts[i].push_back({minutes, client, static_cast<int>(i)});
    });
    progress.advance();
  });
  std::vector<Offer> offers;
  for (std::vector<Offer>& part : parts)
    std::ranges::copy(std::exchange(part, {}), std::back_inserter(offers));
  std::sort(offers.begin(), offers.end());
  return offers;
}

Allocation allocate(const TravelMap& map, double limit_minutes) {
  const Region& region = map.region();
  const Clients clients(map);
  const std::vector<Offer> offers = offers_within(map, clients, static_cast<float>(limit_minutes));
  std::vector<double> waiting;
  for (const Clients::Client& client : clients.all()) waiting.push_back(client.people);
  std::vector<double> room;
  for (const Address& facility : region.facilities) room.push_back(facility.capacity);
  People nobody{region.people.spread.empty() ? Grid<float>() : map.frame().grid(0.0F),
                region.people.towns};
  for (Town& town : nobody.towns) town.population = 0;
  Allocation allocation{nobody, nobody, std::vector<double>(room.size())};
  const auto add = [&](People& people, int number, double count) {
    if (const Clients::Client& client = clients.all()[number]; client.town >= 0)
      people.towns[client.town].population += count;
    else
      people.spread[map.frame().cell_at(client.at)] += static_cast<float>(count);
  };
  fill_up(offers, waiting, room, [&](const Offer& offer, double people) {
    allocation.loads[offer.facility] += people;
    add(allocation.served, offer.client, people);
  });
  for (const Offer& offer : offers)
    add(allocation.turned_away, offer.client, std::exchange(waiting[offer.client], 0));
  return allocation;
}

}  // namespace wend
