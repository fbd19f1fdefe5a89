#include "common/travel_options.hpp"

#include "access/speeds_in_use.hpp"
#include "common/shared_options.hpp"

namespace wend {

void RegionOptions::bind(Tool& tool) {
  tool.text(Kind::kFile, "cover", files.cover, "FILE",
            "a raster of classes of ground; all is walked if not given");
  tool.text(Kind::kFile, "speeds", files.speeds, "FILE",
            "a table of class, speed and mode; built in for WorldCover and OSM");
  tool.text(Kind::kFile, "closed", files.closed, "FILE",
            "shut the roads and ground under these areas and lines, and the road at each point");
  tool.group("Travel");
  add_neighbours_option(tool, neighbours);
  tool.flag("open-corners", open_corners,
            "let a step pass between two closed cells, as AccessMod does");
  tool.number("wading-depth", files.wading_depth_m, "M", "deeper water is closed");
  add_road_filter_options(tool, files.filter, "all");
  add_xy_option(tool, files.xy);
  tool.group();
}

Neighbourhood RegionOptions::neighbourhood() const {
  Neighbourhood steps = Neighbourhood::named(neighbours);
  steps.open_corners = open_corners;
  return steps;
}

Summary summary_of(const RoadTally& tally) {
  Summary summary;
  summary.add("driven_km", tally.driven_km);
  for (const auto& [key, reasons] :
       {std::pair("walked_only", &tally.walked_km), {"left_out", &tally.left_out_km}}) {
    Summary by_reason;
    double sum = 0;
    for (auto [reason, km] : *reasons) {
      std::string name = reason;
      std::ranges::replace(name, ' ', '_');
      by_reason.add(name, km);
      sum += km;
    }
    summary.add(key + std::string("_km"), sum).add(key, by_reason);
  }
  return summary;
}

Metadata with_speeds(const Summary& summary, const RoadGraph& roads, const Speeds& ground) {
  Summary kept = Summary::parse(summary.json());
  return {
      {"WEND_SUMMARY", kept.add("speeds", Summary::rows_of(speeds_in_use(roads, ground))).json()}};
}

}  // namespace wend
