#include "score/score.hpp"

#include "common/shared_options.hpp"
#include "core/parallel.hpp"
#include "geometry/geos.hpp"
#include "read/scoring.hpp"
#include "score/by_confidence.hpp"
#include "score/routing.hpp"

namespace {
using namespace wend;

Layer pieces(const std::string& name, const Lines& lines, const Lines& others, double tolerance_m) {
  const Overlap cut = overlap(lines, SegmentIndex(others, tolerance_m), tolerance_m);
  Layer layer{
      name, Shape::kLine, {{"matched", Field::Type::kInteger}, {"length_m", Field::Type::kReal}}};
  for (const int matched : {1, 0})
    for (const Line& line : matched == 1 ? cut.matched : cut.unmatched)
      layer.features.push_back({.values = {matched, length(line)}, .lines = {line}});
  return layer;
}

std::vector<Summary> score_rows(const Generated& generated, const Lines& reference,
                                double tolerance_m) {
  const double chance = chance_precision(reference, generated.area, tolerance_m);
  std::vector<Summary> rows;
  for (const auto& [name, lines] : {std::pair("all", &generated.all),
                                    {"major", &generated.major},
                                    {"minor", &generated.minor}}) {
    const Score score = score_lines(*lines, reference, tolerance_m);
    rows.push_back(Summary()
                       .add("tolerance", tolerance_m)
                       .add("class", name)
                       .add("km", length(*lines) / 1000)
                       .add("precision", score.precision)
                       .add("recall", score.recall)
                       .add("f1", score.f1())
                       .add("chance", chance));
  }
  return rows;
}

void add_confidence(Summary& summary, const Generated& generated, const Lines& reference,
                    double tolerance_m) {
  std::vector<Summary> rows;
  for (const ConfidenceBand& band : score_by_confidence(generated.roads, reference, tolerance_m))
    rows.push_back(Summary()
                       .add("share", band.share)
                       .add("km", band.km)
                       .add("least", band.least_confidence)
                       .add("confidence", band.mean_confidence)
                       .add("precision", band.own.precision)
                       .add("precision_so_far", band.so_far.precision)
                       .add("recall", band.so_far.recall));
  if (!rows.empty()) summary.add("by_confidence", rows);
}

void add_routing(Summary& summary, const Network& ours, const Network& theirs, const Line& towns,
                 double tolerance_m) {
  summary.add("apls", apls(ours, theirs, tolerance_m));
  if (towns.size() < 2) return;
  std::array<double, 2> detours{};
  parallel_for(2, [&](std::size_t i) {
    detours.at(i) = mean_detour(i == 0 ? ours : theirs, towns, tolerance_m);
  });
  summary.add("detour", detours[0]).add("reference_detour", detours[1]);
}

}  // namespace

int main(int argc, char** argv) {
  std::string network_path;
  std::string reference_path;
  std::string boundary;
  std::string output;
  std::vector<double> tolerances;
  RoadFilter filter;
  bool divided_once = false;
  double divided_width_m = 80;
  bool no_routing = false;
  Tool tool({"score", "Measures how close generated roads are to real ones",
             "wend score network.gpkg andorra.osm.pbf --tolerance 250 -o score.gpkg"});
  tool.text(Kind::kVector, "network", network_path, "NETWORK", "a network, or any line layer")
      .argument();
  tool.text(Kind::kFile, "reference", reference_path, "REFERENCE",
            "real roads: an OSM file or any line layer")
      .argument();
  tool.text(Kind::kNewVector, "output", output, "score.gpkg",
            "the matched and unmatched pieces, at the first tolerance");
  tool.number("tolerance", tolerances, "M", "roads this near each other match; 1000 if not given")
      .positive();
  add_road_filter_options(tool, filter);
  tool.text(Kind::kFile, "boundary", boundary, "FILE",
            "score inside these polygons, not the network's area");
  tool.group("Counting");
  tool.flag("divided-once", divided_once, "count the carriageways of a divided road as one road");
  tool.number("divided-width", divided_width_m, "M", "how far apart carriageways may be")
      .positive();
  tool.flag("no-routing", no_routing, "skip APLS and the detours");
  tool.summary_is_result();
  return tool.run(argc, argv, [&] {
    tool.no_effect(!divided_once, "divided-width", "without --divided-once");
    if (tolerances.empty()) tolerances = {1000};
    const Generated generated = read_generated(network_path, boundary, tolerances.front());
    const std::vector<Road> whole =
        read_reference_roads(reference_path, generated.crs, generated.area, filter);
    const Lines reference =
        divided_once ? undivide(lines_of(whole), divided_width_m) : lines_of(whole);
    Summary summary;
    Network ours;
    Network theirs;
    parallel_for(no_routing ? 1 : 2, [&](std::size_t task) {
      if (task == 1) {
        theirs = routable_roads(whole, std::min(tolerances.front() / 5, 150.0));
        return;
      }
      if (!no_routing) ours = routable_roads(generated.roads, 0);
      std::vector<Summary> rows;
      for (const double tolerance : tolerances)
        for (const Summary& row : score_rows(generated, reference, tolerance)) rows.push_back(row);
      summary.add("scores", rows).add("reference_km", length(reference) / 1000);
      add_confidence(summary, generated, reference, tolerances.front());
    });
    if (!no_routing) add_routing(summary, ours, theirs, generated.towns, tolerances.front());
    if (!output.empty())
      write_layers(output, generated.crs,
                   {pieces("predicted", generated.all, reference, tolerances.front()),
                    pieces("reference", reference, generated.all, tolerances.front())},
                   {{"WEND_SUMMARY", summary.json()}});
    return summary;
  });
}
