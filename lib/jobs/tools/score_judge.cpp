#include "tools/score_judge.hpp"

#include "core/report.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "recognise/road_classes.hpp"
#include "score/classes.hpp"
#include "score/routing.hpp"
#include "tools/scoring.hpp"

namespace wend {

namespace {
constexpr std::array kRowClasses{"all", "major", "minor"};
constexpr const char* kLaneClasses = "unclassified residential living_street service lane s1400";
using ByClass = Judge::ByClass;

/// Without what lies near the given roads, which nobody had to find.
RoadParts beyond(const RoadParts& parts, const Lines& given, double tolerance_m) {
  if (given.empty()) return parts;
  const SegmentIndex index(given, tolerance_m);
  RoadParts rest;
  for (std::size_t i = 0; i < parts.lines.size(); ++i)
    for (MatchedStretch& stretch : stretches_of(parts.lines[i], index, {tolerance_m}))
      if (!stretch.matched) rest.add(std::move(stretch.line), parts.roads[i]);
  return rest;
}

Lines together(const std::vector<Lines>& sets) {
  Lines all;
  for (const Lines& lines : sets) all.insert(all.end(), lines.begin(), lines.end());
  return all;
}

ByClass new_roads_of(const Generated& generated) {
  ByClass parts;
  for (int i = 0; i < std::ssize(generated.roads); ++i)
    if (const Road& road = generated.roads[i]; !road.existing)
      for (const int row : {0, road.major ? 1 : 2}) parts.at(row).add(road.line, i);
  return parts;
}

std::vector<std::string> chosen_major_classes(const ScoreRequest& request,
                                              const std::vector<Road>& real) {
  if (request.major_classes.empty()) return major_classes_of(real);
  std::vector<std::string> classes;
  for (const std::string& name : split(lower(request.major_classes), ','))
    if (!trim(name).empty()) classes.push_back(trim(name));
  if (std::ranges::none_of(real, [&](const Road& road) { return is_in_classes(road, classes); }))
    throw Error("none of the real roads that are scored has a class of `major_classes` {}",
                request.major_classes);
  return classes;
}

/// The real roads that a network has to find.
ByClass sought_in(const std::vector<Road>& real, const std::vector<std::string>& major_classes,
                  const ScoreRequest& request) {
  ByClass sought;
  for (int i = 0; i < std::ssize(real); ++i)
    for (const int row : {0, is_in_classes(real[i], major_classes) ? 1 : 2})
      sought.at(row).add(real[i].line, i);
  if (!request.divided_once) return sought;
  for (RoadParts& parts : sought) {
    RoadParts once;
    for (auto& [number, line] : undivided(parts.lines, request.divided_width_m))
      once.add(std::move(line), parts.roads[number]);
    parts = std::move(once);
  }
  return sought;
}

/// A real road beside a given one is not sought, but a new road on it does not lie on nothing.
Lines unscored_roads(const Reference& reference, bool any_given) {
  Lines lines = reference.lesser;
  if (any_given) std::ranges::move(lines_of(reference.scored), std::back_inserter(lines));
  return lines;
}

Summary summary_of(const Score& score) {
  return Summary()
      .add("precision", score.precision)
      .add("recall", score.recall)
      .add("f1", score.f1());
}
}  // namespace

Judge::Judge(const ScoreRequest& request, const Area& area, const Reference& reference,
             bool any_given)
    : request_(request),
      area_(area),
      reference_(reference),
      major_classes_(chosen_major_classes(request, reference.scored)),
      sought_(sought_in(reference.scored, major_classes_, request)),
      unscored_(unscored_roads(reference, any_given), 0),
      shifts_(area, request.seed) {}

Agreement Judge::agreement(const Generated& generated, double tolerance_m) const {
  return agreement(new_roads_of(generated)[0], 0, generated.given, tolerance_m);
}

Agreement Judge::agreement(const RoadParts& generated, std::size_t row, const Lines& given,
                           double tolerance_m) const {
  return agreement_of(generated, beyond(sought_.at(is_classed() ? row : 0), given, tolerance_m),
                      matching(tolerance_m), row == 0 ? &unscored_ : nullptr);
}

Summary Judge::doubts(const Agreement& agreement, double tolerance_m) const {
  const Interval interval = bootstrap(tolerance_m).f1(agreement);
  return Summary()
      .add("chance_f1", shifts_.chance_f1(agreement, matching(tolerance_m)))
      .add("f1_low", interval.low)
      .add("f1_high", interval.high);
}

std::vector<Summary> Judge::rows(const Generated& generated, const Agreement& whole,
                                 double tolerance_m) const {
  const ByClass parts = new_roads_of(generated);
  std::array<double, kRowClasses.size()> on_lesser_m{};
  for (const Piece& piece : whole.generated)
    for (const int row : {0, generated.roads[piece.road].major ? 1 : 2})
      on_lesser_m.at(row) += piece.finding == Finding::kLesser ? piece.length_m : 0;
  std::vector<Summary> rows;
  for (std::size_t row = 0; row < kRowClasses.size(); ++row) {
    const Agreement of_class =
        row == 0 ? Agreement() : agreement(parts.at(row), row, generated.given, tolerance_m);
    const Agreement& own = row == 0 ? whole : of_class;
    const ScoredLengths lengths = lengths_of(own);
    if (lengths.real_m == 0 && (row == 0 || is_classed()))
      note("the classes{} leave no real roads to score in the row '{}', so its zeros say nothing",
           generated.given.empty() ? "" : " and the given roads", kRowClasses.at(row));
    rows.push_back(row_of(kRowClasses.at(row), is_classed() ? kRowClasses.at(row) : "all", own,
                          on_lesser_m.at(row), tolerance_m));
  }
  std::ranges::copy(rows_by_kind(generated, tolerance_m), std::back_inserter(rows));
  return rows;
}

Summary Judge::row_of(const std::string& kind, const std::string& against,
                      const Agreement& agreement, double on_lesser_m, double tolerance_m) const {
  const ScoredLengths lengths = lengths_of(agreement);
  return Summary()
      .add("tolerance", tolerance_m)
      .add("class", kind)
      .add("against", against)
      .add("km", lengths.generated_m / 1000)
      .add("real_km", lengths.real_m / 1000)
      .add(summary_of(lengths.score()))
      .add("chance", fraction_of_area_near(*agreement.near_real, area_, tolerance_m))
      .add("on_lesser", lengths.generated_m > 0 ? on_lesser_m / lengths.generated_m : 0)
      .add(doubts(agreement, tolerance_m));
}

std::vector<Summary> Judge::rows_by_kind(const Generated& generated, double tolerance_m) const {
  Lines lanes;
  for (const Road& road : generated.roads)
    if (road.way == WayKind::kLane && !road.existing) lanes.push_back(road.line);
  if (lanes.empty() && generated.trails.empty()) return {};
  Lines real_lanes = clip(reference_.lesser, area_);
  Lines real_trails = clip(reference_.trails, area_);
  const Lines real_ways = together({lines_of(reference_.scored), real_lanes, real_trails});
  for (const Road& road : reference_.scored)
    if (!is_class_of_roads(road.kind, false))
      real_trails.push_back(road.line);
    else if (is_one_of(plain_class_of(road), kLaneClasses))
      real_lanes.push_back(road.line);
  std::vector<Summary> rows;
  const auto add_row = [&](const std::string& kind, const Lines& ours, const Lines& real) {
    if (ours.empty()) return;
    if (real.empty()) {
      note(
          "the reference has no {0}s, so the {1:.1f} km of {0} have no score of their own; "
          "`more_roads` can add some",
          kind, length(ours) / 1000);
      return;
    }
    rows.push_back(
        row_of(kind, kind,
               agreement_of(parts_of(ours), beyond(parts_of(real), generated.given, tolerance_m),
                            matching(tolerance_m)),
               0, tolerance_m));
  };
  add_row("lane", lanes, real_lanes);
  add_row("trail", generated.trails, real_trails);
  add_row("ways", together({generated.all, generated.trails}), real_ways);
  return rows;
}

std::vector<Summary> Judge::comparison(const std::vector<Generated>& networks,
                                       const Network& theirs, double tolerance_m) const {
  Lines given;
  for (const Generated& network : networks)
    std::ranges::copy(network.given, std::back_inserter(given));
  Agreement first;
  std::vector<Summary> rows;
  for (const Generated& network : networks) {
    const ByClass parts = new_roads_of(network);
    const auto agreement_in = [&](std::size_t row) {
      return agreement(beyond(parts.at(row), given, tolerance_m), row, given, tolerance_m);
    };
    const Agreement own = agreement_in(0);
    if (rows.empty()) first = own;
    const ScoredLengths lengths = lengths_of(own);
    Summary row;
    row.add("network", short_name(predictions_of(request_), rows.size()))
        .add("km", lengths.generated_m / 1000)
        .add(summary_of(lengths.score()));
    if (is_classed()) row.add("major_f1", lengths_of(agreement_in(1)).score().f1());
    if (!request_.no_routing)
      row.add("apls", apls(routable_roads(network.roads, 0), theirs, tolerance_m));
    const Interval gain = bootstrap(tolerance_m).f1_difference(own, first);
    constexpr double kRounding = 1e-9;
    rows.push_back(row.add("on_lesser",
                           lengths.generated_m > 0 ? lengths.on_lesser_m / lengths.generated_m : 0)
                       .add(doubts(own, tolerance_m))
                       .add("difference", lengths.score().f1() - lengths_of(first).score().f1())
                       .add("difference_low", gain.low)
                       .add("difference_high", gain.high)
                       .add("verdict", rows.empty()             ? ""
                                       : gain.low > kRounding   ? "better"
                                       : gain.high < -kRounding ? "worse"
                                                                : "within noise"));
  }
  return rows;
}

}  // namespace wend
