#include "score/breakdown.hpp"

#include <map>
#include <numbers>
#include <set>

#include "core/error.hpp"
#include "core/job.hpp"
#include "core/parallel.hpp"
#include "geometry/prepared.hpp"

namespace wend {

namespace {
using Square = std::pair<std::int64_t, std::int64_t>;

Square square_at(Point p, double side_m) {
  return {static_cast<std::int64_t>(std::floor(p.y / side_m)),
          static_cast<std::int64_t>(std::floor(p.x / side_m))};
}

/// Finds the zones that hold a point, among many.
class ZoneFinder {
 public:
  ZoneFinder(std::span<const Zone> zones, const Box& wanted)
      : side_m_(std::max({wanted.width(), wanted.height(), 1.0}) /
                std::min(300.0, 1 + 2 * std::sqrt(zones.size()))) {
    for (int zone = 0; zone < std::ssize(zones); ++zone)
      for (const Polygon& polygon : zones[zone].area) {
        const Box box = bounds(polygon.front()).overlap(wanted.grown(1));
        if (box.empty()) continue;
        const auto [south, west] = square_at(box.low, side_m_);
        const auto [north, east] = square_at(box.high, side_m_);
        for (std::int64_t y = south; y <= north; ++y)
          for (std::int64_t x = west; x <= east; ++x) near_[{y, x}].push_back(parts_.size());
        parts_.emplace_back(zone, PreparedPolygon(polygon));
      }
  }

  /// A point on a border is moved off it a little, always the same way unless no zone lies there.
  std::vector<int> zones_at(Point p) const {
    constexpr Point kNudge{1e-4, 0.618e-4};
    std::vector<int> found;
    for (const Point moved : {p + kNudge, p - kNudge}) {
      const auto near = near_.find(square_at(moved, side_m_));
      if (!found.empty() || near == near_.end()) continue;
      for (const std::size_t part : near->second)
        if (parts_[part].second.covers(moved)) found.push_back(parts_[part].first);
    }
    return found;
  }

 private:
  double side_m_;
  std::vector<std::pair<int, PreparedPolygon>> parts_;
  std::map<Square, std::vector<std::size_t>> near_;
};

/// Calls `visit(point, metres)` for each part of a line between two borders, with a point within
/// it.
template <class Visit>
void for_each_part(const Line& line, const SegmentIndex& borders, Visit visit) {
  double metres = 0;
  std::pair<double, Point> longest{};
  const auto end_part = [&] {
    if (metres > 0) visit(longest.second, metres);
    metres = longest.first = 0;
  };
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point a = line[i - 1];
    const Point b = line[i];
    Box box{a, a};
    box.add(b);
    std::set<double> cuts;
    borders.near(box.grown(1e-3), [&](const SegmentIndex::Segment& border) {
      if (const auto t = meeting(a, b, border.from, border.to)) cuts.insert(*t);
      // Rounding may hide a meeting at a vertex, where a border may also begin to follow the line.
      for (const Point corner : {border.from, border.to})
        if (const double t = project(corner, a, b); distance(between(a, b, t), corner) < 1e-3)
          cuts.insert(t);
      if (distance(a, between(border.from, border.to, project(a, border.from, border.to))) < 1e-3)
        cuts.insert(0);
    });
    double done = 0;
    const auto go_to = [&](double t) {
      const double own_m = (t - done) * distance(a, b);
      metres += own_m;
      if (own_m > longest.first) longest = {own_m, between(a, b, (done + t) / 2)};
      done = t;
    };
    for (const double t : cuts) {
      go_to(t);
      end_part();
    }
    go_to(1);
  }
  end_part();
}

Box box_around(const Agreement& agreement) {
  Box box;
  for (const std::vector<Piece>* pieces : {&agreement.generated, &agreement.real})
    for (const Piece& piece : *pieces) box.add(piece.line);
  return box;
}

/// Whether a point is within the convex hull of the squares' centres: no half of its view is empty.
bool lies_among(Point p, const std::set<Square>& squares, double side_m) {
  std::vector<double> bearings;
  for (const auto& [row, column] : squares)
    bearings.push_back(std::atan2((static_cast<double>(row) + 0.5) * side_m - p.y,
                                  (static_cast<double>(column) + 0.5) * side_m - p.x));
  if (bearings.empty()) return false;
  std::ranges::sort(bearings);
  bearings.push_back(bearings.front() + 2 * std::numbers::pi);
  const auto is_wide_gap = [](double from, double to) { return to - from >= std::numbers::pi; };
  return std::ranges::adjacent_find(bearings, is_wide_gap) == bearings.end();
}

double fraction_matching(const std::vector<PieceSample>& samples, const SegmentIndex& others,
                         const Matching& matching) {
  const auto count = std::ranges::count_if(samples, [&](const PieceSample& sample) {
    return matches(sample.at, sample.way, others, matching);
  });
  return samples.empty() ? 0 : static_cast<double>(count) / static_cast<double>(samples.size());
}
}  // namespace

ZoneScores score_by_zone(const Agreement& agreement, std::span<const Zone> zones) {
  Lines rings;
  for (const Zone& zone : zones)
    for (const Polygon& polygon : zone.area)
      rings.insert(rings.end(), polygon.begin(), polygon.end());
  const SegmentIndex borders(rings, 0);
  const ZoneFinder finder(zones, box_around(agreement));
  ZoneScores scores{std::vector<ScoredLengths>(zones.size()), {}};
  for (const bool is_real : {false, true})
    for (const Piece& piece : is_real ? agreement.real : agreement.generated) {
      heed_cancellation();
      for_each_part(piece.line, borders, [&](Point within, double metres) {
        const std::vector<int> found = finder.zones_at(within);
        for (const int zone : found) scores.zones[zone].add(is_real, piece.finding, metres);
        if (found.empty()) scores.outside.add(is_real, piece.finding, metres);
        if (found.size() > 1) scores.doubled_m += metres * static_cast<double>(found.size() - 1);
      });
    }
  return scores;
}

std::vector<Zone> squares_under(const Agreement& agreement, const Area& area, double side_m) {
  constexpr double kMostSquares = 100'000;
  if (const double count = area_of(area) / side_m / side_m; count > kMostSquares)
    throw UsageError(
        "a `grid` of {:g} m gives the area {:.0f} squares, and the limit is {:.0f}; take {:.0f} m "
        "or more",
        side_m, count, kMostSquares, std::ceil(std::sqrt(area_of(area) / kMostSquares)));
  std::set<Square> met;
  for (const std::vector<Piece>* pieces : {&agreement.generated, &agreement.real})
    for (const Piece& piece : *pieces) {
      const Line line = subdivide(piece.line, side_m / 2);
      for (std::size_t i = 1; i < line.size(); ++i) {
        Box box{line[i], line[i]};
        box.add(line[i - 1]);
        const Polygon corners = box.grown(1e-3).outline();
        for (const Point corner : corners.front()) met.insert(square_at(corner, side_m));
      }
    }
  std::vector<Zone> squares;
  for (const auto& [row, column] : met) {
    const Point low = Point{static_cast<double>(column), static_cast<double>(row)} * side_m;
    const Point high =
        Point{static_cast<double>(column + 1), static_cast<double>(row + 1)} * side_m;
    squares.push_back(
        {fmt::format("E {:.10g} N {:.10g}", low.x, low.y), {Box{low, high}.outline()}});
  }
  return squares;
}

std::vector<BandScore> score_by_band(
    const Agreement& agreement, std::span<const double> limits, double step_m,
    const std::function<std::vector<double>(Line places)>& values_at) {
  std::vector<BandScore> bands;
  for (std::size_t i = 0; i < limits.size(); ++i)
    bands.push_back({limits[i], limits[std::min(i + 1, limits.size() - 1)]});
  double highest = 0;
  BandScore unknown{std::nan(""), std::nan("")};
  for (const bool is_real : {false, true}) {
    const std::vector<Piece>& pieces = is_real ? agreement.real : agreement.generated;
    const std::vector<PieceSample> samples = samples_of(pieces, step_m);
    Line places;
    for (const PieceSample& sample : samples) places.push_back(sample.at);
    const std::vector<double> values = values_at(std::move(places));
    for (std::size_t i = 0; i < samples.size(); ++i) {
      BandScore& band =
          values[i] >= 0 ? bands[std::ranges::upper_bound(limits, values[i]) - limits.begin() - 1]
                         : unknown;
      band.lengths.add(is_real, pieces[samples[i].piece].finding, samples[i].length_m);
      highest = std::fmax(highest, values[i]);
    }
  }
  bands.back().to = std::floor(highest) + 1;
  bands.push_back(unknown);
  std::erase_if(bands, [](const BandScore& band) { return band.lengths.empty(); });
  return bands;
}

std::vector<Score> score_by_tolerance(const Agreement& agreement,
                                      std::span<const double> tolerances_m,
                                      std::optional<double> max_angle_deg) {
  constexpr int kPlaces = 4000;
  const std::vector<PieceSample> generated = even_samples_of(agreement.generated, kPlaces);
  const std::vector<PieceSample> real = even_samples_of(agreement.real, kPlaces);
  std::vector<Score> scores(tolerances_m.size());
  parallel_for(scores.size(), [&](std::size_t i) {
    const Matching matching{tolerances_m[i], max_angle_deg};
    scores[i] = {fraction_matching(generated, *agreement.near_real, matching),
                 fraction_matching(real, *agreement.near_generated, matching)};
  });
  return scores;
}

Unmapped unmapped_part(const Agreement& agreement, const Lines& mapped, const Area& area,
                       double tolerance_m) {
  constexpr int kPlaces = 1000;
  const double side_m = std::sqrt(area_of(area)) / 24;
  const std::vector<PieceSample> samples = even_samples_of(agreement.generated, kPlaces);
  if (samples.empty() || !(length(mapped) > 0) || !(side_m > 0)) return {};
  const Box box = bounds(area);
  std::set<Square> occupied;
  double mapped_m = 0;
  for (const Line& line : mapped) {
    if (bounds(line).overlap(box).empty()) continue;
    mapped_m += length(line);
    for (const Point p : resample(line, side_m / 2)) occupied.insert(square_at(p, side_m));
  }
  const double spacing_m = static_cast<double>(occupied.size()) * side_m * side_m / mapped_m;
  const double far_m = std::max({3 * spacing_m, 5 * tolerance_m, side_m});
  const SegmentIndex index(mapped, 0);
  const double each = 1 / static_cast<double>(samples.size());
  Unmapped unmapped{far_m};
  for (const PieceSample& sample : samples) {
    if (index.nearest(sample.at, far_m)) continue;
    unmapped.fraction += each;
    if (!lies_among(sample.at, occupied, side_m) || !index.nearest(sample.at, 3 * far_m))
      unmapped.beyond_fraction += each;
  }
  return unmapped;
}

}  // namespace wend
