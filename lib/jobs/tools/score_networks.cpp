#include "core/threads.hpp"
#include "core/wording.hpp"
#include "geometry/geos.hpp"
#include "io/late_metadata.hpp"
#include "read/zones.hpp"
#include "score/routing.hpp"
#include "tools/score_judge.hpp"
#include "tools/score_tables.hpp"
#include "tools/scoring.hpp"

namespace wend {

namespace {
constexpr double kUsualToleranceM = 1000;

void add_confidence(Summary& summary, std::vector<Road> roads, const Agreement& agreement,
                    const Matching& matching) {
  std::erase_if(roads, [](const Road& road) { return road.existing; });
  std::vector<Summary> rows;
  for (const ConfidenceBand& band : score_by_confidence(roads, lines_of(agreement.real), matching))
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

struct Routing {
  Network theirs;  ///< The real roads.
  Summary figures;
};

/// Routes need the given roads too, so their own similarity stands beside the whole's.
Routing compare_routes(const Generated& generated, const std::vector<Road>& real,
                       double tolerance_m) {
  Routing routing{routable_roads(real, std::min(tolerance_m / 5, 150.0)), {}};
  auto& [theirs, figures] = routing;
  const Network ours = routable_roads(generated.roads, 0);
  figures.add("apls", apls(ours, theirs, tolerance_m));
  if (!generated.given.empty()) {
    std::vector<Road> given;
    std::ranges::copy_if(generated.roads, std::back_inserter(given), &Road::existing);
    figures.add("given_apls", apls(routable_roads(given, 0), theirs, tolerance_m));
  }
  if (generated.towns.size() < 2) return routing;
  figures.add("detour", mean_detour(ours, generated.towns, tolerance_m))
      .add("reference_detour", mean_detour(theirs, generated.towns, tolerance_m));
  return routing;
}

Layer compared_layer(const std::vector<std::string>& paths,
                     const std::vector<Generated>& networks) {
  Layer layer{"compared", Shape::kLine, {{"network"}}};
  for (std::size_t i = 0; i < networks.size(); ++i)
    for (const Line& line : networks[i].all)
      layer.features.push_back({.values = {short_name(paths, i)}, .lines = {line}});
  return layer;
}

/// Says so if much of the network lies where the reference has mapped nothing at all.
void add_unmapped(Summary& summary, const ScoreRequest& request, const Agreement& agreement,
                  const Reference& reference, const Area& area, double tolerance_m) {
  constexpr double kNotableFraction = 0.1;
  constexpr std::size_t kFewestWays = 8;  // Fewer have no spacing to speak of.
  Lines mapped = lines_of(reference.scored);
  for (const Lines* more : {&reference.lesser, &reference.trails, &reference.others})
    std::ranges::copy(*more, std::back_inserter(mapped));
  if (mapped.size() < kFewestWays) return;
  const auto [far_m, fraction, beyond_fraction] =
      unmapped_part(agreement, mapped, area, tolerance_m);
  if (beyond_fraction < kNotableFraction) return;
  summary.add("unmapped", Summary().add("share", fraction).add("farther_than_km", far_m / 1000));
  note(
      "{} seems to cover only part of the area: {:.0f}% of the generated length is over {} km from "
      "all its ways, and counts as wrong; `boundary` scores only the part that it covers",
      request.reference.path(), 100 * fraction, in_words(far_m / 1000, 2));
}

/// The tables whose rows are also the features of a layer.
struct MappedTables {
  Summary tables;
  std::vector<Layer> layers;
};

MappedTables zones_and_missed_roads(const ScoreRequest& request, const Agreement& agreement,
                                    const Generated& generated, const Reference& reference) {
  MappedTables mapped;
  if (request.grid_m || !request.zones.empty()) {
    const std::vector<Zone> zones =
        request.grid_m ? squares_under(agreement, generated.area, *request.grid_m)
                       : read_zones_in(request.zones.path(),
                                       {generated.crs, bounds(generated.area)}, request.zone_field);
    auto [rows, layer] =
        zone_scores(agreement, zones, generated.places, request.grid_m.has_value());
    mapped.tables.add("by_zone", rows);
    mapped.layers.push_back(std::move(layer));
  }
  if (Layer missed = missed_layer(agreement, reference, generated.places);
      !missed.features.empty()) {
    mapped.tables.add_details("missed", rows_of(missed));
    mapped.layers.push_back(std::move(missed));
  }
  return mapped;
}

/// The distance between samples of a distance.
double sample_step_m(double tolerance_m) { return std::clamp(tolerance_m / 4, 20.0, 250.0); }

/// The scores at each tolerance, and the tables for the first, whose agreement is given.
Summary scores_and_tables(const ScoreRequest& request, const Judge& judge,
                          const Agreement& agreement, const Generated& generated,
                          const Reference& reference, std::span<const double> tolerances_m) {
  const Matching matching = judge.matching(tolerances_m.front());
  std::vector<Summary> rows = judge.rows(generated, agreement, matching.tolerance_m);
  for (const double other_m : tolerances_m.subspan(1)) {
    const Agreement other = judge.agreement(generated, other_m);
    std::ranges::copy(judge.rows(generated, other, other_m), std::back_inserter(rows));
  }
  Summary summary;
  summary.add("scores", rows)
      .add("reference_km", length(judge.all_sought().lines) / 1000)
      .add("lesser_km", length(clip(reference.lesser, generated.area)) / 1000);
  if (request.max_angle_deg) summary.add("max_angle", *request.max_angle_deg);
  if (judge.is_classed()) summary.add("by_class", std::vector{rows[1], rows[2]});
  if (!generated.given.empty()) summary.add("given_km", length(generated.given) / 1000);
  add_confidence(summary, generated.roads, agreement, matching);
  add_unmapped(summary, request, agreement, reference, generated.area, matching.tolerance_m);
  summary.add_details("by_tolerance", rows_by_tolerance(agreement, matching));
  summary.add("by_real_class", rows_by_real_class(agreement, reference.scored, matching));
  if (!request.terrain.empty())
    summary.add("by_slope", rows_by_slope(agreement, request.terrain.path(), generated.crs));
  rows = rows_by_remoteness(agreement, generated.places, sample_step_m(matching.tolerance_m));
  if (!rows.empty()) summary.add("by_remoteness", rows);
  return summary;
}
}  // namespace

Summary score_networks(const ScoreRequest& request) {
  const std::vector<double> tolerances_m =
      request.tolerances_m.empty() ? std::vector{kUsualToleranceM} : request.tolerances_m;
  const double tolerance_m = tolerances_m.front();
  std::vector<Generated> networks{
      read_generated(request.network.path(), request.boundary.path(), tolerance_m)};
  for (const Dataset& other : request.compare)
    networks.push_back(read_rival(other.path(), networks.front()));
  const Generated& generated = networks.front();
  if (request.grid_m) squares_under({}, generated.area, *request.grid_m);  // To refuse at once.
  const Reference reference =
      read_scored_reference(request.reference.path(), paths_of(request.more_roads), generated.crs,
                            generated.area, {request.classes, request.class_field});
  const Judge judge(
      request, generated.area, reference,
      std::ranges::any_of(networks, [](const Generated& own) { return !own.given.empty(); }));
  if (!generated.given.empty())
    note(
        "{:.1f} km of the network were given, so only its new roads are scored, against the real "
        "roads that were not",
        length(generated.given) / 1000);
  auto routes = in_background([&] {
    return request.no_routing ? Routing()
                              : compare_routes(generated, reference.scored, tolerance_m);
  });

  const Agreement agreement = judge.agreement(generated, tolerance_m);
  const MappedTables mapped = zones_and_missed_roads(request, agreement, generated, reference);
  Summary summary;
  const auto summarise = [&] {
    summary = scores_and_tables(request, judge, agreement, generated, reference, tolerances_m);
    summary.add(mapped.tables);
    if (!request.pair_by.empty()) summary.add(score_pairs(request, generated.crs, tolerance_m));
    if (judge.is_classed()) summary.add("major_classes", judge.major_classes());
    const Routing routing = routes.get();
    summary.add(routing.figures);
    if (networks.size() > 1)
      summary.add("compared", judge.comparison(networks, routing.theirs, tolerance_m));
    return summary;
  };
  if (request.output.empty()) return summarise();
  std::vector<Layer> layers;
  layers.push_back(predicted_layer(agreement, generated, sample_step_m(tolerance_m)));
  layers.push_back(reference_layer(agreement, reference, sample_step_m(tolerance_m)));
  if (!generated.given.empty()) {
    Layer& given = layers.emplace_back(Layer{"given_roads", Shape::kLine});
    for (const Line& line : generated.given) given.features.push_back({.lines = {line}});
  }
  if (networks.size() > 1) layers.push_back(compared_layer(predictions_of(request), networks));
  layers.insert(layers.end(), mapped.layers.begin(), mapped.layers.end());
  // Writing keeps one core busy, so it is done while the routes keep the other.
  write_layers_first(request.output, generated.crs, layers, [&] {
    return Metadata{{"WEND_SUMMARY", summarise().json()}};
  });
  return summary;
}

}  // namespace wend
