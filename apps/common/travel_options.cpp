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
            "shut what lies under these areas, lines or water depths, and the road at each point");
  tool.text(Kind::kText, "kinds", files.kinds, "A,B",
            "take only these facilities, such as hospital,clinic from an OSM file");
  tool.group("Travel");
  tool.number("wait", files.wait_minutes, "MINUTES", "to leave one vehicle and find another")
      .range(0, 1e4);
  tool.number("vehicle-share", files.vehicle_percent, "PERCENT",
              "of the people can ride, and the rest walk")
      .range(0, 100);
  tool.number("closing-depth", files.closing_depth_m, "M",
              "deeper water in a raster of --closed shuts the way")
      .range(0, 1000);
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

void RegionOptions::add_assumptions(const Tool& tool, Summary& summary) const {
  const bool rides = !(files.roads + files.plan).empty();
  tool.no_effect(!rides, "wait vehicle-share", "without --roads");
  tool.no_effect(files.closed.empty(), "closing-depth", "without --closed");
  if (rides)
    summary.add("vehicle_share", files.vehicle_percent).add("wait_minutes", files.wait_minutes);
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
