#include <fmt/format.h>

#include "cost/road.hpp"
#include "cost/siting.hpp"
#include "grid/smooth.hpp"
#include "likelihood/terms.hpp"
#include "network/build.hpp"

namespace wend {

namespace {
/// 1 on the marked cells, and falling by e with each of the lengths.
void nearness_terms(const Frame& frame, const Grid<std::uint8_t>& marked, std::string_view name,
                    std::initializer_list<float> lengths_m, const TermVisitor& visit) {
  const Grid<float> cells = distance_to(frame, [&](Cell c) { return marked[c] != 0; });
  const auto side_m = static_cast<float>(frame.cell_size);
  for (const float metres : lengths_m)
    visit(fmt::format("{} {}", name, metres),
          tabulate(frame, [&](Cell c) { return std::exp(-cells[c] * side_m / metres); }));
}
}  // namespace

LikelyRoads likely_roads(const Terrain& terrain, std::span<const Town> towns) {
  const auto network_of = [&](double density) {
    NetworkOptions options;
    options.demand.split = false;
    options.demand.density = density;
    options.demand.cost.ruling_grade_percent = 0;
    return lines_of(generate_roads(terrain, towns, options));
  };
  return {network_of(1), network_of(100)};
}

void road_terms(const Frame& frame, const LikelyRoads& likely, const TermVisitor& visit) {
  for (const auto& [name, lines] : {std::pair("road", &likely.roads), {"lane", &likely.lanes}}) {
    auto paved = frame.grid<std::uint8_t>(0);
    for (const Line& line : *lines)
      if (!bounds(line).overlap(frame.box()).empty())
        for_each_cell_on(frame, line, [&](Cell c) { paved[c] = 1; });
    nearness_terms(frame, paved, name, {60, 400}, visit);
  }
}

void town_terms(const Terrain& terrain, std::span<const Town> towns, const TermVisitor& visit) {
  const Frame& frame = terrain.frame;
  auto centres = frame.grid<std::uint8_t>(0);
  std::vector<std::pair<Cell, float>> people;
  for (const Town& town : towns)
    if (const Cell c = frame.cell_at(town.place); centres.contains(c)) {
      centres[c] = 1;
      people.emplace_back(c, static_cast<float>(town.population));
    }
  nearness_terms(frame, centres, "town", {200, 1000}, visit);
  for (const double metres : {500, 2000}) {
    constexpr float kCountrysideKm2 = 50;  // People.
    const Smooth spread = Smooth::of(frame, std::max(1.0, metres / frame.cell_size), people);
    const auto cell_km2 = static_cast<float>(frame.cell_size * frame.cell_size / 1e6);
    visit(fmt::format("people {}", metres), tabulate(frame, [&](Cell c) {
            return std::log1p(std::max(0.0F, spread[c]) / cell_km2 / kCountrysideKm2);
          }));
  }
  const Siting siting(terrain, towns, RoadCostOptions().valley_width_m);
  visit("ground of towns", tabulate(frame, [&](Cell c) {
          return terrain.open(c) ? static_cast<float>(siting.favour(c)) : 0;
        }));
  visit("off the towns' level", tabulate(frame, [&](Cell c) {
          const double metres = terrain.open(c) ? siting.height_above_towns(c) : 0;
          return static_cast<float>(std::log1p(std::abs(metres) / 100));
        }));
}

void settlement_terms(const Terrain& terrain, const TermVisitor& visit) {
  constexpr float kHamletPercent = 0.1F;
  for (const double metres : {0, 100, 300, 1000}) {
    Grid<float> built = tabulate(terrain.frame, [&](Cell c) {
      return terrain.open(c) ? std::fmax(0.0F, terrain.settlement[c]) : kNoData;
    });
    if (metres > 0) built = local_mean(built, metres / terrain.frame.cell_size);
    for (float& value : built) value = std::log1p(std::max(value, 0.0F) / kHamletPercent);
    visit(fmt::format("built {}", metres), built);
  }
  visit("traffic by the houses", passing_traffic(terrain, "road"));
}

}  // namespace wend
