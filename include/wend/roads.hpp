// Where roads go, how close that is to the real ones, and maps of both.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <wend/choices.hpp>
#include <wend/context.hpp>
#include <wend/dataset.hpp>

namespace wend {

enum class NetworkMethod { kDemand, kTree, kStraightTree, kStraightGabriel };
enum class MinorRoads { kNearest, kRandomTree, kNone };
/// Which links are trails: those that do not pay for a motor road, none, or all.
enum class Trails { kAuto, kNone, kOnly };

/// How roads are chosen.
struct NetworkModel {
  NetworkMethod method = NetworkMethod::kDemand;
  MinorRoads minor = MinorRoads::kNearest;
  Trails trails = Trails::kAuto;
  bool hamlets = false;  ///< Whether each cluster of houses gets a lane or a trail.
  bool unpruned = false;
  Neighbours neighbours = Neighbours::k16;
  std::uint64_t seed = 1;
  /// The method's numbers that differ from the fitted ones, as in {{"river_crossing", 500}}.
  std::map<std::string, std::optional<double>> parameters{};
};

struct NetworkRequest {
  Dataset terrain{};
  Dataset towns{};
  std::string population_field{};
  Dataset existing{};
  std::string classes{};  ///< Of the existing roads, with commas between.
  std::string class_field{};
  Dataset buildings{};  ///< Footprints that new ways go round.
  std::optional<double> budget_km{};
  std::optional<double> max_grade_percent{};
  bool confidence = false;
  NetworkModel model{};
  bool smooth = false;
  RoadKind road{};
  std::string output{};
};

/// The roads between towns: `wend network`.
Dataset predict_network(const Context& context, const NetworkRequest& request);

struct ScoreRequest {
  Dataset network{};  ///< Or a raster of likelihood.
  Dataset reference{};
  std::vector<double> tolerances_m{};
  std::string classes{};
  std::string class_field{};
  Dataset boundary{};
  std::vector<Dataset> compare{};
  std::optional<double> max_angle_deg{};
  std::string pair_by{};  ///< A field by which each line is also held against its real namesake.
  Dataset zones{};
  std::string zone_field{};
  std::optional<double> grid_m{};
  std::string major_classes{};
  std::vector<Dataset> more_roads{};
  bool divided_once = false;
  double divided_width_m = 80;
  bool no_routing = false;
  std::uint64_t seed = 1;
  std::string band{};
  Dataset terrain{};
  std::string output{};  ///< Without one, the result is only its summary.
};

/// How close a network, or a raster, is to real roads: `wend score`.
Dataset score_network(const Context& context, const ScoreRequest& request);

struct CalibrateRequest {
  Dataset terrain{};
  Dataset towns{};
  std::string population_field{};
  Dataset reference{};
  double tolerance_m = 1000;
  std::string classes{};
  std::string class_field{};
  std::optional<double> block_m{};
  int generations = 6;
  int population = 16;
  std::vector<std::string> sweep{};  ///< Each is "NAME=A,B,C".
  int repeats = 1;
  NetworkModel model{};
  std::string csv{};
  std::string output{};  ///< Without one, the result is only its summary.
};

/// Fits the network's parameters to real roads, or sweeps them: `wend calibrate`.
Dataset calibrate_network(const Context& context, const CalibrateRequest& request);

struct MapRequest {
  std::vector<Dataset> files{};
  std::string title{};
  std::string band{};
  std::string window{};  ///< "XMIN,YMIN,XMAX,YMAX" in the terrain's CRS.
  int size_pixels = 1600;
  std::string output{};  ///< Its ending chooses a picture, a QGIS project or a report.
};

/// Draws datasets: `wend map`.
Dataset make_map(const Context& context, const MapRequest& request);

}  // namespace wend
