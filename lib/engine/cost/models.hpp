#pragma once

#include <limits>
#include <memory>
#include <variant>

#include "grid/grid.hpp"

namespace wend {

// Each model prices one step from its horizontal length L, its rise h and a trait t of the cells
// at its ends. The formulas are in step_cost-inl.hpp.

/// L.
struct FlatCost {};

/// Real: sqrt(L^2 + k^2 h^2).
struct WeightedHeightCost {
  float k = 10;
};

/// L f(h / L), with f straight between values at even steps of slope. It goes on straight beyond
/// them, and is closed outside the two limits.
struct SlopeTable {
  const float* values = nullptr;
  float steps = 1;  ///< One fewer than the values.
  float first_slope = 0;
  float steps_per_slope = 1;
  float least_slope = 0;
  float most_slope = 0;
};

/// A table's cost if there is one, and else Real's: (1 + |atan(h / L)|) L.
struct SlopeCost {
  std::shared_ptr<const SlopeTable> table{};
};

/// Real: (1 + t) sqrt(L^2 + h^2), with t the mean difficulty of the ends.
struct DifficultyCost {};

/// Tobler: the seconds that sqrt(L^2 + h^2) takes at 6 exp(-3.5 |h / L + 0.05|) km/h.
struct ToblerCost {};

/// Langmuir's seconds, with the coefficients of GRASS r.walk.
struct LangmuirCost {
  float per_metre = 0.72F;
  float per_climb = 6.0F;
  float per_gentle_descent = -1.9998F;
  float per_steep_descent = 1.9998F;
  float steep_slope = 0.2125F;
};

/// Mizdal: L (1 + beta t), with t one minus the vertical part of the normal at the step's start.
struct MizdalCost {
  float beta = 30;
};

/// Martek: per_metre L + slope_weight |h| / max_rise + t, with t the mean of the ends. Closed from
/// |h| = max_rise on, and never below a tenth of its first term.
struct MartekCost {
  float per_metre = 1;
  float slope_weight = 1;
  float max_rise_m = 1;
};

/// A road: L' (1 + (h / L / doubling_slope)^2). L' is the length of the zigzag that keeps to the
/// ruling slope: the greater of L and |h| / ruling_slope.
struct RoadCost {
  float doubling_slope = 0.05F;
  float ruling_slope = std::numeric_limits<float>::infinity();
};

/// AccessMod: L times the mean minutes a metre of the cells that the step crosses, each at the
/// step's slope. A cell's trait is its `pace_of`, and there is no friction.
struct PaceCost {
  bool riders = true;  ///< False promises that no cell is cycled, which saves looking.
};

using CostModel = std::variant<FlatCost, WeightedHeightCost, SlopeCost, DifficultyCost, ToblerCost,
                               LangmuirCost, MizdalCost, MartekCost, RoadCost, PaceCost>;

/// Calls `work` with a model as its own type, or with its table.
template <class Work>
auto visit_model(const CostModel& model, Work work) {
  if (const auto* slope = std::get_if<SlopeCost>(&model); slope != nullptr && slope->table)
    return work(*slope->table);
  return std::visit(work, model);
}

/// Whether a step costs the same both ways.
inline bool is_symmetric(const CostModel& model) {
  if (const auto* slope = std::get_if<SlopeCost>(&model)) return !slope->table;
  return !std::holds_alternative<ToblerCost>(model) &&
         !std::holds_alternative<LangmuirCost>(model) &&
         !std::holds_alternative<MizdalCost>(model) && !std::holds_alternative<PaceCost>(model);
}

/// All that a search needs to know of the ground.
struct CostField {
  CostModel model;
  double cell_size = 1;
  Grid<float> height;  ///< kNoData blocks a cell.
  Grid<float> trait;   ///< For the models that have one.
  Grid<float>
      friction;  ///< If not empty, its mean along a step multiplies the cost. kNoData blocks.
};

template <class Model>
constexpr bool kHasTrait = std::is_same_v<Model, DifficultyCost> ||
                           std::is_same_v<Model, MizdalCost> || std::is_same_v<Model, MartekCost>;

}  // namespace wend
