#include "alignment/regrade.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "alignment/grade_line.hpp"
#include "alignment/standards.hpp"
#include "core/fitted.hpp"
#include "core/parallel.hpp"
#include "geometry/geos.hpp"
#include "geometry/segment_index.hpp"
#include "grid/grades.hpp"

namespace wend {

namespace {

constexpr double kGapM = 10;  // Between two roads, away from their junctions.

using Clear = std::function<bool(Point, Point)>;

/// Whether a segment of a road crosses any other road, or runs right beside it.
bool collides(const SegmentIndex& others, std::size_t road, const Line& own, Point a, Point b,
              double gap_m) {
  constexpr double kJunctionGaps = 5;
  const auto from_ends = [&](Point p) {
    return std::min(distance(p, own.front()), distance(p, own.back()));
  };
  const bool keeps_gap = gap_m > 0 && from_ends(b) > kJunctionGaps * gap_m;
  Box box{a, a};
  box.add(b);
  bool hit = false;
  others.near(box.grown(gap_m), [&](const SegmentIndex::Segment& other) {
    if (hit || other.line == road) return;
    const auto t = meeting(a, b, other.from, other.to);
    hit = (t && from_ends(between(a, b, *t)) > 1e-6) ||
          (keeps_gap &&
           distance(b, between(other.from, other.to, project(b, other.from, other.to))) < gap_m);
  });
  return hit;
}

/// Lets a road's new line run over open ground, and clear of the others. All must outlive it.
Clear clear_of(const Terrain& terrain, const SegmentIndex& others, std::size_t road,
               const Line& own) {
  return [&terrain, &others, road, &own](Point a, Point b) {
    return terrain.frame.clear(a, b, [&](Cell c) { return terrain.open(c); }) &&
           !collides(others, road, own, a, b, kGapM);
  };
}

/// Cuts out the loops where a line crosses itself.
Line without_loops(const Line& line) {
  const SegmentIndex index({line}, 0);
  Line simple{line.front()};
  for (std::size_t i = 0; i + 1 < line.size(); ++i) {
    const Point from = simple.back();
    Box box{from, from};
    box.add(line[i + 1]);
    std::pair<std::size_t, double> last{i, 1};
    index.near(box, [&](const SegmentIndex::Segment& later) {
      if (later.vertex <= std::max(i + 1, last.first) || (from == later.to && i == 0)) return;
      if (const auto t = meeting(from, line[i + 1], later.from, later.to))
        last = {later.vertex, *t};
    });
    simple.push_back(last.first == i ? line[i + 1] : between(from, line[i + 1], last.second));
    if (last.first > i) i = last.first - 1;
  }
  return simple;
}

/// Chaikin's rounding, which takes at most `reach_m` off each side of a corner.
Line round_corners(const Line& line, double reach_m) {
  Line round{line.front()};
  for (std::size_t i = 1; i + 1 < line.size(); ++i)
    for (const Point end : {line[i - 1], line[i + 1]})
      round.push_back(between(line[i], end, std::min(0.27, reach_m / distance(line[i], end))));
  round.push_back(line.back());
  return round;
}

/// The line with a replacement for each part in which `window_m` rise by more than `rise_m`. A part
/// reaches `margin_m` further each way, and stays as it is if `replace` has nothing for it.
Line replace_steep_parts(const Terrain& terrain, const Line& line, double window_m, double slope,
                         double margin_m,
                         const std::function<std::optional<Line>(const Line&)>& replace) {
  const Line dense = subdivide(line, std::min(window_m, terrain.frame.cell_size / 2));
  std::vector<double> along{0};
  std::vector<double> heights;
  for (const Point& p : dense) {
    if (!heights.empty()) along.push_back(along.back() + distance(p, *(&p - 1)));
    heights.push_back(terrain.height_at(p));
  }
  const auto vertex_at = [&](double chainage) {
    return std::min<std::size_t>(std::ranges::lower_bound(along, chainage) - along.begin(),
                                 dense.size() - 1);
  };
  std::vector<std::pair<std::size_t, std::size_t>> parts;
  for (std::size_t i = 0; i + 1 < dense.size(); ++i) {
    const std::size_t j = std::max(i + 1, vertex_at(along[i] + window_m / 1.1));
    if (!(std::abs(heights[j] - heights[i]) >
          slope * std::max(along[j] - along[i], j == i + 1 ? 0 : window_m / 1.5)))
      continue;
    const std::size_t first = vertex_at(along[i] - margin_m);
    if (parts.empty() || first > parts.back().second) parts.emplace_back(first, 0);
    parts.back().second = vertex_at(along[j] + margin_m);
  }
  Line result;
  auto done = dense.begin();
  for (const auto& [first, last] : parts) {
    const auto from = dense.begin() + static_cast<std::ptrdiff_t>(first);
    const auto to = dense.begin() + static_cast<std::ptrdiff_t>(last);
    const std::optional<Line> part = replace(Line(from, to + 1));
    if (!part) continue;
    result.insert(result.end(), done, from);
    result.insert(result.end(), part->begin(), part->end() - 1);
    done = to;
  }
  if (result.empty()) return line;
  result.insert(result.end(), done, dense.end());
  return without_loops(drop_straight_vertices(result, 1e-6));
}

/// Gives each new road the line that `redraw` finds for it, and returns those for which it finds
/// none. All are drawn at once, and one that then meets another's new line is drawn again.
std::vector<int> redraw_all(
    const Terrain& terrain, std::vector<Road>& roads,
    const std::function<std::optional<Line>(const Road&, const Clear&)>& redraw) {
  std::vector<int> waiting;
  std::vector<int> failed;
  for (int i = 0; i < std::ssize(roads); ++i)
    if (!roads[i].existing) waiting.push_back(i);
  while (!waiting.empty()) {
    const SegmentIndex index(lines_of(roads), terrain.frame.cell_size);
    Lines drawn(roads.size());
    std::vector<std::uint8_t> fails(roads.size());
    parallel_for(waiting.size(), [&](std::size_t task) {
      const int i = waiting[task];
      const Line& own = roads[i].line;
      std::optional<Line> line = redraw(roads[i], clear_of(terrain, index, i, own));
      fails[i] = line ? 0 : 1;
      if (line && *line != own) drawn[i] = std::move(*line);
    });
    const SegmentIndex fresh(drawn, terrain.frame.cell_size);
    std::vector<int> again;
    std::vector<bool> taken(roads.size());
    for (const int i : waiting) {
      if (fails[i] != 0) failed.push_back(i);
      if (drawn[i].empty()) continue;
      bool clashes = false;
      for (std::size_t k = 1; k < drawn[i].size() && !clashes; ++k)
        fresh.near(bounds(Line{drawn[i][k - 1], drawn[i][k]}),
                   [&](const SegmentIndex::Segment& other) {
                     if (!taken[other.line]) return;
                     const auto t = meeting(other.from, other.to, drawn[i][k - 1], drawn[i][k]);
                     const Point p = between(other.from, other.to, t.value_or(0));
                     clashes = clashes || (t && std::min(distance(p, drawn[i].front()),
                                                         distance(p, drawn[i].back())) > 1e-6);
                   });
      taken[i] = !clashes;
      if (clashes)
        again.push_back(i);
      else
        roads[i].line = drawn[i];
    }
    waiting = std::move(again);
  }
  return failed;
}

constexpr double kLeastStepM = 24;

/// Short enough for a flight of hairpins, and no shorter than the cells can tell of.
double step_for(const Terrain& terrain) {
  return std::clamp(terrain.frame.cell_size / 2.5, kLeastStepM, 120.0);
}

constexpr double kCorridorSteps = 14;

/// Each attempt is gentler, finer and freer than the last, and the very last gives up long legs.
GradeLineParameters parameters_for(const Terrain& terrain, const RoadLimits& limits, int attempt,
                                   const Clear& clear) {
  constexpr double kTransitions = 1.13;  // A curve with clothoids takes this much more room.
  constexpr double kLongLegsM = 1500;    // The room that they need to each side.
  const bool long_legs = limits.effort == 0 && attempt + 1 < kAttempts;
  attempt = std::min(attempt, 2);
  // The ground's own grade is judged over a cell, so no bump may hide within a step.
  const double finest = limits.engineered() ? kInfinity : std::max(8.0, terrain.frame.cell_size);
  const double step = std::max(std::min(step_for(terrain), finest), limits.radius_m / 3);
  // A road without earthworks needs more of its grade for the ground's bumps.
  const double grade_fraction = std::lerp(limits.engineered() ? 0.97 : 0.93, 0.85, attempt / 2.0);
  const double slope = limits.grade_percent / 100 * grade_fraction;
  // Grades are judged over a cell, so what is spared on the slope may be spent on bumps.
  const double bump_m =
      0.6 * (limits.grade_percent / 100 - slope) * std::min(terrain.frame.cell_size, kStretchM);
  // A search in short steps cannot look as far.
  const double sight = long_legs ? std::pow(std::min(1.0, step / kLeastStepM), 2) : 0;
  return {slope,
          kTransitions * limits.radius_m,
          std::max(bump_m, limits.earthwork_m * (1.3 - 0.15 * attempt)),
          step * (1 - 0.15 * attempt),
          std::max(kCorridorSteps * step, sight * kLongLegsM) * (1 + attempt),
          clear,
          limits.effort,
          sight * kHairpinWorthM};
}

}  // namespace

bool keeps_limits(const Terrain& terrain, const Line& line, const RoadLimits& limits) {
  return limits.engineered() ? plain_alignment(terrain, line, limits).has_value()
                             : steepest_anywhere(terrain, line) <= limits.grade_percent;
}

std::optional<Line> road_between(const Terrain& terrain, const Line& guide,
                                 std::span<const Terminal> starts, std::span<const Terminal> goals,
                                 const SegmentIndex& others, RoadLimits limits, int attempt) {
  std::map<Point, double> lifts;
  for (const auto ends : {starts, goals})
    for (const Terminal& end : ends) lifts[end.at] = end.lift_m;
  Line touching(2);
  const Clear clear_between = clear_of(terrain, others, SIZE_MAX, touching);
  const Clear clear = [&](Point a, Point b) {
    // Only a road's first and last step may touch another, and only at the road's end.
    const Point none{kInfinity, kInfinity};
    touching = {lifts.contains(a) ? a : none, lifts.contains(b) ? b : none};
    return clear_between(a, b);
  };
  const auto found =
      grade_line(terrain, guide, parameters_for(terrain, limits, attempt, clear), starts, goals);
  if (!found) return {};
  Line simple = without_loops(*found);
  limits.lifts_m = {lifts.at(simple.front()), lifts.at(simple.back())};
  return keeps_limits(terrain, simple, limits) ? std::optional(std::move(simple)) : std::nullopt;
}

void round_bends(const Terrain& terrain, std::vector<Road>& roads, const RoadLimits& limits) {
  constexpr double kReachM = 25;
  const auto keeps = [&](const Line& line) {
    return !limits.any() || keeps_limits(terrain, line, limits);
  };
  redraw_all(terrain, roads, [&](const Road& road, const Clear& clear) {
    const auto blocked = [&](Point a, Point b) {
      return !clear(a, b) || !terrain.dry(terrain.frame.cell_at(b));
    };
    Line line{road.line.front()};
    for (std::size_t i = 1; i + 1 < road.line.size(); ++i) {
      const Line corner{road.line[i - 1], road.line[i], road.line[i + 1]};
      const Line bend = round_corners(round_corners(corner, kReachM), kReachM / 2);
      if (keeps(bend) &&
          std::adjacent_find(bend.begin() + 1, bend.end() - 1, blocked) == bend.end() - 1)
        line.insert(line.end(), bend.begin() + 1, bend.end() - 1);
      else
        line.push_back(corner[1]);
    }
    line.push_back(road.line.back());
    return std::optional(keeps(line) ? line : road.line);
  });
}

double leeway_m(const Terrain& terrain, const RoadLimits& limits, int attempt) {
  return parameters_for(terrain, limits, attempt, {}).corridor_m;
}

void ease_grades(const Terrain& terrain, std::vector<Road>& roads, double ruling_percent) {
  constexpr double kHairpinM = 10;
  static const double kEarthworkM = fitted(
      "regrade.earthwork-m", 9);  // Also the roughness of a DEM, which is no reason to swerve.
  static const double kClearly =
      fitted("regrade.clearly", 1.25);  // Times the ruling grade. A little more is left as it is.
  static const double kWorthM = fitted("regrade.worth-m", 400);  // Of road, to save a hairpin.
  const double slope = ruling_percent / 100;
  const double step = step_for(terrain);
  redraw_all(terrain, roads, [&](const Road& road, const Clear& clear) {
    return replace_steep_parts(
        terrain, road.line, kStretchM, kClearly * slope, 5 * step, [&](const Line& part) {
          std::optional<Line> found = grade_line(terrain, part,
                                                 {slope, kHairpinM, kEarthworkM, step,
                                                  1.5 * kCorridorSteps * step, clear, 0, kWorthM});
          if (!found) return found;
          const Line round = round_corners(*found, kHairpinM);
          const auto blocked = [&](Point a, Point b) { return !clear(a, b); };
          return std::ranges::adjacent_find(round, blocked) == round.end() ? round : found;
        });
  });
}

std::vector<int> enforce_limits(const Terrain& terrain, std::vector<Road>& roads,
                                const RoadLimits& limits) {
  return enforce_standards(terrain, roads, {limits});
}

std::vector<int> enforce_standards(const Terrain& terrain, std::vector<Road>& roads,
                                   const Standards& standards) {
  return redraw_all(
      terrain, roads, [&](const Road& road, const Clear& clear) -> std::optional<Line> {
        const RoadLimits limits = standards.of(road);
        const Line& line = road.line;
        if (keeps_limits(terrain, line, limits)) return line;
        for (int attempt = 0; attempt < (limits.effort == 0 ? kAttempts : 3); ++attempt) {
          const GradeLineParameters parameters = parameters_for(terrain, limits, attempt, clear);
          const double step = parameters.step_m;
          const auto peg = [&](const Line& part) {
            return grade_line(terrain, part, parameters,
                              std::array{Terminal{part.front(), limits.lifts_m[0]}},
                              std::array{Terminal{part.back(), limits.lifts_m[1]}});
          };
          const double margin_m = 6 * step + parameters.hairpin_m;
          const std::optional<Line> found =
              limits.engineered() || attempt > 0
                  ? peg(line)
                  : replace_steep_parts(terrain, line, step / 2, parameters.slope, margin_m, peg);
          if (!found) continue;
          if (Line simple = without_loops(*found);
              length(simple) <= standards.longest_m(road) && keeps_limits(terrain, simple, limits))
            return simple;
        }
        return {};
      });
}

}  // namespace wend
