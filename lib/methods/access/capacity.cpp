#include "access/capacity.hpp"

#include <mutex>
#include <numeric>

#include "core/parallel.hpp"
#include "core/report.hpp"

namespace wend {

namespace {
constexpr float kRounding = 1.001F;  // Of sums that run opposite ways.

/// Finds the trips to each facility with a search of its own.
class OfferFinder {
 public:
  OfferFinder(const TravelMap& map, const Clients& clients) : map_(map), clients_(clients) {}

  /// Those within the limit that are `wanted(client, minutes)`, the shortest first. If there is a
  /// search `from_wanted`, each keeps to where it can still reach one of those in time.
  template <class Wanted>
  LargeVector<Offer> to(std::vector<int> facilities, float limit, Wanted wanted,
                        const std::optional<Search>& from_wanted = {}) {
    // From north to south, so that each search finds most of its tiles in memory.
    std::ranges::sort(facilities, {}, [&](int i) { return -map_.region().facilities[i].point.y; });
    LargeVector<Offer> offers;
    std::mutex turn;
    std::atomic<std::size_t> next = 0;
    Progress progress(fmt::format("trips of up to {:.0f} minutes", limit), facilities.size());
    parallel_for(facilities.size(), [&](std::size_t) {
      const int facility = facilities[next++];
      std::optional<Search>& search = searches_.local();
      if (!search) search.emplace(map_.search(Search::Keep::kCostsOnly));
      const auto is_worth_it = map_.worth_following(*search);
      const auto is_in_time = [&](Index state, float minutes) {
        return minutes + from_wanted->costs()[state] <= kRounding * limit &&
               (!is_worth_it || is_worth_it(state, minutes));
      };
      search->follow_only(from_wanted ? is_in_time : is_worth_it);
      search->reset();
      map_.start(*search, map_.facilities()[facility]);
      search->run(limit);
      LargeVector<Offer> own;
      clients_.for_each_reached(*search, facility, [&](int client, float minutes) {
        if (minutes <= limit && wanted(client, minutes)) own.push_back({minutes, client, facility});
      });
      progress.advance();
      const std::scoped_lock lock(turn);
      offers.insert(offers.end(), own.begin(), own.end());
    });
    std::sort(offers.begin(), offers.end());
    return offers;
  }

 private:
  const TravelMap& map_;
  const Clients& clients_;
  PerThread<std::optional<Search>> searches_;
};

/// The minutes from the nearest of some clients to everywhere within the limit.
Search search_from(TravelMap& map, const Clients& clients, std::span<const int> some, float limit) {
  map.surface().set_direction(Direction::kAway);
  Search search = map.search(Search::Keep::kCostsOnly);
  for (const int client : some) clients.start(search, client);
  search.flood(kRounding * limit);
  map.surface().set_direction(Direction::kTowards);
  return search;
}

People nobody_of(const TravelMap& map) {
  const People& people = map.region().people;
  People nobody{people.spread.empty() ? Grid<float>() : map.frame().grid(0.0F), people.towns};
  for (Town& town : nobody.towns) town.population = 0;
  return nobody;
}
}  // namespace

LargeVector<Offer> offers_within(const TravelMap& map, const Clients& clients, float limit,
                                 std::size_t first) {
  std::vector<int> facilities(map.facilities().size() - first);
  std::iota(facilities.begin(), facilities.end(), first);
  return OfferFinder(map, clients).to(facilities, limit, [](int, float) { return true; });
}

/// The trips are found in spans of time that widen. Each needs only those of people who still wait
/// to facilities that still have room, which are few beside all the pairs.
Allocation allocate(TravelMap& map, const Search& today, double limit_minutes) {
  constexpr int kSpans = 9;            // Each ends at 1.4 times the time of the one before.
  constexpr int kFewNeedy = 4;         // One in so many.
  constexpr std::size_t kFewOpen = 8;  // Their own searches take no longer than one of the map.
  const Clients clients(map);
  const double cells = static_cast<double>(map.region().people.spread.size());
  // The offers come in the order of their minutes, so what they change cannot be in tiles.
  constexpr double kClientBytes = 2 * sizeof(double) + sizeof(Offer);
  plan_more_memory(kClientBytes * clients.size() + kGridBytes * cells,
                   "the people who wait for a facility", "use a larger cell size");
  LargeVector<double> waiting(clients.size());
  for (int i = 0; i < clients.size(); ++i) waiting[i] = clients[i].people;
  std::vector<double> room;
  for (const Address& facility : map.region().facilities) room.push_back(facility.capacity);
  Allocation allocation{nobody_of(map), nobody_of(map), std::vector<double>(room.size())};
  const auto add = [&](People& people, int number, double count) {
    if (const Clients::Client client = clients[number]; client.town >= 0)
      people.towns[client.town].population += count;
    else
      people.spread[map.frame().cell_at(client.at)] += static_cast<float>(count);
  };
  const auto waiting_within = [&](float limit) {
    LargeVector<int> needy;
    for (int i = 0; i < clients.size(); ++i)
      if (waiting[i] > 0 && clients.minutes(today, i) <= limit) needy.push_back(i);
    return needy;
  };
  OfferFinder offers(map, clients);
  float done = -1;
  for (int span = kSpans - 1; span >= 0; --span) {
    const auto limit = static_cast<float>(limit_minutes / std::exp2(span / 2.0));
    std::vector<int> open;
    for (int i = 0; i < std::ssize(room); ++i)
      if (room[i] > 0) open.push_back(i);
    std::optional<Search> from_needy;
    if (const LargeVector<int> needy = waiting_within(limit); needy.empty())
      open.clear();
    else if (open.size() > kFewOpen && std::ssize(needy) < clients.size() / kFewNeedy)
      from_needy.emplace(search_from(map, clients, needy, limit));
    const auto is_new = [&](int client, float minutes) {
      return minutes > done && waiting[client] > 0;
    };
    fill_up(offers.to(open, limit, is_new, from_needy), waiting, room,
            [&](const Offer& offer, double people) {
              allocation.loads[offer.facility] += people;
              add(allocation.served, offer.client, people);
            });
    done = limit;
  }
  for (const int client : waiting_within(done))
    add(allocation.turned_away, client, waiting[client]);
  return allocation;
}

}  // namespace wend
