#include "common/standard_options.hpp"

#include <array>

namespace wend {

namespace {
struct CurveOption {
  const char* name;
  Transfer RoadStandard::*member;
  const char* quantity;
};
constexpr std::array<CurveOption, 7> kCurves{{
    {"slope-curve", &RoadStandard::slope, "grade in percent"},
    {"water-curve", &RoadStandard::water, "depth of water"},
    {"vegetation-curve", &RoadStandard::vegetation, "density of vegetation"},
    {"curvature-curve", &RoadStandard::curvature, "1 / radius"},
    {"bridge-curve", &RoadStandard::bridge, "a bridge's height"},
    {"tunnel-curve", &RoadStandard::tunnel, "a tunnel's depth"},
    {"span-water-curve", &RoadStandard::span_water, "depth of water at a bridge or tunnel"},
}};
}  // namespace

StandardOptions::StandardOptions(Tool& tool, bool limits) : limits_(limits) {
  tool.choice("preset", preset_, {"trail", "rural", "highway"}, "the kind of road");
  tool.flag("bridges", bridges_,
            "allow bridges over valleys and wide water; rivers always get one");
  tool.flag("tunnels", tunnels_, "allow tunnels");
  tool.group("Bridges and tunnels");
  tool.number("min-span", min_span_m_, "M", "a bridge or tunnel is longer than this");
  tool.number("max-span", max_span_m_, "M",
              "and shorter than this; if not given, spans of up to 300 m or six cells are sought, "
              "and 4 km for a highway")
      .positive();
  tool.number("bridge-height", bridge_height_, "M", "a higher embankment is a bridge").positive();
  tool.number("tunnel-depth", tunnel_depth_, "M", "a deeper cutting is a tunnel").positive();
  if (!limits) return;
  tool.group();
  tool.number("width", width_m_, "M", "of the road; the preset's if not given").range(0.5, 200);
  tool.number("max-grade", max_grade_, "PERCENT", "steepest grade; the preset's if not given")
      .positive();
  tool.number("min-radius", min_radius_, "M",
              "tightest curve; the preset's if not given, and 0 leaves turns free")
      .range(0, 1e5);
  tool.number("min-k", min_k_, "M",
              "least length of a vertical curve for each percent of change in grade; the preset's "
              "if not given")
      .range(0, 1000);
  tool.number("max-cut", max_cut_, "M", "deepest cutting; the preset's if not given")
      .range(0.1, 1000);
  tool.number("max-fill", max_fill_, "M", "highest fill; the preset's if not given")
      .range(0.1, 1000);
  tool.group("Costs");
  tool.choice("cost", cost_, {"galin", "mizdal"},
              "how slope is priced; mizdal has no limits but those given");
  tool.number("beta", beta_, "B", "weight of slope in mizdal");
  for (const CurveOption& curve : kCurves)
    tool.text(
        Kind::kText, curve.name, curves_[curve.name], "V:COST,...",
        fmt::format("extra cost of a metre by {}; closed beyond the last knot", curve.quantity));
}

RoadStandard StandardOptions::adjusted(const std::string& preset) const {
  RoadStandard standard = RoadStandard::preset(preset);
  if (cost_ == "mizdal") {
    standard.mizdal_beta = beta_;
    standard.slope = Transfer("0:0,1e6:0");
    standard.curves = false;
    standard.min_k = 0;
  }
  for (const CurveOption& curve : kCurves)
    if (const auto given = curves_.find(curve.name);
        given != curves_.end() && !given->second.empty())
      standard.*curve.member = Transfer(given->second);
  if (width_m_) standard.set_width(*width_m_);
  if (max_grade_) standard.slope = standard.slope.closed_at(*max_grade_);
  if (min_radius_) standard.curves = *min_radius_ > 0;
  if (min_radius_ && standard.curves)
    standard.curvature = standard.curvature.closed_at(1 / *min_radius_);
  standard.min_k = min_k_.value_or(standard.min_k);
  standard.max_cut_m = max_cut_.value_or(standard.max_cut_m);
  standard.max_fill_m = max_fill_.value_or(standard.max_fill_m);
  standard.bridges = bridges_;
  standard.tunnels = tunnels_;
  standard.min_span_m = min_span_m_;
  standard.max_span_m = max_span_m_;
  standard.bridge_height_m = bridge_height_.value_or(standard.bridge_height_m);
  standard.tunnel_depth_m = tunnel_depth_.value_or(standard.tunnel_depth_m);
  return standard;
}

void StandardOptions::note_idle(const Tool& tool) const {
  tool.no_effect(
      !bridges_ && !tunnels_,
      limits_ ? "min-span max-span span-water-curve samples exhaustive" : "min-span max-span",
      "without --bridges or --tunnels");
  tool.no_effect(!bridges_, limits_ ? "bridge-curve" : "bridge-height", "without --bridges");
  tool.no_effect(!tunnels_, limits_ ? "tunnel-curve" : "tunnel-depth", "without --tunnels");
  if (!limits_) return;
  tool.no_effect(cost_ != "mizdal", "beta", "without --cost mizdal");
  tool.no_effect(!standard().curves, "curvature-curve corridor", "while turns are free");
  tool.no_effect(tool.given("exhaustive") && (bridges_ || tunnels_), "samples",
                 "with --exhaustive");
}

}  // namespace wend
