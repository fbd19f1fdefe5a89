#include "likelihood/model.hpp"

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"
#include "grid/filters.hpp"
#include "grid/rescale.hpp"
#include "grid/settlement.hpp"
#include "likelihood/terms.hpp"
#include "likelihood/weights.hpp"

namespace wend {

namespace {
using Model = float TermWeights::*;

float weight_of(std::string_view term, Model model) {
  const auto* row = std::ranges::find(kTermWeights, term, &TermWeights::term);
  if (row == std::end(kTermWeights)) throw Error("the likelihood has no weight for '{}'", term);
  return row->*model;
}

Grid<float> district_odds(const Terrain& terrain, std::span<const Town> towns,
                          const std::optional<LikelyRoads>& likely, Model model) {
  const float constant = weight_of("constant", model);
  Grid<float> sum =
      tabulate(terrain.frame, [&](Cell c) { return terrain.open(c) ? constant : kNoData; });
  const TermVisitor add = [&](std::string_view name, const Grid<float>& values) {
    const float weight = weight_of(name, model);
    parallel_rows(sum.height(), [&, weight](int y) {
      float* sums = sum.row(y).data();
      for (const float value : values.row(y)) *sums++ += std::isfinite(value) ? weight * value : 0;
    });
  };
  landform_terms(terrain, add);
  traffic_terms(terrain, likely ? kOriginsBesideTowns : kOriginsAlone, add);
  if (likely) {
    town_terms(terrain, towns, add);
    road_terms(terrain.frame, *likely, add);
  }
  if (model == &TermWeights::settled) settlement_terms(terrain, add);
  return sum;
}

/// The columns or the rows of a district, which overlap those of the next.
struct DistrictSide {
  static constexpr int kMostCells = 900;  ///< Without the margins.
  static constexpr int kMargin = 64;

  int first;
  int last;
  int whole;

  /// It falls from 1 to nearly 0 across an overlap.
  float weight(int place) const {
    const int inside =
        std::min(first > 0 ? place - first : whole, last < whole - 1 ? last - place : whole);
    return std::min(1.0F, (static_cast<float>(inside) + 0.5F) / (2 * kMargin));
  }
};

std::vector<DistrictSide> district_sides(int cells) {
  const std::int64_t count = (cells - 1) / DistrictSide::kMostCells + 1;
  std::vector<DistrictSide> sides;
  for (std::int64_t i = 0; i < count; ++i)
    sides.push_back(
        {std::max(0, static_cast<int>(i * cells / count) - DistrictSide::kMargin),
         std::min(cells, static_cast<int>((i + 1) * cells / count) + DistrictSide::kMargin) - 1,
         cells});
  return sides;
}

/// Several terms compare a cell with all of the ground, and the weights were fitted on districts.
/// So a larger terrain is taken as districts that blend into each other.
Grid<float> blended_odds(const Terrain& terrain, std::span<const Town> towns,
                         const std::optional<LikelyRoads>& likely, Model model) {
  const Frame& frame = terrain.frame;
  Grid<float> sum = tabulate(frame, [&](Cell c) { return terrain.open(c) ? 0 : kNoData; });
  const std::vector<DistrictSide> columns = district_sides(frame.width);
  const std::vector<DistrictSide> rows = district_sides(frame.height);
  Progress progress("likelihood", columns.size() * rows.size());
  for (const DistrictSide& down : rows)
    for (const DistrictSide& across : columns) {
      const Cell corner{across.first, down.first};
      const Terrain district =
          cells_within(terrain, bounds(frame.line({corner, {across.last, down.last}})));
      if (std::ranges::any_of(district.elevation,
                              [](float height) { return !std::isnan(height); })) {
        std::vector<Town> own;
        std::ranges::copy_if(towns, std::back_inserter(own), [&](const Town& town) {
          return district.frame.box().contains(town.place);
        });
        const Grid<float> odds = district_odds(district, own, likely, model);
        odds.for_each_cell([&](Cell c) {
          sum[corner + c] += across.weight(corner.x + c.x) * down.weight(corner.y + c.y) * odds[c];
        });
      }
      progress.advance();
    }
  return sum;
}

Terrain log_odds(const Terrain& whole, std::span<const Town> towns, Model model) {
  constexpr double kLargestDistrictCells = 1.3e6;
  const Terrain terrain = ground_for_terms(whole);
  const auto likely = towns.empty() ? std::nullopt : std::optional(likely_roads(terrain, towns));
  return {terrain.frame, terrain.frame.cells() <= kLargestDistrictCells
                             ? district_odds(terrain, towns, likely, model)
                             : blended_odds(terrain, towns, likely, model)};
}

bool is_open_water(const Terrain& terrain, Cell c) {
  return wide_depth(terrain, c) > 0 && terrain.crossing.get(c, 0) == 0;
}
}  // namespace

Grid<float> way_likelihood(const Terrain& terrain, std::span<const Town> towns) {
  constexpr double kFittedCellM = 90;
  constexpr double kLeast = 1e-6;
  const bool settled = !terrain.settlement.empty();
  std::vector<Town> places(towns.begin(), towns.end());
  if (settled && places.empty()) places = Settlements(terrain).unlisted({});
  if (places.size() < 2) places.clear();
  const Model model = places.empty() ? &TermWeights::terrain
                      : settled      ? &TermWeights::settled
                                     : &TermWeights::towns;
  const Terrain odds = log_odds(terrain, places, model);
  const double widths = terrain.frame.cell_size / kFittedCellM;
  return tabulate(terrain.frame, [&](Cell c) {
    if (!terrain.open(c)) return kNoData;
    if (is_open_water(terrain, c)) return 0.0F;
    // A cell twice as wide misses the ways as seldom as two cells do.
    const double missed = std::pow(1 + std::exp(odds.height_at(terrain.frame.centre(c))), -widths);
    return static_cast<float>(std::fmax(kLeast, 1 - missed));
  });
}

Terrain village_log_odds(const Terrain& terrain) {
  return log_odds(terrain, {}, &TermWeights::village);
}

}  // namespace wend
