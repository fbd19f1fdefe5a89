// Who can reach a facility, and which roads and facilities would help.
#pragma once

#include <cstdint>
#include <optional>
#include <wend/choices.hpp>
#include <wend/context.hpp>
#include <wend/dataset.hpp>

namespace wend {

/// How people travel over roads and ground.
struct TravelRules {
  Dataset cover{};
  Dataset speeds{};
  Dataset closed{};
  std::string kinds{};  ///< Of facility, with commas between.
  double wait_minutes = 30;
  double vehicle_share_percent = 100;
  double closing_depth_m = 0.3;
  Neighbours neighbours = Neighbours::k16;
  bool open_corners = false;
  double wading_depth_m = 0.5;
  std::string classes{};
  std::string class_field{};
  bool xy = false;
};

enum class PlanningGoal { kMinutes, kWithin, kNearRoad };

struct AccessRequest {
  Dataset terrain{};
  Dataset facilities{};
  Dataset roads{};
  Dataset people{};
  std::string population_field{};
  Dataset zones{};
  std::string zone_field{};
  std::vector<double> minutes{};
  std::optional<double> limit_minutes{};
  Dataset plan{};
  Dataset towns{};
  std::string capacity_field{};
  Dataset urban{};
  Dataset from{};
  TravelRules travel{};
  // Further outputs.
  std::string isochrones{};
  std::string matrix{};
  std::string paths{};
  std::string output{};
};

/// Who can reach a facility in what time, and what new roads would change: `wend access`.
Dataset measure_access(const Context& context, const AccessRequest& request);

struct PlanRequest {
  Dataset terrain{};
  Dataset facilities{};
  Dataset roads{};
  Dataset people{};
  std::string population_field{};
  std::optional<double> budget{};
  Dataset prices{};
  Dataset candidates{};
  PlanningGoal goal = PlanningGoal::kMinutes;
  double limit_minutes = 60;
  Dataset towns{};
  double max_grade_percent = 12;
  Dataset buildings{};
  bool trust_people = false;
  std::optional<double> facility_price{};
  TravelRules travel{};
  // An appraisal needs all four of these.
  std::optional<double> trips{};
  std::optional<double> minute_value{};
  std::optional<int> years{};
  std::optional<double> discount_rate_percent{};

  std::optional<int> runs{};
  std::uint64_t seed = 1;
  int max_candidates = 500;
  std::string output{};
};

/// Which roads to build for a budget, and in what order: `wend plan`.
Dataset plan_roads(const Context& context, const PlanRequest& request);

struct LocateRequest {
  Dataset terrain{};
  Dataset facilities{};
  Dataset roads{};
  Dataset people{};
  std::string population_field{};
  std::optional<int> count{};
  Dataset candidates{};
  PlanningGoal goal = PlanningGoal::kMinutes;  ///< Or `kWithin`.
  double limit_minutes = 60;
  std::optional<double> capacity{};
  Dataset towns{};
  Dataset matrix{};  ///< Travel times from elsewhere, instead of all other files.
  TravelRules travel{};
  std::string output{};
};

/// Where to put new facilities: `wend locate`.
Dataset locate_facilities(const Context& context, const LocateRequest& request);

struct DetoursRequest {
  Dataset terrain{};
  Dataset facilities{};
  Dataset roads{};
  Dataset people{};
  std::string population_field{};
  Dataset towns{};
  TravelRules travel{};
  std::string output{};
};

/// The way round each road if it fails, and who loses by that: `wend detours`.
Dataset find_detours(const Context& context, const DetoursRequest& request);

}  // namespace wend
