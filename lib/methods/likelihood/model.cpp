#include "likelihood/model.hpp"

#include "core/error.hpp"
#include "grid/filters.hpp"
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

Terrain log_odds(const Terrain& whole, std::span<const Town> towns, Model model) {
  const std::optional<Terrain> coarser = coarser_for_terms(whole);
  const Terrain& terrain = coarser ? *coarser : whole;
  const float constant = weight_of("constant", model);
  Terrain sum{terrain.frame, tabulate(terrain.frame, [&](Cell c) {
                return terrain.open(c) ? constant : kNoData;
              })};
  const TermVisitor add = [&](std::string_view name, const Grid<float>& values) {
    const float weight = weight_of(name, model);
    for (std::size_t i = 0; i < values.size(); ++i)
      if (std::isfinite(values[i])) sum.elevation[i] += weight * values[i];
  };
  landform_terms(terrain, add);
  traffic_terms(terrain, add);
  if (!towns.empty()) town_terms(terrain, towns, add);
  if (model == &TermWeights::settled) settlement_terms(terrain, add);
  return sum;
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
