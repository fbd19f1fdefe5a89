#include "plan/candidates.hpp"

#include "alignment/alignment.hpp"
#include "alignment/regrade.hpp"
#include "alignment/standards.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"
#include "design/corridor.hpp"
#include "grid/filters.hpp"
#include "grid/grades.hpp"
#include "plan/dodge.hpp"
#include "plan/estimate.hpp"

namespace wend {
namespace {

/// In metres of level road.
CostField cost_of_ground(const Costing& costing) {
  constexpr float kDoubling = 0.07F;  // As the standard's curve of grades has it.
  const Terrain& terrain = costing.terrain();
  const double cell_size = terrain.frame.cell_size;
  const double bridge = std::clamp(costing.standard().prices.in_road_m(Item::kBridge), 2.0, 100.0);
  const Grid<float> built = building_rates(costing, terrain.frame);
  return {RoadCost{kDoubling, static_cast<float>(0.85 * costing.max_slope())},
          cell_size,
          terrain.elevation,
          {},
          tabulate(terrain.frame, [&](Cell c) {
            return static_cast<float>(
                1 + built[c] / 2 + (terrain.open(c) ? norm(terrain.gradient(c)) : 0) / 2 +
                (wide_depth(terrain, c) > 0
                     ? bridge
                     : costing.crossing_cost({terrain.river.get(c, 0), Rivers::kUsualWidthM}) /
                           std::max(cell_size, 20.0)));
          })};
}

class LinkRouter {
 public:
  explicit LinkRouter(const Costing& costing)
      : costing_(costing),
        terrain_(costing.terrain()),
        surface_(cost_of_ground(costing), Neighbourhood::mask(2)) {}

  /// Empty if there is no way. `effort` is that of `RoadLimits`.
  Line draw(Point from, Point to, int effort) {
    constexpr double kNearlyBare = 1.25;  // Times the price of the length alone.
    Line straight{from, to};
    const bool fits = is_gentle(straight) && (is_open(from, to) || spans_a_strait(from, to));
    if (fits && price_of(straight) <= kNearlyBare * length(straight) &&
        dodge_buildings(costing_, straight).size() == 2)
      return straight;
    Line line = least_cost_line(from, to);
    if (!line.empty() && !is_gentle(line)) line = regraded(line, effort);
    if (!line.empty()) line = rounded(clear_of_buildings(pulled_tight(line)));
    if (fits) straight = rounded(clear_of_buildings(straight));
    return fits && (line.empty() || price_of(straight) <= price_of(line)) ? straight : line;
  }

 private:
  double price_of(const Line& line) const { return costing_.cost_on_the_ground(line); }
  bool is_gentle(const Line& line) const {
    return steepest_anywhere(terrain_, line) <= 100 * costing_.max_slope();
  }
  bool is_open(Point a, Point b) const {
    return terrain_.frame.clear(a, b, [&](Cell c) { return terrain_.open(c); });
  }

  /// Whether the nodata on the way is water: not too wide for a bridge, and between level shores.
  /// Inland, a thin strip is a wall.
  bool spans_a_strait(Point a, Point b) const {
    constexpr double kWidestM = 1500;
    constexpr float kLevelM = 10;
    constexpr float kLowM = 50;
    const Frame& frame = terrain_.frame;
    float shore = kNoData;
    int run = 0;
    int all = 0;
    bool fine = true;
    frame.trace(a, b, [&](Cell c) {
      if (!terrain_.open(c)) {
        ++run;
        ++all;
        return;
      }
      fine = fine && (run == 0 || (std::abs(terrain_.elevation[c] - shore) <= kLevelM &&
                                   (run >= 3 || shore < kLowM)));
      std::tie(shore, run) = std::pair(terrain_.elevation[c], 0);
    });
    return fine && run == 0 && all > 0 && all * frame.cell_size <= kWidestM;
  }

  Line least_cost_line(Point from, Point to) {
    constexpr double kCostliest = 8;  // Times the straight length; and beyond that a bridge or two:
    constexpr double kBridgesM = 4000;
    const Frame& frame = terrain_.frame;
    Search& search = searches_.local(surface_);
    const Cell end = frame.cell_at(to);
    const auto limit = static_cast<float>(kCostliest * distance(from, to) + kBridgesM);
    search.reset();
    search.add_source(frame.cell_at(from));
    search.run_to_all({&end, 1}, limit);
    Line line =
        search.reached(end) && search.cost(end) <= limit ? frame.line(search.path_to(end)) : Line();
    if (line.size() < 2) return line.empty() ? line : Line{from, to};
    std::tie(line.front(), line.back()) = std::pair(from, to);
    return line;
  }

  Line regraded(const Line& line, int effort) const {
    std::vector<Road> roads{{line}};
    return enforce_limits(terrain_, roads,
                          {.grade_percent = 100 * costing_.max_slope(), .effort = effort})
                   .empty()
               ? roads[0].line
               : Line();
  }

  /// Leaves out every corner that the grade and the price can do without.
  Line pulled_tight(const Line& line) const {
    constexpr std::size_t kMostSkipped = 16;
    constexpr double kRoomForCurves = 0.9;  // Of the grade.
    Line tight{line.front()};
    for (std::size_t i = 0; i + 1 < line.size();) {
      std::size_t next = std::min(line.size() - 1, i + kMostSkipped);
      for (; next > i + 1; next = i + (next - i) * 2 / 3)
        if (const Line cut{line[i], line[next]};
            is_open(cut[0], cut[1]) &&
            steepest_anywhere(terrain_, cut) <= kRoomForCurves * 100 * costing_.max_slope() &&
            price_of(cut) <= price_of(Line(&line[i], &line[next] + 1)))
          break;
      tight.push_back(line[i = next]);
    }
    return is_gentle(tight) ? tight : line;
  }

  Line clear_of_buildings(const Line& line) const {
    const Line moved = dodge_buildings(costing_, line);
    return moved != line && is_gentle(moved) ? pulled_tight(moved) : line;
  }

  /// With curves. If those make it too steep or much costlier, only the corners that have room are
  /// rounded.
  Line rounded(const Line& line) const {
    constexpr double kSpacingM = 10;
    Line curved;
    for (const Station& station :
         curve_through(terrain_, line, {.radius_m = costing_.min_radius_m()}, kSpacingM).stations)
      curved.push_back(station.at);
    curved = drop_straight_vertices(curved, 0.01);
    if (is_gentle(curved) && price_of(curved) <= 1.05 * price_of(line)) return curved;
    std::vector<Road> roads{{line}};
    round_bends(terrain_, roads, {100 * costing_.max_slope()});
    return is_gentle(roads[0].line) && price_of(roads[0].line) <= 1.05 * price_of(line)
               ? roads[0].line
               : line;
  }

  const Costing& costing_;
  const Terrain& terrain_;
  Surface surface_;
  PerThread<Search> searches_;
};

bool crosses(const SegmentIndex& others, const Line& line) {
  bool found = false;
  for (std::size_t i = 1; i < line.size(); ++i)
    others.near(bounds(Line{line[i - 1], line[i]}), [&](const SegmentIndex::Segment& s) {
      found = found || meeting(line[i - 1], line[i], s.from, s.to);
    });
  return found;
}

/// Whether a long link keeps so close to the roads that it is a second road beside one. That is the
/// job of an upgrade.
bool doubles_a_road(const SegmentIndex& roads, const Project& project) {
  constexpr double kBesideM = 200;
  const Line points = resample(project.lines.front(), kBesideM / 5);
  return length(project.lines) > 3 * kBesideM && project.quantities[Item::kBridge] == 0 &&
         std::ranges::all_of(points,
                             [&](Point p) { return roads.nearest(p, kBesideM).has_value(); });
}

}  // namespace

std::vector<Project> draw_candidates(std::span<const CandidateLink> links, const Costing& costing,
                                     const RoadGraph& roads, const PlanOptions& options) {
  Lines motorway_lines;
  for (const RoadGraph::Section& section : roads.sections)
    if (roads.rules[section.rules].motorway && !roads.rules[section.rules].spans())
      motorway_lines.push_back(section.line);
  const SegmentIndex motorways(motorway_lines, 0);
  const SegmentIndex driven(lines_of(driven_roads(roads)), 0);
  LinkRouter router(costing);
  plan_thread_memory(kGradeLineBytes);
  std::vector<Project> drawn(links.size());
  // A way up a mountain is slow to find, so only the links that promise most get all the time they
  // need.
  constexpr int kEffort = 60;
  constexpr std::size_t kPromising = 25;
  std::vector efforts(links.size(), kEffort);
  const std::vector<int> order = order_by(links.size(), [&](int i) { return -links[i].benefit; });
  for (std::size_t i = 0; i < std::min(kPromising, order.size()); ++i)
    efforts[i] = efforts[order[i]] = 0;
  Progress progress("routing candidates", links.size());
  parallel_for(links.size(), [&](std::size_t i) {
    if (const Line line = links[i].is_bridge ? Line{links[i].from, links[i].to}
                                             : router.draw(links[i].from, links[i].to, efforts[i]);
        !line.empty() && !crosses(motorways, line)) {
      drawn[i] = {{line}, options.new_road};
      drawn[i].leads_to_a_facility = links[i].from_place < 0 && links[i].to_place >= 0;
      estimate(drawn[i], costing);
      if (std::max(links[i].from_place, links[i].to_place) < 0 && doubles_a_road(driven, drawn[i]))
        drawn[i] = {};
    }
    progress.advance();
  });
  // A link between two places comes after the spurs that it could follow.
  std::vector<Project> projects;
  std::multimap<int, int> spurs;
  for (const bool onward : {false, true})
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (drawn[i].lines.empty() ||
          (std::min(links[i].from_place, links[i].to_place) >= 0) != onward)
        continue;
      for (auto [at, end] = spurs.equal_range(links[i].to_place); onward && at != end; ++at)
        drawn[i].needs.push_back(at->second);
      if (onward && drawn[i].needs.empty()) continue;
      spurs.emplace(links[i].from_place, projects.size());
      projects.push_back(std::move(drawn[i]));
    }
  return projects;
}

}  // namespace wend
