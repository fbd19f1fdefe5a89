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
              "the matched and unmatched pieces, at the first tolerance");
  tool.option(request.tolerances_m, "M", "roads this near each other match; 1000 if not given");
  add_class_options(tool, request.classes, request.class_field);
  tool.option(request.boundary, "FILE", "score inside these polygons, not the network's area");
  tool.option(request.compare, "FILE", "another network or raster, to score in the same table");
  tool.group("Counting");
  tool.option(request.major_classes, "A,B",
              "the real major roads; the highest third of the length if not given");
  tool.option(request.more_roads, "FILE", "further real roads, such as a layer of paths");
  tool.option(request.divided_once, "count the carriageways of a divided road as one road");
  tool.option(request.divided_width_m, "M", "how far apart carriageways may be");
  tool.option(request.no_routing, "skip APLS and the detours");
  tool.group("Rasters");
  tool.option(request.band, "NAME",
              "the band to score, by name or number; the one that a map shows if not given");
  tool.option(request.terrain, "TERRAIN", "leave out this terrain's water");
  tool.summary_is_result();
  return tool;
}

}  // namespace wend
