#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool score_tool() {
  Tool tool({"score", "Measures how close generated roads, or a likelihood, are to real ones",
             "wend score network.gpkg andorra.osm.pbf --tolerance 250 -o score.gpkg"});
  ScoreRequest& request = tool.calls(score_network);
  tool.option(request.network, "NETWORK",
              "a network, any line layer, or a raster such as wend walk's")
      .argument();
  tool.option(request.reference, "REFERENCE", "real roads: an OSM file or any line layer")
      .argument();
  tool.option(request.output, "score.gpkg",
              "the pieces, missed roads and zones, at the first tolerance");
  tool.option(request.tolerances_m, "M", "roads this near each other match; 1000 if not given");
  add_class_options(tool, request.classes, request.class_field);
  tool.option(request.boundary, "FILE", "score inside these polygons, not the network's area");
  tool.option(request.compare, "FILE", "another network or raster, to score in the same table");
  tool.group("Where it fails");
  tool.option(request.zones, "FILE", "also score each of these polygons");
  tool.option(request.zone_field, "FIELD", "where the zones' names are");
  tool.option(request.grid_m, "M", "instead, score each square of this side");
  tool.option(request.terrain, "TERRAIN",
              "also score by this terrain's slope; for a raster, leave out its water");
  tool.option(request.pair_by, "FIELD",
              "also hold each line against the real one with the same value here");
  tool.group("Counting");
  tool.option(request.max_angle_deg, "DEGREES",
              "count only roads that run the same way, to within this angle");
  tool.option(request.major_classes, "A,B",
              "the real major roads; the highest third of the length if not given");
  tool.option(request.more_roads, "FILE", "further real ways, such as a layer of lanes and paths");
  tool.option(request.divided_once, "count the carriageways of a divided road as one road");
  tool.option(request.divided_width_m, "M", "how far apart carriageways may be");
  tool.option(request.no_routing, "skip APLS and the detours");
  tool.seed(request.seed);
  tool.group("Rasters");
  tool.option(request.band, "NAME",
              "the band to score, by name or number; the one that a map shows if not given");
  tool.summary_is_result();
  return tool;
}

}  // namespace wend
