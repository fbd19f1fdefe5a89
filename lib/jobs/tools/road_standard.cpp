#include "tools/road_standard.hpp"

#include <array>

namespace wend {

namespace {
struct CostCurve {
  const char* name;
  std::string DesignRules::*text;
  Transfer RoadStandard::*transfer;
};
constexpr std::array<CostCurve, 7> kCurves{{
    {"slope_curve", &DesignRules::slope_curve, &RoadStandard::slope},
    {"water_curve", &DesignRules::water_curve, &RoadStandard::water},
    {"vegetation_curve", &DesignRules::vegetation_curve, &RoadStandard::vegetation},
    {"curvature_curve", &DesignRules::curvature_curve, &RoadStandard::curvature},
    {"bridge_curve", &DesignRules::bridge_curve, &RoadStandard::bridge},
    {"tunnel_curve", &DesignRules::tunnel_curve, &RoadStandard::tunnel},
    {"span_water_curve", &DesignRules::span_water_curve, &RoadStandard::span_water},
}};
}  // namespace

void add_parameters(JobParameters& all, RoadKind& road) {
  all.add_choice("preset", road.preset);
  all.add("bridges", &road.bridges);
  all.add("tunnels", &road.tunnels);
  all.add("min_span", &road.min_span_m);
  all.add("max_span", &road.max_span_m).positive();
  all.add("bridge_height", &road.bridge_height_m).positive();
  all.add("tunnel_depth", &road.tunnel_depth_m).positive();
}

void add_parameters(JobParameters& all, DesignRules& rules) {
  all.add("width", &rules.width_m).range(0.5, 200);
  all.add("max_grade", &rules.max_grade_percent).positive();
  all.add("min_radius", &rules.min_radius_m).range(0, 1e5);
  all.add("min_k", &rules.min_k).range(0, 1000);
  all.add("max_cut", &rules.max_cut_m).range(0.1, 1000);
  all.add("max_fill", &rules.max_fill_m).range(0.1, 1000);
  all.add_choice("cost", rules.cost);
  all.add("beta", &rules.beta);
  for (const CostCurve& curve : kCurves) all.add(curve.name, &(rules.*curve.text));
}

RoadStandard road_standard_of(const RoadKind& road, const DesignRules& rules) {
  RoadStandard standard = RoadStandard::preset(word_for(road.preset));
  if (rules.cost == SlopePricing::kMizdal) {
    standard.mizdal_beta = rules.beta;
    standard.slope = Transfer("0:0,1e6:0");
    standard.curves = false;
    standard.min_k = 0;
  }
  for (const CostCurve& curve : kCurves)
    if (!(rules.*curve.text).empty()) standard.*curve.transfer = Transfer(rules.*curve.text);
  if (rules.width_m) standard.set_width(*rules.width_m);
  if (rules.max_grade_percent) standard.slope = standard.slope.closed_at(*rules.max_grade_percent);
  if (rules.min_radius_m) standard.curves = *rules.min_radius_m > 0;
  if (rules.min_radius_m && standard.curves)
    standard.curvature = standard.curvature.closed_at(1 / *rules.min_radius_m);
  standard.min_k = rules.min_k.value_or(standard.min_k);
  standard.max_cut_m = rules.max_cut_m.value_or(standard.max_cut_m);
  standard.max_fill_m = rules.max_fill_m.value_or(standard.max_fill_m);
  standard.bridges = road.bridges;
  standard.tunnels = road.tunnels;
  standard.min_span_m = road.min_span_m;
  standard.max_span_m = road.max_span_m.value_or(0);
  standard.bridge_height_m = road.bridge_height_m.value_or(standard.bridge_height_m);
  standard.tunnel_depth_m = road.tunnel_depth_m.value_or(standard.tunnel_depth_m);
  return standard;
}

}  // namespace wend
