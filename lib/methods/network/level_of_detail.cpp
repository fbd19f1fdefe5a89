#include "network/level_of_detail.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/fitted.hpp"
#include "core/report.hpp"
#include "core/scratch.hpp"
#include "cost/siting.hpp"

namespace wend {

LevelOfDetail level_of_detail(const Frame& frame, std::span<const Town> towns, bool may_split) {
  static const double kUnitsApart = fitted("detail.units-apart", 11);  // From a town to the next.
  constexpr double kMostCells = 3.2e6;      // A grid is split only while that stays quick.
  constexpr double kLeastLoopCells = 12.1;  // A smaller loop may be a mere effect of the grid.
  constexpr double kLeastLoopM = 1200;
  const double spacing_m = town_spacing(towns, frame.cell_size);
  // Real roads vary less in their detail than lists of towns do in their spacing.
  const double unit_m =
      std::min(std::clamp(spacing_m, 1000.0, 3000.0), 2 * spacing_m) / kUnitsApart;
  const double wanted =
      !may_split || towns.size() < kRegionTowns ? 1 : frame.cell_size / unit_m + 1.3;
  const int parts = static_cast<int>(
      std::max(1.0, std::min({wanted, 4.0, std::sqrt(kMostCells / frame.cells())})));
  const double cell_m = frame.cell_size / parts;
  const double step_m = std::max(unit_m, cell_m);
  return {.parts = parts,
          .loop_m = std::max({10 * unit_m, kLeastLoopCells * cell_m,
                              std::min(kLeastLoopCells * frame.cell_size, kLeastLoopM)}),
          .saves_m = 2.5 * step_m,
          .apart_m = 2 * step_m,
          .approach_m = 5 * step_m,
          .ring_m = 2 * step_m};
}

bool afford_split_cells(const Frame& frame, std::span<const Town> towns, int at_once) {
  constexpr double kBytes = 14 * kGridBytes;  // For each cell: a terrain, its costs and a search.
  const int parts = level_of_detail(frame, towns, true).parts;
  try {
    if (parts > 1) plan_grid_memory(at_once * parts * parts * frame.cells() * kBytes, "", "");
    return true;
  } catch (const Error&) {
    note(
        "there is too little memory to work on finer cells than the terrain's, so the roads are "
        "a little coarser; raise `max_memory`");
    return false;
  }
}

}  // namespace wend
