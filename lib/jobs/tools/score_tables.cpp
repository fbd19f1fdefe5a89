#include "tools/score_tables.hpp"

#include <map>

#include "core/parallel.hpp"
#include "core/report.hpp"
#include "geometry/prepared.hpp"
#include "io/crs.hpp"
#include "plan/names.hpp"
#include "read/terrain.hpp"
#include "score/classes.hpp"

namespace wend {

namespace {
/// NaN if the whole is nothing.
double fraction_or_nan(double part, double whole) {
  return whole > 0 ? std::min(1.0, part / whole) : std::nan("");
}

Summary figures_of(const ScoredLengths& lengths) {
  const double precision = fraction_or_nan(lengths.matched_m, lengths.generated_m);
  const double recall = fraction_or_nan(lengths.found_m, lengths.real_m);
  // If either is zero, the other does not matter. Otherwise both are needed.
  const double f1 =
      precision == 0 || recall == 0 ? 0 : 2 * precision * recall / (precision + recall);
  return Summary()
      .add("km", lengths.generated_m / 1000)
      .add("real_km", lengths.real_m / 1000)
      .add("precision", precision)
      .add("recall", recall)
      .add("f1", f1)
      .add("on_lesser", fraction_or_nan(lengths.on_lesser_m, lengths.generated_m));
}

std::vector<Summary> band_rows(const std::vector<BandScore>& bands) {
  std::vector<Summary> rows;
  for (const BandScore& band : bands)
    rows.push_back(
        Summary().add("from", band.from).add("to", band.to).add(figures_of(band.lengths)));
  return rows;
}

Value known(double number) { return std::isnan(number) ? Value() : Value(number); }
Value known(const std::string& text) { return text.empty() ? Value() : Value(text); }

/// The name of the most populous town in each zone; empty if it has none.
std::vector<std::string> largest_towns_in(std::span<const Zone> zones,
                                          std::span<const Town> towns) {
  std::vector<std::string> names(zones.size());
  Lines places;
  for (const Town& town : towns) places.push_back({town.place});
  const SegmentIndex index(places, 0);
  for (std::size_t zone = 0; zone < zones.size(); ++zone) {
    double most = -1;
    for (const Polygon& polygon : zones[zone].area) {
      const PreparedPolygon prepared(polygon);
      index.near(bounds(polygon.front()), [&](const SegmentIndex::Segment& hit) {
        const Town& town = towns[hit.line];
        if (town.population <= most || town.name.empty() || !prepared.covers(town.place)) return;
        most = town.population;
        names[zone] = town.name;
      });
    }
  }
  return names;
}

/// With the fields that pieces of both kinds have.
Layer pieces_layer(const std::string& name, const std::vector<Piece>& pieces,
                   const SegmentIndex& others, double step_m) {
  using enum Field::Type;
  Layer layer{
      name, Shape::kLine, {{"matched", kInteger}, {"length_m", kReal}, {"distance_m", kReal}}};
  const std::vector<double> distances = mean_distances(pieces, others, step_m);
  for (std::size_t i = 0; i < pieces.size(); ++i)
    layer.features.push_back({.values = {pieces[i].finding == Finding::kMatch ? 1 : 0,
                                         pieces[i].length_m, known(distances[i])},
                              .lines = {pieces[i].line}});
  return layer;
}
}  // namespace

std::vector<Summary> rows_by_real_class(const Agreement& agreement, const std::vector<Road>& real,
                                        const Matching& matching) {
  constexpr double kSameWayDeg = 30;
  std::map<std::string, std::pair<ScoredLengths, Lines>> by_name;
  for (const Piece& piece : agreement.real) {
    auto& [lengths, found] = by_name[plain_class_of(real[piece.road])];
    lengths.add(true, piece.finding, piece.length_m);
    if (piece.finding == Finding::kMatch) found.push_back(piece.line);
  }
  const Matching same_way{matching.tolerance_m,
                          std::min(kSameWayDeg, matching.max_angle_deg.value_or(kSameWayDeg))};
  std::multimap<std::size_t, Summary> ranked;
  for (const auto& [name, own] : by_name) {
    const double recall = own.first.score().recall;
    ranked.emplace(
        rank_of_class(name),
        Summary()
            .add("class", name.empty() ? "unknown" : name)
            .add("real_km", own.first.real_m / 1000)
            .add("recall", recall)
            .add("recall_same_way",
                 recall * matched_fraction(own.second, *agreement.near_generated, same_way)));
  }
  std::vector<Summary> rows;
  for (const auto& entry : ranked) rows.push_back(entry.second);
  return rows;
}

std::vector<Summary> rows_by_slope(const Agreement& agreement, const std::string& terrain,
                                   const std::string& crs) {
  constexpr std::array kLimitsPercent{0.0, 2.0, 5.0, 10.0, 20.0, 40.0};
  const Terrain ground = load_terrain(terrain, {},
                                      {"water_depth", "river", "river_width", "river_place",
                                       "vegetation", "friction", "crossing", "settlement"});
  const Transform to_ground(crs, ground.frame.crs);
  const auto slopes_at = [&](Line places) {
    to_ground.apply(places);
    std::vector<double> slopes;
    for (const Point place : places) {
      const bool known =
          ground.frame.box().contains(place) && ground.open(ground.frame.cell_at(place));
      slopes.push_back(known ? 100 * norm(ground.gradient(ground.frame.cell_at(place)))
                             : std::nan(""));
    }
    return slopes;
  };
  const std::vector<BandScore> bands = score_by_band(
      agreement, kLimitsPercent, std::clamp(ground.frame.cell_size / 2, 5.0, 250.0), slopes_at);
  if (bands.size() == 1 && std::isnan(bands[0].from))
    throw Error("{} has no heights under any of the roads; check the file and its CRS", terrain);
  return band_rows(bands);
}

std::vector<Summary> rows_by_remoteness(const Agreement& agreement, std::span<const Town> towns,
                                        double step_m) {
  constexpr std::array kLimitsKm{0.0, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0};
  Lines major;
  for (const Town& town : towns)
    if (town.major) major.push_back({town.place});
  if (major.empty()) return {};
  const SegmentIndex index(major, 0);
  return band_rows(score_by_band(agreement, kLimitsKm, step_m, [&](const Line& places) {
    std::vector<double> kilometres(places.size());
    parallel_rows(static_cast<int>(places.size()), [&](int i) {
      kilometres[i] = distance(places[i], index.nearest(places[i]).value().point) / 1000;
    });
    return kilometres;
  }));
}

std::vector<Summary> rows_by_tolerance(const Agreement& agreement, const Matching& matching) {
  std::vector<double> tolerances_m;
  for (const double times : {0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0})
    tolerances_m.push_back(times * matching.tolerance_m);
  std::vector<Summary> rows;
  for (const Score& score : score_by_tolerance(agreement, tolerances_m, matching.max_angle_deg))
    rows.push_back(Summary()
                       .add("tolerance", tolerances_m[rows.size()])
                       .add("precision", score.precision)
                       .add("recall", score.recall)
                       .add("f1", score.f1()));
  return rows;
}

std::pair<std::vector<Summary>, Layer> zone_scores(const Agreement& agreement,
                                                   std::span<const Zone> zones,
                                                   std::span<const Town> towns, bool is_grid) {
  const ZoneScores scores = score_by_zone(agreement, zones);
  const std::vector<std::string> largest = largest_towns_in(zones, towns);
  const std::vector<std::string> keys{"km", "real_km", "precision", "recall", "f1", "on_lesser"};
  Layer layer{"zones", Shape::kPolygon, {{"name"}, {"largest_town"}}};
  for (const std::string& key : keys) layer.fields.push_back({key, Field::Type::kReal});
  std::vector<Summary> rows;
  for (std::size_t i = 0; i < zones.size(); ++i) {
    if (is_grid && scores.zones[i].empty()) continue;
    const Summary& row = rows.emplace_back()
                             .add("name", zones[i].name)
                             .add("largest_town", largest[i])
                             .add(figures_of(scores.zones[i]));
    Feature& zone = layer.features.emplace_back(
        Feature{.values = {zones[i].name, known(largest[i])}, .polygons = zones[i].area});
    for (const std::string& key : keys) zone.values.push_back(known(row.number(key)));
  }
  // Less than a metre is what rounding leaves along a border.
  if (scores.outside.generated_m + scores.outside.real_m >= 1)
    rows.push_back(
        Summary().add("name", kNoZone).add("largest_town", "").add(figures_of(scores.outside)));
  if (scores.doubled_m >= 1)
    note(
        "the zones overlap, and each is scored whole, so their lengths add up to {:.3g} km more "
        "than all the roads",
        scores.doubled_m / 1000);
  return {std::move(rows), std::move(layer)};
}

Layer predicted_layer(const Agreement& agreement, const Generated& generated, double step_m) {
  Layer layer = pieces_layer("predicted", agreement.generated, *agreement.near_real, step_m);
  layer.fields.push_back({"outcome"});
  std::ranges::copy(generated.fields.fields, std::back_inserter(layer.fields));
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    const Piece& piece = agreement.generated[i];
    std::vector<Value>& values = layer.features[i].values;
    values.emplace_back(
        std::array{"match", "lesser", "none"}.at(static_cast<std::size_t>(piece.finding)));
    std::ranges::copy(generated.fields.features[generated.roads[piece.road].feature].values,
                      std::back_inserter(values));
  }
  return layer;
}

Layer reference_layer(const Agreement& agreement, const Reference& reference, double step_m) {
  Layer layer = pieces_layer("reference", agreement.real, *agreement.near_generated, step_m);
  layer.fields.insert(layer.fields.end(),
                      {{reference.has_osm_ids ? "osm_id" : "id"}, {"name"}, {"ref"}, {"highway"}});
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    const Road& road = reference.scored[agreement.real[i].road];
    std::vector<Value>& values = layer.features[i].values;
    values.insert(values.end(), {known(reference.ids[road.feature]), known(road.name),
                                 known(reference.refs[road.feature]), known(road.kind)});
  }
  return layer;
}

Layer missed_layer(const Agreement& agreement, const Reference& reference,
                   std::span<const Town> towns) {
  constexpr std::size_t kListed = 10;
  Layer layer{"missed",
              Shape::kLine,
              {{"rank", Field::Type::kInteger}, {"name"}, {"class"}, {"km", Field::Type::kReal}}};
  // A route keeps its number through streets of many names.
  std::vector<std::string> names;
  for (const Road& road : reference.scored)
    names.push_back(reference.refs[road.feature].empty() ? road.name
                                                         : reference.refs[road.feature]);
  for (const MissedRoad& missed :
       longest_missed(agreement.real, reference.scored, names, kListed)) {
    const Road& road = reference.scored[missed.road];
    layer.features.push_back(
        {.values = {std::ssize(layer.features) + 1,
                    name_stretch(names[missed.road], road.kind, missed.line, towns), road.kind,
                    missed.length_m / 1000},
         .lines = {missed.line}});
  }
  return layer;
}

}  // namespace wend
