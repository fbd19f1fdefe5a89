#include "common/scoring.hpp"
#include "common/shared_options.hpp"
#include "recognise/contents.hpp"

int main(int argc, char** argv) {
  using namespace wend;
  ScoreRequest request;
  std::string prediction;
  std::string reference;
  bool divided_once = false;
  double divided_width_m = 80;
  bool no_routing = false;
  Tool tool({"score", "Measures how close generated roads, or a likelihood, are to real ones",
             "wend score network.gpkg andorra.osm.pbf --tolerance 250 -o score.gpkg"});
  tool.text(Kind::kFile, "network", prediction, "NETWORK",
            "a network, any line layer, or a raster such as wend walk's")
      .argument();
  tool.text(Kind::kFile, "reference", reference, "REFERENCE",
            "real roads: an OSM file or any line layer")
      .argument();
  tool.text(Kind::kNewVector, "output", request.output, "score.gpkg",
            "the matched and unmatched pieces, at the first tolerance");
  tool.number("tolerance", request.tolerances, "M",
              "roads this near each other match; 1000 if not given")
      .positive();
  add_road_filter_options(tool, request.filter);
  tool.text(Kind::kFile, "boundary", request.boundary, "FILE",
            "score inside these polygons, not the network's area");
  tool.text(Kind::kFile, "compare", request.predictions, "FILE",
            "another network or raster, to score in the same table");
  tool.group("Counting");
  tool.text(Kind::kText, "major-classes", request.major_classes, "A,B",
            "the real major roads; the highest third of the length if not given");
  tool.text(Kind::kFile, "more-roads", request.references, "FILE",
            "further real roads, such as a layer of paths");
  tool.flag("divided-once", divided_once, "count the carriageways of a divided road as one road");
  tool.number("divided-width", divided_width_m, "M", "how far apart carriageways may be")
      .positive();
  tool.flag("no-routing", no_routing, "skip APLS and the detours");
  tool.group("Rasters");
  tool.text(Kind::kText, "band", request.band, "NAME",
            "the band to score, by name or number; the one that a map shows if not given");
  tool.text(Kind::kRaster, "terrain", request.terrain, "TERRAIN", "leave out this terrain's water");
  tool.summary_is_result();
  return tool.run(argc, argv, [&] {
    const bool raster = holds_raster(prediction);
    for (const std::string& other : request.predictions)
      if (holds_raster(other) != raster)
        throw UsageError("--compare {}: a raster and a network have no score in common", other);
    if (raster && !request.output.empty())
      throw UsageError("a raster's score has no lines to write; leave out --output");
    tool.no_effect(raster, "tolerance major-classes divided-once no-routing", "on a raster");
    tool.no_effect(!raster, "band terrain", "on a network");
    tool.no_effect(!divided_once, "divided-width", "without --divided-once");
    request.predictions.insert(request.predictions.begin(), prediction);
    request.references.insert(request.references.begin(), reference);
    if (request.tolerances.empty()) request.tolerances = {1000};
    if (divided_once) request.divided_width_m = divided_width_m;
    request.routing = !no_routing;
    return raster ? score_rasters(request) : score_networks(request);
  });
}
