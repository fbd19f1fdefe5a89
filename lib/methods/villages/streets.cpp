#include "villages/streets.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>

#include "geometry/segment_index.hpp"

namespace wend {

namespace {

constexpr double kStepM = 8;
constexpr double kPlotM = 32;  // The depth of the ground that a street serves on each side.

struct StreetStart {
  Point at;
  double bearing = 0;
  double liking = 1;  ///< A road would rather go on than branch.
};

class Streets {
 public:
  Streets(const Terrain& terrain, const CloseUp& village, double max_grade_percent)
      : terrain_(terrain),
        ground_(village.terrain),
        cells_(village.site.cells.begin(), village.site.cells.end()),
        plots_(ground_.frame.line(village.site.cells)),
        centre_(ground_.frame.centre(village.site.seed)),
        max_slope_(max_grade_percent > 0 ? max_grade_percent / 100 : kInfinity) {}

  /// The street that gives the most new frontage, if any is worth building.
  Line best(const Network& network, double wanted_m, Random& random) const {
    constexpr double kLeastServedM2 = 3500;
    Lines near;
    for (const Road& road : network.roads)
      if (!bounds(road.line).overlap(bounds(plots_).grown(2 * kPlotM)).empty())
        near.push_back(road.line);
    double built_m = 0;
    for (const Line& road : near)
      for (const Point p : resample(road, kStepM)) built_m += on_site(p) ? kStepM : 0;
    if (built_m >= wanted_m) return {};
    const SegmentIndex roads(near, kPlotM);
    Line unserved;
    std::ranges::copy_if(plots_, std::back_inserter(unserved),
                         [&](Point p) { return !roads.nearest(p, kPlotM); });
    Line found;
    double most = kLeastServedM2;
    for (const StreetStart& start : starts(near, random)) {
      Line street = walk(start, roads, random.uniform(-0.02, 0.02));
      if (street.size() < 2) continue;
      const SegmentIndex own({street}, kPlotM);
      const auto served = std::ranges::count_if(
          unserved, [&](Point p) { return own.nearest(p, kPlotM).has_value(); });
      // Steep streets are a last resort.
      double climb = 0;
      for (std::size_t i = 1; i < street.size(); ++i)
        climb += std::abs(ground_.height_at(street[i]) - ground_.height_at(street[i - 1]));
      const double worth = static_cast<double>(served) * std::pow(ground_.frame.cell_size, 2) *
                           start.liking * random.uniform(0.7, 1.3) /
                           (1 + 10 * climb / length(street));
      if (worth > most) std::tie(most, found) = std::pair(worth, std::move(street));
    }
    return found;
  }

 private:
  bool on_site(Point p) const { return cells_.contains(ground_.frame.cell_at(p)); }

  /// To both sides of the roads in the village, and onwards from its dead ends.
  std::vector<StreetStart> starts(const Lines& roads, Random& random) const {
    constexpr double kSquare = std::numbers::pi / 2;
    std::vector<StreetStart> all;
    const auto bearing = [](Point a, Point b) { return std::atan2(b.y - a.y, b.x - a.x); };
    std::map<Point, int> ends;
    for (const Line& road : roads)
      for (const Point end : {road.front(), road.back()}) ++ends[end];
    const auto has_room = [&](Point p) {
      return on_site(p) && std::ranges::none_of(ends, [&](const auto& end) {
               return distance(end.first, p) < kPlotM;
             });
    };
    for (const Line& road : roads) {
      const Line even = resample(road, 2.5 * kStepM);
      for (std::size_t i = 1; i + 1 < even.size(); ++i)
        for (const double side : {-kSquare, kSquare})
          if (has_room(even[i]))
            all.push_back(
                {even[i], bearing(even[i - 1], even[i + 1]) + side * random.uniform(0.8, 1.2)});
      for (const auto& [end, before] :
           {std::pair(even.front(), even[1]), {even.back(), even.end()[-2]}})
        for (const double turn : {0.0, -kSquare / 2, kSquare / 2, -kSquare, kSquare})
          if (on_site(end) && ends[end] == 1)
            all.push_back({end, bearing(before, end) + turn, turn == 0 ? 3.0 : 1.5});
    }
    // A village that no road reaches starts from its middle.
    if (all.empty())
      for (int k = 0; k < 8; ++k) all.push_back({centre_, kSquare * k / 2});
    return all;
  }

  /// As level and straight as it can, to the edge of the site or until it nears another road.
  Line walk(StreetStart start, const SegmentIndex& roads, double bend) const {
    constexpr double kEasySlope = 0.04;
    constexpr double kMostTurn = 2;  // Radians in all, so that it never coils.
    Line street{start.at};
    for (double bearing = start.bearing;;) {
      const Point here = street.back();
      // It leaves at a good angle, and then keeps a row of plots from the other roads.
      const double gap_m =
          std::min(1.5 * kPlotM, kStepM * (0.45 * static_cast<double>(street.size()) +
                                           0.45 * std::min<double>(4, street.size())));
      double least = kInfinity;
      double best = 0;
      for (const double turn : {0.0, 0.05, -0.05, 0.12, -0.12, 0.22, -0.22, 0.35, -0.35}) {
        const Point next = here + heading(bearing + bend + turn) * kStepM;
        const auto slope = [&](const Terrain& t) {
          return std::abs(t.height_at(next) - t.height_at(here)) / kStepM;
        };
        const double miss = std::pow(slope(ground_) / kEasySlope, 2) + 30 * turn * turn;
        if (miss < least && slope(terrain_) <= max_slope_ && !roads.nearest(next, gap_m) &&
            std::abs(bearing + turn - start.bearing) < kMostTurn)
          std::tie(least, best) = std::pair(miss, turn);
      }
      bearing += bend + best;
      const Point next = here + heading(bearing) * kStepM;
      if (least == kInfinity || !on_site(next)) return street;
      street.push_back(next);
    }
  }

  const Terrain& terrain_;
  const Terrain& ground_;  ///< Smooth, so that streets do not bend at the creases between cells.
  std::set<Cell> cells_;
  Line plots_;
  Point centre_;
  double max_slope_;
};

}  // namespace

void add_streets(Network& network, const Terrain& terrain, const CloseUp& village, int buildings,
                 double max_grade_percent, Random random) {
  constexpr double kStreetM = 18;  // For each building, with houses on both sides.
  constexpr int kMostStreets = 40;
  const Streets streets(terrain, village, max_grade_percent);
  for (int count = 0; count < kMostStreets; ++count) {
    Line line = streets.best(network, kStreetM * buildings, random);
    if (line.empty()) return;
    if (const int node = cut_at(network, {line.front()}, kStepM, false)[0]; node >= 0)
      line.front() = network.nodes[node];
    network.roads.push_back(
        {.line = line, .cost = length(line), .max_grade = terrain.steepest_grade(line)});
    network = assemble(std::move(network.roads));
  }
}

}  // namespace wend
