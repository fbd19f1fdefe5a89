#include <fmt/format.h>

#include "core/quick_math.hpp"
#include "cost/road.hpp"
#include "cost/siting.hpp"
#include "grid/rows.hpp"
#include "grid/smooth.hpp"
#include "likelihood/terms.hpp"
#include "network/demand.hpp"

namespace wend {

namespace {
/// 1 on the marked cells, and falling by e with each of the lengths.
void nearness_terms(const Frame& frame, const Grid<std::uint8_t>& marked, std::string_view name,
                    std::initializer_list<float> lengths_m, const TermVisitor& visit) {
  const Grid<float> cells = distance_to(frame, [&](Cell c) { return marked[c] != 0; });
  const auto side_m = static_cast<float>(frame.cell_size);
  for (const float metres : lengths_m)
    visit(fmt::format("{} {}", name, metres),
          tabulate_rows(frame, by_cell([&cells, decay = -side_m / metres](Cell c) {
                          return quick_exp(decay * cells[c]);
                        })));
}
}  // namespace

LikelyRoads likely_roads(const Terrain& terrain, std::span<const Town> towns) {
  std::vector<Lines> drafts =
      draft_roads(terrain, towns, {.cost = {.ruling_grade_percent = 0}, .split = false},
                  std::array{1.0, 100.0});
  return {std::move(drafts[0]), std::move(drafts[1])};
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
    const Grid<float> spread =
        Smooth::of(frame, std::max(1.0, metres / frame.cell_size), people).grid(frame);
    const auto usual =
        static_cast<float>(kCountrysideKm2 * frame.cell_size * frame.cell_size / 1e6);
    visit(fmt::format("people {}", metres),
          tabulate_rows(frame, by_cell([&spread, usual](Cell c) {
                          return quick_log(1 + (spread[c] > 0 ? spread[c] : 0) / usual);
                        })));
  }
  const Siting siting(terrain, towns, RoadCostOptions().valley_width_m);
  auto off_level = frame.grid(kNoData);
  visit("ground of towns", tabulate_open_rows(terrain, [&](Cell first, std::span<float> favours) {
          fill_slopes(terrain, first, favours);
          const Siting::Row near = siting.row(first, favours);
          std::ranges::copy(near.favours, favours.begin());
          std::ranges::transform(near.heights_above_towns, &off_level[first], [](float metres) {
            return quick_log(1 + std::abs(metres) / 100);
          });
        }));
  visit("off the towns' level", off_level);
}

void settlement_terms(const Terrain& terrain, const TermVisitor& visit) {
  constexpr float kHamletPercent = 0.1F;
  for (const double metres : {0, 100, 300, 1000}) {
    Grid<float> built = tabulate(terrain.frame, [&](Cell c) {
      return terrain.open(c) ? std::fmax(0.0F, terrain.settlement[c]) : kNoData;
    });
    if (metres > 0) built = local_mean(built, metres / terrain.frame.cell_size);
    for (float& value : built) value = quick_log(1 + (value < 0 ? 0 : value) / kHamletPercent);
    visit(fmt::format("built {}", metres), built);
  }
  visit("traffic by the houses", passing_traffic(terrain, "road", kOriginsBesideTowns));
}

}  // namespace wend
