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
  kFootpath
};

/// What a step costs. Each job has its own usual cost and neighbours.
struct StepPricing {
  std::optional<TravelCost> cost{};
  std::optional<Neighbours> neighbours{};
  std::optional<double> k{};
  double beta = 30;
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
  StepPricing step{};
  int rounds = 1;
  double wear = 0.5;
  double corridor_share_percent = 5;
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
  StepPricing step{};
  bool towards = false;
  std::optional<double> limit{};
  bool nearest = false;
  bool direction = false;
  bool corridor = false;
  std::vector<double> breaks{};
  Dataset towns{};
  std::string population_field{};
  // Further outputs.
  std::string paths{};
  std::string isochrones{};
  std::string output{};
};

/// The least cost of travel from or to places: `wend reach`.
Dataset map_reach(const Context& context, const ReachRequest& request);

}  // namespace wend
