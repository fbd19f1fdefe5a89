// How one road is laid out and built.
#pragma once

#include <optional>
#include <wend/choices.hpp>
#include <wend/context.hpp>
#include <wend/dataset.hpp>

namespace wend {

enum class SlopePricing { kGalin, kMizdal };

/// Changes to the preset's limits and costs. A curve is written "V:COST,...".
struct DesignRules {
  std::optional<double> width_m{};
  std::optional<double> max_grade_percent{};
  std::optional<double> min_radius_m{};
  std::optional<double> min_k{};
  std::optional<double> max_cut_m{};
  std::optional<double> max_fill_m{};
  SlopePricing cost = SlopePricing::kGalin;
  double beta = 30;
  std::string slope_curve{};
  std::string water_curve{};
  std::string vegetation_curve{};
  std::string curvature_curve{};
  std::string bridge_curve{};
  std::string tunnel_curve{};
  std::string span_water_curve{};
};

struct RouteRequest {
  Dataset terrain{};
  Whereabouts from{};
  Whereabouts to{};
  std::vector<Whereabouts> via{};
  Dataset pairs{};
  Dataset towns{};
  bool xy = false;
  Dataset prices{};
  Dataset buildings{};
  Dataset roads{};
  Dataset water{};
  int alternatives = 1;
  std::string name{};
  RoadKind road{};
  DesignRules rules{};
  Neighbours neighbours = Neighbours::k32;  ///< One of Galin's masks.
  int samples = 50;
  bool exhaustive = false;
  int corridor_cells = 30;
  // Further outputs.
  std::string section{};
  std::string csv{};
  std::string output{};
};

/// One road with its curves, bridges and tunnels: `wend route`.
Dataset design_route(const Context& context, const RouteRequest& request);

struct EarthworksRequest {
  Dataset terrain{};
  Dataset roads{};
  std::string height_range{};  ///< "LOW,HIGH", of a height map.
  Dataset buildings{};
  std::optional<double> width_m{};
  std::optional<RoadPreset> preset{};
  Dataset prices{};
  double interval_m = 20;
  double cut_slope = 1;
  double fill_slope = 1.5;
  double blend_m = 60;
  double clearing_m = 3;
  std::optional<double> cell_size_m{};
  std::string window{};  ///< "XMIN,YMIN,XMAX,YMAX" in the terrain's CRS.
  // Further outputs.
  std::string mask{};
  std::string cut_fill{};
  std::string mesh{};
  std::string stations{};
  std::string cross_sections{};
  std::string mass_haul{};
  std::string output{};
};

/// The ground as it is cut and filled for roads: `wend earthworks`.
Dataset grade_ground(const Context& context, const EarthworksRequest& request);

}  // namespace wend
