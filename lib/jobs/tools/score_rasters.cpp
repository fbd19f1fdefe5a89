#include "core/error.hpp"
#include "grid/filters.hpp"
#include "io/osm.hpp"
#include "io/raster.hpp"
#include "read/overlays.hpp"
#include "read/prediction.hpp"
#include "read/scoring.hpp"
#include "score/ranking.hpp"
#include "tools/scoring.hpp"

namespace wend {

namespace {
constexpr const char* kLesserClasses =
    ",unclassified,residential,living_street,road,track,path,footway,bridleway,cycleway,steps";

Lines real_ways(const ScoreRequest& request, const Frame& frame, const Area& area) {
  Lines ways;
  std::vector<std::string> files = paths_of(request.more_roads);
  files.insert(files.begin(), request.reference.path());
  for (const std::string& file : files) {
    RoadFilter filter{request.classes, request.class_field};
    if (filter.classes.empty() && is_osm(file))
      filter = {kUsualRoadClasses + std::string(kLesserClasses), filter.class_field, true};
    std::ranges::move(read_reference(file, frame.crs, area, filter), std::back_inserter(ways));
  }
  return ways;
}

/// Above zero on open water, which any map can tell from a road. A likelihood is zero only there.
Grid<float> water_of(const ScoreRequest& request, const std::vector<Prediction>& rasters) {
  const Frame& frame = rasters.front().frame;
  if (request.terrain.empty())
    return tabulate(frame, [&](Cell c) {
      const auto says_water = [&](const Prediction& own) {
        return own.band == "likelihood" && own.values[c] == 0;
      };
      return std::ranges::any_of(rasters, says_water) ? 1.0F : 0.0F;
    });
  const auto bands = Raster::open(request.terrain.path()).front().band_names();
  if (std::ranges::find(bands, "water_depth") == bands.end()) return frame.grid(0.0F);
  return read_prediction(request.terrain.path(), "water_depth", frame).values;
}
}  // namespace

Summary score_rasters(const ScoreRequest& request) {
  const std::vector<std::string> paths = predictions_of(request);
  std::vector<Prediction> rasters = read_predictions(paths, request.band);
  const Frame frame = rasters.front().frame;
  const Area area = request.boundary.empty() ? Area{frame.box().outline()}
                                             : read_boundary(request.boundary.path(), {frame.crs});
  const auto ways = cells_under(frame, real_ways(request, frame, area));
  auto inside = frame.grid<std::uint8_t>(0);
  for (const Polygon& part : area) for_each_cell_in(frame, part, [&](Cell c) { inside[c] = 1; });
  const Grid<float> water = water_of(request, rasters);
  // Every raster is judged on the same cells.
  for (std::size_t i = 0; i < ways.size(); ++i)
    if (inside[i] == 0 || (water[i] > 0 && ways[i] == 0) ||
        std::ranges::any_of(rasters, [&](const Prediction& p) { return std::isnan(p.values[i]); }))
      for (Prediction& raster : rasters) raster.values[i] = kNoData;
  Summary summary;
  std::vector<Summary> rows;
  for (const Prediction& raster : rasters) {
    const Ranking ranking = rank_cells(raster.values, ways);
    if (ranking.way_cells == 0 || ranking.way_cells == ranking.cells)
      throw Error("{} cell of {} that has a value holds a real way, so there is nothing to rank",
                  ranking.way_cells == 0 ? "no" : "every", request.network.path());
    const auto add_to = [&](Summary& part) {
      part.add("band", raster.band).add("auc", ranking.auc).add("lift", ranking.lift);
    };
    if (rows.empty()) {
      add_to(summary);
      summary.add("cells", ranking.cells).add("way_cells", ranking.way_cells);
    }
    rows.push_back(Summary().add("raster", short_name(paths, rows.size())));
    add_to(rows.back());
  }
  if (rows.size() > 1) summary.add("compared", rows);
  return summary;
}

}  // namespace wend
