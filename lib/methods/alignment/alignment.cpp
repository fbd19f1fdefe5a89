#include "alignment/alignment.hpp"

#include "core/preconditions.hpp"
#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"

namespace wend {

namespace {
/// A moving mean. Mirroring the line through its end points keeps them, and no mean of slopes is
/// steeper than the steepest.
void ease(std::vector<double>& heights, int radius) {
  const int last = static_cast<int>(heights.size()) - 1;
  radius = std::min(radius, last);
  const std::vector<double> before = heights;
  const auto at = [&](int i) {
    if (i < 0) return 2 * before[0] - before[-i];
    return i > last ? 2 * before[last] - before[2 * last - i] : before[i];
  };
  for (int i = 1; i < last; ++i) {
    double sum = 0;
    for (int k = -radius; k <= radius; ++k) sum += at(i + k);
    heights[i] = sum / (2 * radius + 1);
  }
}

}  // namespace

std::vector<double> fit_heights(const std::vector<double>& wanted, double max_rise, int easing) {
  require(!wanted.empty(), "there are no heights to fit");
  const std::size_t last = wanted.size() - 1;
  max_rise = std::max(max_rise, std::abs(wanted[last] - wanted[0]) / static_cast<double>(last));
  // Midway between the lowest allowed profile above the wanted one and the highest below it, the
  // largest cut or fill is as small as it can be.
  std::vector<double> over = wanted;
  std::vector<double> under = wanted;
  const auto limit = [&](std::size_t i, std::size_t beside) {
    over[i] = std::max(over[i], over[beside] - max_rise);
    under[i] = std::min(under[i], under[beside] + max_rise);
  };
  for (std::size_t i = 1; i <= last; ++i) limit(i, i - 1);
  for (std::size_t i = last; i > 0; --i) limit(i - 1, i);
  std::vector<double> heights;
  for (std::size_t i = 0; i <= last; ++i) {
    const double behind = max_rise * static_cast<double>(i);
    const double ahead = max_rise * static_cast<double>(last - i);
    const double floor = std::max(wanted[0] - behind, wanted[last] - ahead);
    heights.push_back(std::min(
        {std::max((over[i] + under[i]) / 2, floor), wanted[0] + behind, wanted[last] + ahead}));
  }
  ease(heights, easing);
  ease(heights, easing);
  return heights;
}

std::vector<double> fit_heights(const std::vector<Station>& stations, std::vector<double> wanted,
                                const RoadLimits& limits, double easing_m) {
  require(!wanted.empty() && wanted.size() == stations.size(),
          "each station needs one wanted height");
  constexpr double kAnyGrade = 1e6;
  wanted.front() += limits.lifts_m[0];
  wanted.back() += limits.lifts_m[1];
  const double spacing = stations.back().chainage / static_cast<double>(wanted.size() - 1);
  const auto fit = [&](const std::vector<double>& heights, double step) {
    return fit_heights(heights,
                       (1 - 1e-9) * (limits.any() ? limits.grade_percent : kAnyGrade) / 100 * step,
                       static_cast<int>(std::ceil(easing_m / spacing)));
  };
  double shortest = kInfinity;
  for (std::size_t i = 1; i < stations.size(); ++i)
    shortest = std::min(shortest, distance(stations[i - 1].at, stations[i].at));
  if (constexpr double kEven = 0.9; shortest > kEven * spacing) return fit(wanted, shortest);
  // A mean by stations would put a whole step's rise on a short one.
  Line profile;
  for (std::size_t i = 0; i < wanted.size(); ++i)
    profile.push_back({stations[i].chainage, wanted[i]});
  for (std::size_t i = 0; i < wanted.size(); ++i)
    wanted[i] = value_at(profile, spacing * static_cast<double>(i));
  wanted = fit(wanted, spacing);
  for (std::size_t i = 0; i < wanted.size(); ++i)
    profile[i] = {spacing * static_cast<double>(i), wanted[i]};
  for (std::size_t i = 0; i < wanted.size(); ++i)
    wanted[i] = value_at(profile, stations[i].chainage);
  return wanted;
}

double station_spacing_m(const Terrain& terrain, const RoadLimits& limits) {
  return std::max(2.0, std::min(terrain.frame.cell_size / 8,
                                limits.radius_m > 0 ? limits.radius_m / 2 : kInfinity));
}

Curve curve_through(const Terrain& terrain, const Line& corners, const RoadLimits& limits,
                    double spacing_m) {
  constexpr double kMargin = 1.001;
  return fit_clothoids(
      corners,
      {kMargin * limits.radius_m, terrain.frame.cell_size / 10, spacing_m, [&](Point a, Point b) {
         return terrain.frame.clear(a, b, [&](Cell c) { return terrain.open(c); });
       }});
}

std::optional<Point> meets_itself(const std::vector<Station>& stations, double gap_m) {
  Line line;
  for (const Station& station : stations) line.push_back(station.at);
  const SegmentIndex index({line}, 2 * gap_m);
  std::optional<Point> met;
  for (std::size_t i = 0; i + 1 < line.size() && !met; ++i)
    index.near(
        bounds(Line{line[i], line[i + 1]}).grown(gap_m), [&](const SegmentIndex::Segment& s) {
          if (s.vertex > i + 1 && stations[s.vertex].chainage > stations[i].chainage + 2 * gap_m &&
              (distance(line[i], foot_of(line[i], s.from, s.to)) < gap_m ||
               meeting(line[i], line[i + 1], s.from, s.to)) &&
              s.to != line.front())
            met = line[i];
        });
  return met;
}

std::optional<Alignment> plain_alignment(const Terrain& terrain, const Line& corners,
                                         const RoadLimits& limits) {
  constexpr double kEasingM = 14;
  Curve curve = curve_through(terrain, corners, limits, station_spacing_m(terrain, limits));
  if (!curve.too_tight.empty() || !curve.obstructed.empty()) return {};
  Alignment road{std::move(curve.stations)};
  for (const Station& station : road.stations) road.ground.push_back(terrain.height_at(station.at));
  road.heights = fit_heights(road.stations, road.ground, limits, kEasingM);
  road.structures.resize(road.stations.size() - 1);
  for (std::size_t i = 0; i < road.heights.size(); ++i)
    if (!(std::abs(road.heights[i] - road.ground[i]) <= limits.earthwork_m)) return {};
  if ((limits.any() && !(road.steepest_percent() <= limits.grade_percent)) ||
      meets_itself(road.stations, 1))
    return {};
  return road;
}

double Alignment::steepest_percent() const {
  double steepest = 0;
  for (std::size_t i = 0; i < structures.size(); ++i)
    steepest = std::max(steepest, std::abs(grade_percent(i)));
  return steepest;
}

Alignment::Extremes Alignment::extremes() const {
  Extremes found;
  for (std::size_t i = 0; i < structures.size(); ++i) {
    found.climb_m += std::max(0.0, heights[i + 1] - heights[i]);
    if (structures[i] != Structure::kSurface) continue;
    found.cut_m = std::max({found.cut_m, ground[i] - heights[i], ground[i + 1] - heights[i + 1]});
    found.fill_m = std::max({found.fill_m, heights[i] - ground[i], heights[i + 1] - ground[i + 1]});
  }
  return found;
}

std::vector<Road> Alignment::pieces() const {
  std::vector<Road> roads;
  for (std::size_t i = 0; i < structures.size(); ++i) {
    if (i == 0 || structures[i] != structures[i - 1])
      roads.push_back(
          {.line = {stations[i].at}, .structure = structures[i], .heights = {heights[i]}});
    roads.back().line.push_back(stations[i + 1].at);
    roads.back().heights.push_back(heights[i + 1]);
    roads.back().max_grade = std::max(roads.back().max_grade, std::abs(grade_percent(i)));
  }
  return roads;
}

}  // namespace wend
