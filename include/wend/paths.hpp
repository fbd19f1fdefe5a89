// Where people walk, and what that costs them.
#pragma once

#include <cstdint>
#include <optional>
#include <wend/choices.hpp>
#include <wend/context.hpp>
#include <wend/dataset.hpp>

namespace wend {

enum class TravelCost {
  kWeightedHeight,
  kSlope,
  kDifficulty,
  kTobler,
  kLangmuir,
  kMizdal,
  kRoad,
  kFriction,
  kFootpath,
  kHerzog,
  kLlobera,
  kWheeled
};

/// What a step costs, beside the `TravelCost`. Each job has its own usual cost and neighbours.
struct StepPricing {
  Dataset cost_table{};  ///< The columns `grade`, in percent, and `cost`.
  std::optional<Neighbours> neighbours{};
  std::optional<double> k{};
  double beta = 30;
  double critical_slope_percent = 12;
  double wading_depth_m = 0.5;
};

struct WalkRequest {
  Dataset terrain{};
  std::optional<int> paths{};
  std::optional<int> origins{};
  Dataset towns{};
  std::string population_field{};
  bool settlement = false;
  std::optional<int> sample{};
  bool no_likelihood = false;
  std::optional<TravelCost> cost{};
  StepPricing step{};
  int rounds = 1;
  double wear = 0.5;
  std::optional<double> corridor_share_percent{};
  std::uint64_t seed = 1;
  std::string corridors{};  ///< A further output.
  std::string output{};
};

/// Where people would walk and settle, from many least-cost paths: `wend walk`.
Dataset map_walking(const Context& context, const WalkRequest& request);

struct ReachRequest {
  Dataset terrain{};
  std::vector<Whereabouts> from{};
  std::vector<Whereabouts> to{};
  bool xy = false;
  /// The first is that of all outputs but the probability, whose runs are shared among them all.
  std::vector<TravelCost> costs{};
  StepPricing step{};
  bool towards = false;
  std::optional<double> limit{};
  bool nearest = false;
  bool direction = false;
  bool corridor = false;
  std::vector<double> breaks{};
  Dataset towns{};
  std::string population_field{};
  double dem_error_m = 0;
  double error_length_m = 250;
  std::optional<int> runs{};
  std::uint64_t seed = 1;
  // Further outputs.
  std::string matrix{};
  std::string paths{};
  std::string isochrones{};
  std::string output{};
};

/// The least cost of travel from or to places: `wend reach`.
Dataset map_reach(const Context& context, const ReachRequest& request);

}  // namespace wend
