#include "locate/locate.hpp"

#include <gtest/gtest.h>

#include <bit>

#include "core/random.hpp"

namespace wend {

namespace {
TimeTable scattered(std::uint64_t seed, int clients, int candidates) {
  Random random(seed);
  TimeTable table;
  Line homes;
  for (int i = 0; i < clients; ++i) {
    homes.push_back({random.uniform(0, 100), random.uniform(0, 100)});
    table.people.push_back(1 + random.below(50));
  }
  for (int j = 0; j < candidates; ++j) {
    table.candidates.push_back(std::to_string(j));
    const Point at{random.uniform(0, 100), random.uniform(0, 100)};
    for (const Point home : homes) table.minutes.push_back(static_cast<float>(distance(at, home)));
  }
  return table;
}

/// Person by person: the shortest trip that is still possible is made next. Returns the
/// person-minutes and the people of the trips within the limit.
Point trips_with(const TimeTable& table, unsigned open, double capacity, double limit) {
  const std::size_t clients = table.people.size();
  std::multimap<float, std::size_t> trips;
  for (std::size_t i = 0; i < table.minutes.size(); ++i)
    if ((open >> (i / clients) & 1) != 0 && table.minutes[i] <= limit)
      trips.emplace(table.minutes[i], i);
  std::vector<double> left = table.people;
  std::vector<double> room(table.candidates.size(), capacity);
  Point sum;
  for (const auto& [minutes, i] : trips)
    for (; left[i % clients] > 0 && room[i / clients] > 0; --left[i % clients], --room[i / clients])
      sum = sum + Point{minutes, 1};
  return sum;
}

TEST(Locate, AgreesWithEveryCombinationForBothGoalsAndWithCapacities) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed)
    for (const double capacity : {kInfinity, 260.0}) {
      const TimeTable table = scattered(seed, 20, 9);
      double least_minutes = kInfinity;
      double most_people = 0;
      for (unsigned open = 0; open < 1U << 9; ++open) {
        if (std::popcount(open) != 3) continue;
        least_minutes = std::min(least_minutes, trips_with(table, open, capacity, kInfinity).x);
        most_people = std::max(most_people, trips_with(table, open, capacity, 30).y);
      }
      const Located median = locate(table, {.count = 3, .capacity = capacity}, 30);
      EXPECT_NEAR(median.person_minutes, least_minutes, 0.01);
      EXPECT_LE(median.bound, least_minutes + 0.01);
      for (const NewSite& site : median.sites) EXPECT_LE(site.people, capacity);
      EXPECT_EQ(locate(table, {3, 30, capacity}, 30).people_within, most_people);
    }
}

TEST(Locate, OnALargeProblemTheBoundIsCloseBelowTheAnswer) {
  const Located located = locate(scattered(1, 150, 80), {.count = 12}, 30);
  EXPECT_LE(located.bound, located.person_minutes);
  EXPECT_GT(located.bound, 0.99 * located.person_minutes);
}
}  // namespace

}  // namespace wend
