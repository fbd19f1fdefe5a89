#include <gtest/gtest.h>

#include "access/capacity.hpp"
#include "support/regions.hpp"
#include "support/tiles.hpp"

namespace wend {
namespace {

/// Winding roads, people in most cells and a few towns, and facilities with too little room.
Region crowded_district(std::uint64_t seed, int side, int facilities) {
  Random random(seed);
  Region region = region_on(seed % 4 == 3 ? plain(side, side, 100) : hills(side, seed, 80, 100));
  const Frame frame = region.ground.frame;
  region.wait_minutes = seed % 3 == 0 ? 0 : 5;
  region.vehicle_share = seed % 3 == 2 ? 0.3 : 1;
  RoadLines roads;
  for (int i = 0; i < 8; ++i)
    roads.add({anywhere(frame, random), anywhere(frame, random), anywhere(frame, random)},
              driven_at(20 + 10 * i));
  add_roads(region.roads, roads);
  region.people.spread = frame.grid(0.0F);
  for (float& people : region.people.spread) people = static_cast<float>(random.below(3));
  for (int i = 0; i < 5; ++i) add_town(region, anywhere(frame, random), 100);
  for (int id = 1; id <= facilities; ++id) {
    region.facilities.push_back(site_at(region, anywhere(frame, random), id));
    region.facilities.back().capacity = random.uniform(0, 2.2) * frame.cells() / facilities;
  }
  return region;
}

/// Every cell's minutes, and then its facility, for each party.
std::vector<float> times_and_catchments(std::uint64_t seed, const Team& team = {}) {
  Region region = crowded_district(seed, 160, 4);
  const TravelMap map(region, Neighbourhood::mask(2));
  const Search search = map.quick_search_to_facilities(Search::Keep::kPaths, team);
  std::vector<float> values;
  if (team.rank > 0) return values;
  for (const TravelMap::Party& party : map.parties())
    region.people.spread.for_each_cell(
        [&](Cell c) { values.push_back(search.cost(c + party.offset)); });
  for (const TravelMap::Catchments& party : map.catchments(search))
    values.insert(values.end(), party.cells.begin(), party.cells.end());
  return values;
}

TEST(LargeAccess, InTilesOrByATeamEqualsOneProcessInMemory) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const std::vector<float> right = times_and_catchments(seed);
    EXPECT_TRUE(in_tiles(400e3, [&] { return times_and_catchments(seed); }) == right) << seed;
    as_team(2 + seed % 2, [&](const Team& team) {
      const std::vector<float> shared = times_and_catchments(seed, team);
      EXPECT_TRUE(team.rank > 0 || shared == right) << seed;
    });
  }
}

TEST(LargeAccess, CapacitiesAreFilledAsFromAListOfAllPairs) {
  constexpr float kLimit = 45;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Region region = crowded_district(seed, 70, 40);
    TravelMap map(region, Neighbourhood::mask(2));
    const Clients clients(map);
    std::vector<Offer> offers;
    std::vector<double> room;
    for (int facility = 0; facility < std::ssize(region.facilities); ++facility) {
      Search search = map.search(Search::Keep::kCostsOnly);
      map.start(search, map.facilities()[facility]);
      search.run();
      clients.for_each_reached(search, facility, [&](int client, float minutes) {
        if (minutes <= kLimit) offers.push_back({minutes, client, facility});
      });
      room.push_back(region.facilities[facility].capacity);
    }
    std::sort(offers.begin(), offers.end());
    std::vector<double> waiting;
    for (int i = 0; i < clients.size(); ++i) waiting.push_back(clients[i].people);
    std::vector<double> loads(room.size());
    fill_up(offers, waiting, room,
            [&](const Offer& offer, double people) { loads[offer.facility] += people; });
    double turned_away = 0;
    for (const Offer& offer : offers) turned_away += std::exchange(waiting[offer.client], 0);

    const Allocation allocation =
        allocate(map, map.quick_search_to_facilities(Search::Keep::kPaths), kLimit);
    EXPECT_EQ(allocation.loads, loads) << seed;
    allocation.turned_away.for_each(map.frame(),
                                    [&](Cell, double people) { turned_away -= people; });
    EXPECT_NEAR(turned_away, 0, 0.01) << seed;
  }
}

}  // namespace
}  // namespace wend
