#include "network/hamlets.hpp"

#include "core/fitted.hpp"
#include "grid/filters.hpp"
#include "grid/settlement.hpp"

namespace wend {

std::vector<Town> find_hamlets(const Terrain& terrain) {
  static const double kWidthM = fitted("hamlets.width-m", 100);
  static const double kApartM = fitted("hamlets.apart-m", 300);
  static const double kFewestPeople = fitted("hamlets.fewest-people", 5);
  const Frame& frame = terrain.frame;
  Grid<float> built = terrain.settlement;
  remove_background(built, terrain);
  const Grid<float> around = blur(built, kWidthM / frame.cell_size);
  Path sites;
  built.for_each_cell([&](Cell c) {
    if (built[c] > 0 && terrain.dry(c)) sites.push_back(c);
  });
  std::ranges::sort(sites, {}, [&](Cell c) { return std::pair(-around[c], c); });
  const double radius = std::max(1.5, kApartM / frame.cell_size);
  const double people_at_one_percent = frame.cell_size * frame.cell_size / 100 / kBuiltM2PerPerson;
  std::vector<Town> hamlets;
  for (const Cell c : sites) {
    if (built[c] == 0) continue;  // It belongs to a denser one.
    double people = 0;
    for_each_offset(static_cast<int>(radius), [&](Cell o) {
      if (squared(o) <= radius * radius && built.get(c + o, 0) > 0)
        people += std::exchange(built[c + o], 0) * people_at_one_percent;
    });
    if (people >= kFewestPeople) hamlets.push_back({"", frame.centre(c), people});
  }
  return hamlets;
}

}  // namespace wend
