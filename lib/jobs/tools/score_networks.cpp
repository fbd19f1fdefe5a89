#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "read/scoring.hpp"
#include "score/by_confidence.hpp"
#include "score/classes.hpp"
#include "score/routing.hpp"
#include "tools/scoring.hpp"

namespace wend {

namespace {
/// The real roads that a network has to find.
struct Sought {
  Lines all;
  Lines major;
  Lines minor;
  bool classed = false;

  /// Without what lies near the given roads, which nobody had to find.
  Sought beyond(const Lines& given, double tolerance_m) const {
    if (given.empty()) return *this;
    const SegmentIndex index(given, tolerance_m);
    const auto rest = [&](const Lines& lines) {
      return overlap(lines, index, tolerance_m).unmatched;
    };
    return {rest(all), rest(major), rest(minor), classed};
  }
};

std::vector<std::string> chosen_major_classes(const Scoring& scoring,
                                              const std::vector<Road>& real) {
  if (scoring.major_classes.empty()) return major_classes_of(real);
  std::vector<std::string> classes;
  for (const std::string& name : split(lower(scoring.major_classes), ','))
    if (!trim(name).empty()) classes.push_back(trim(name));
  if (split_by_class(real, classes).first.empty())
    throw Error("none of the real roads that are scored has a class of `major_classes` {}",
                scoring.major_classes);
  return classes;
}

Sought sought_in(const std::vector<Road>& real, const std::vector<std::string>& major_classes,
                 std::optional<double> divided_width_m) {
  const auto once = [&](const Lines& lines) {
    return divided_width_m ? undivide(lines, *divided_width_m) : lines;
  };
  const auto [major, minor] = split_by_class(real, major_classes);
  return {once(lines_of(real)), once(major), once(minor), !major_classes.empty()};
}

Layer pieces(const std::string& name, const Lines& lines, const Lines& others, double tolerance_m) {
  const Overlap cut = overlap(lines, SegmentIndex(others, tolerance_m), tolerance_m);
  Layer layer{
      name, Shape::kLine, {{"matched", Field::Type::kInteger}, {"length_m", Field::Type::kReal}}};
  for (const int matched : {1, 0})
    for (const Line& line : matched == 1 ? cut.matched : cut.unmatched)
      layer.features.push_back({.values = {matched, length(line)}, .lines = {line}});
  return layer;
}

/// Of all roads, the major ones and the minor ones.
std::vector<Summary> score_rows(const Generated& generated, const Sought& whole,
                                double tolerance_m) {
  const Sought real = whole.beyond(generated.given, tolerance_m);
  std::vector<Summary> rows;
  for (const auto& [name, lines, alike] : {std::tuple("all", &generated.all, &real.all),
                                           {"major", &generated.major, &real.major},
                                           {"minor", &generated.minor, &real.minor}}) {
    const Lines& against = real.classed ? *alike : real.all;
    const Score score = score_lines(*lines, against, tolerance_m);
    rows.push_back(Summary()
                       .add("tolerance", tolerance_m)
                       .add("class", name)
                       .add("against", real.classed ? name : "all")
                       .add("km", length(*lines) / 1000)
                       .add("real_km", length(against) / 1000)
                       .add("precision", score.precision)
                       .add("recall", score.recall)
                       .add("f1", score.f1())
                       .add("chance", chance_precision(against, generated.area, tolerance_m)));
  }
  return rows;
}

void add_confidence(Summary& summary, std::vector<Road> roads, const Lines& reference,
                    double tolerance_m) {
  std::erase_if(roads, [](const Road& road) { return road.existing; });
  std::vector<Summary> rows;
  for (const ConfidenceBand& band : score_by_confidence(roads, reference, tolerance_m))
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

void add_overlaps(Summary& summary, const Generated& generated, const Sought& real,
                  const std::vector<double>& tolerances) {
  std::vector<Summary> rows;
  for (const double tolerance : tolerances)
    std::ranges::copy(score_rows(generated, real, tolerance), std::back_inserter(rows));
  summary.add("scores", rows).add("reference_km", length(real.all) / 1000);
  if (real.classed) summary.add("by_class", std::vector{rows[1], rows[2]});
  if (!generated.given.empty()) summary.add("given_km", length(generated.given) / 1000);
  add_confidence(summary, generated.roads, real.beyond(generated.given, tolerances.front()).all,
                 tolerances.front());
}

/// Routes need the given roads too, so their own similarity stands beside the whole's.
void add_routing(Summary& summary, const Generated& generated, const Network& ours,
                 const Network& theirs, double tolerance_m) {
  summary.add("apls", apls(ours, theirs, tolerance_m));
  if (!generated.given.empty()) {
    std::vector<Road> given;
    std::ranges::copy_if(generated.roads, std::back_inserter(given), &Road::existing);
    summary.add("given_apls", apls(routable_roads(given, 0), theirs, tolerance_m));
  }
  if (generated.towns.size() < 2) return;
  std::array<double, 2> detours{};
  parallel_for(2, [&](std::size_t i) {
    detours.at(i) = mean_detour(i == 0 ? ours : theirs, generated.towns, tolerance_m);
  });
  summary.add("detour", detours[0]).add("reference_detour", detours[1]);
}

/// All are held against the same real roads: those that none of them was given.
std::vector<Summary> comparison(const Scoring& scoring, const std::vector<Generated>& networks,
                                const Sought& whole, const Network& theirs) {
  const double tolerance_m = scoring.tolerances.front();
  Lines given;
  for (const Generated& network : networks)
    std::ranges::copy(network.given, std::back_inserter(given));
  const Sought real = whole.beyond(given, tolerance_m);
  const SegmentIndex near_given(given, tolerance_m);
  const auto predicted = [&](const Lines& lines) {
    return given.empty() ? lines : overlap(lines, near_given, tolerance_m).unmatched;
  };
  std::vector<Summary> rows;
  for (const Generated& network : networks) {
    const Lines lines = predicted(network.all);
    const Score score = score_lines(lines, real.all, tolerance_m);
    Summary row;
    row.add("network", scoring.name_of(rows.size()))
        .add("km", length(lines) / 1000)
        .add("precision", score.precision)
        .add("recall", score.recall)
        .add("f1", score.f1());
    if (real.classed)
      row.add("major_f1", score_lines(predicted(network.major), real.major, tolerance_m).f1());
    if (scoring.routing)
      row.add("apls", apls(routable_roads(network.roads, 0), theirs, tolerance_m));
    rows.push_back(row);
  }
  return rows;
}

Layer compared_layer(const Scoring& scoring, const std::vector<Generated>& networks) {
  Layer layer{"compared", Shape::kLine, {{"network"}}};
  for (std::size_t i = 0; i < networks.size(); ++i)
    for (const Line& line : networks[i].all)
      layer.features.push_back({.values = {scoring.name_of(i)}, .lines = {line}});
  return layer;
}
}  // namespace

Summary score_networks(const Scoring& scoring) {
  const double tolerance_m = scoring.tolerances.front();
  std::vector<Generated> networks{
      read_generated(scoring.predictions.front(), scoring.boundary, tolerance_m)};
  for (std::size_t i = 1; i < scoring.predictions.size(); ++i)
    networks.push_back(read_rival(scoring.predictions[i], networks.front()));
  const Generated& generated = networks.front();
  std::vector<Road> roads;
  for (const std::string& file : scoring.references)
    std::ranges::move(read_reference_roads(file, generated.crs, generated.area, scoring.filter),
                      std::back_inserter(roads));
  const std::vector<std::string> major_classes = chosen_major_classes(scoring, roads);
  const Sought real = sought_in(roads, major_classes, scoring.divided_width_m);
  if (!generated.given.empty())
    note(
        "{:.1f} km of the network were given, so only its new roads are scored, against the real "
        "roads that were not",
        length(generated.given) / 1000);
  Summary summary;
  Network ours;
  Network theirs;
  parallel_for(scoring.routing ? 2 : 1, [&](std::size_t task) {
    if (task == 1) {
      theirs = routable_roads(roads, std::min(tolerance_m / 5, 150.0));
      return;
    }
    if (scoring.routing) ours = routable_roads(generated.roads, 0);
    add_overlaps(summary, generated, real, scoring.tolerances);
  });
  if (real.classed) summary.add("major_classes", major_classes);
  if (scoring.routing) add_routing(summary, generated, ours, theirs, tolerance_m);
  if (networks.size() > 1) summary.add("compared", comparison(scoring, networks, real, theirs));
  if (scoring.output.empty()) return summary;
  const Lines reference = real.beyond(generated.given, tolerance_m).all;
  std::vector<Layer> layers{pieces("predicted", generated.all, reference, tolerance_m),
                            pieces("reference", reference, generated.all, tolerance_m)};
  if (networks.size() > 1) layers.push_back(compared_layer(scoring, networks));
  write_layers(scoring.output, generated.crs, layers, {{"WEND_SUMMARY", summary.json()}});
  return summary;
}

}  // namespace wend
