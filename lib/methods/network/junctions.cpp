#include "network/junctions.hpp"

#include <numbers>
#include <set>

#include "core/fitted.hpp"
#include "core/parallel.hpp"
#include "core/task_graph.hpp"
#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
constexpr double kDegree = std::numbers::pi / 180;
/// How far from a junction a driver takes in its shape.
constexpr double kSightM = 100;

/// A road as it leaves a junction.
struct Arm {
  int road;
  Line line;
  double length_m = length(line);

  Point at(double metres) const { return point_along(line, std::min(metres, length_m)); }
  Point bearing(double from_m, double to_m) const {
    const Point way = at(to_m) - at(from_m);
    return way * (1 / std::max(norm(way), 1e-9));
  }
  /// How much of it may be laid anew, which leaves the junction at its other end as it is.
  double free_m() const { return std::max(length_m / 2, length_m - kSightM); }
  /// With another start, which ends where it has come so far.
  Arm restarted(Line start, double metres) const {
    const Line rest = stretch_of(line, metres, length_m);
    start.back() = rest.front();
    extend(start, rest);
    start.back() = line.back();
    return {road, std::move(start)};
  }
};

/// The angle by which a driver turns from one arm into the other.
double turn_between(const Arm& a, const Arm& b) {
  return std::acos(std::clamp(-dot(a.bearing(0, kSightM), b.bearing(0, kSightM)), -1.0, 1.0));
}

Line bezier(Point a, Point b, Point c, Point d) {
  constexpr int kSteps = 12;
  Line curve;
  for (int i = 0; i <= kSteps; ++i) {
    const double t = 1.0 * i / kSteps;
    const Point middle = between(b, c, t);
    curve.push_back(
        between(between(between(a, b, t), middle, t), between(middle, between(c, d, t), t), t));
  }
  return curve;
}

/// The first two arms as one curve that cuts their corner, and the others drawn after it.
std::vector<Arm> round_corner(std::vector<Arm> arms, double reach_m) {
  const double a_m = std::min(reach_m, arms[0].free_m());
  const double b_m = std::min(reach_m, arms[1].free_m());
  const auto handle = [](const Arm& arm, double metres) {
    return arm.at(metres) - arm.bearing(0.8 * metres, 1.2 * metres) * (0.55 * metres);
  };
  const Line curve =
      bezier(arms[0].at(a_m), handle(arms[0], a_m), handle(arms[1], b_m), arms[1].at(b_m));
  // A side road that arrives at a slant joins a little earlier, and so more squarely.
  const Point aim = arms[2].at(arms.size() == 3 ? std::min(kSightM, arms[2].length_m / 4) : 0);
  const auto junction = std::ranges::min_element(curve.begin() + 3, curve.end() - 3, {},
                                                 [&](Point p) { return distance(p, aim); });
  const Point shift = *junction - arms[0].line.front();
  arms[0] = arms[0].restarted(Line(std::reverse_iterator(junction + 1), curve.rend()), a_m);
  arms[1] = arms[1].restarted(Line(junction, curve.end()), b_m);
  for (Arm& side : std::span(arms).subspan(2)) {
    constexpr int kSteps = 6;
    const double side_m = std::min(kSightM + norm(shift), side.free_m());
    Line start{*junction};
    for (int i = 1; i <= kSteps; ++i)
      start.push_back(side.at(side_m * i / kSteps) + shift * std::pow(1 - 1.0 * i / kSteps, 2));
    side = side.restarted(start, side_m);
  }
  return arms;
}

/// The first two arms swung into line, about a junction that stays.
std::vector<Arm> swing_into_line(std::vector<Arm> arms, double reach_m) {
  const std::array reaches{std::min(reach_m, arms[0].free_m()),
                           std::min(reach_m, arms[1].free_m())};
  // The shorter arm has less room to swing, and so has more say in the direction.
  Point way =
      arms[0].bearing(0, reaches[0]) * reaches[1] - arms[1].bearing(0, reaches[1]) * reaches[0];
  way = way * (1 / std::max(norm(way), 1e-9));
  for (const int i : {0, 1}) {
    const Arm& arm = arms[i];
    const double metres = reaches.at(i);
    const Point end = arm.at(metres);
    const double span = distance(arm.line.front(), end);
    arms[i] = arm.restarted(bezier(arm.line.front(), arm.line.front() + way * ((0.5 - i) * span),
                                   end - arm.bearing(0.8 * metres, 1.2 * metres) * (span / 4), end),
                            metres);
  }
  return arms;
}

class Junctions {
 public:
  Junctions(const Terrain& terrain, std::vector<Road> roads, const Line& stops)
      : terrain_(terrain),
        network_(assemble(std::move(roads))),
        graph_(network_.graph()),
        index_(network_.lines(), kFarthestM),
        stops_(stops.begin(), stops.end()),
        around_(graph_.size()) {}

  std::vector<Road> straightened() && {
    const auto busiest = [&](int node) {
      double flow = 0;
      for (const Graph::Arc& arc : graph_.arcs(node)) flow += network_.roads[arc.edge].flow;
      return -flow;
    };
    const std::vector<int> order = order_by(graph_.size(), busiest);
    parallel_rows(static_cast<int>(graph_.size()), [&](int node) {
      const Point p = network_.nodes[node];
      around_[node] = roads_near(Box{p, p}.grown(2 * kFarthestM));
    });
    run_task_graph(
        turns_of(order), [&](std::size_t turn) { return -network_.nodes[order[turn]].y; },
        [&](std::size_t turn) { straighten(order[turn]); });
    return std::move(network_.roads);
  }

 private:
  static constexpr double kFarthestM = 900;
  static constexpr double kStraight = 14 * kDegree;  // In sight, on a curve of 400 m radius.

  /// In the order of their numbers.
  std::vector<int> roads_near(const Box& box) const {
    std::vector<int> roads;
    index_.near(box, [&](const SegmentIndex::Segment& segment) {
      if (const auto road = static_cast<int>(segment.line); roads.empty() || roads.back() != road)
        roads.push_back(road);
    });
    std::ranges::sort(roads);
    roads.erase(std::unique(roads.begin(), roads.end()), roads.end());
    return roads;
  }

  /// For each junction in an order, the earlier ones that move a road around it, or look at a road
  /// that it moves.
  std::vector<std::vector<std::size_t>> turns_of(std::span<const int> order) const {
    std::vector<std::vector<std::size_t>> earlier(order.size());
    std::vector<std::vector<std::size_t>> movers(network_.roads.size());
    std::vector<std::vector<std::size_t>> lookers(network_.roads.size());
    for (std::size_t turn = 0; turn < order.size(); ++turn) {
      const auto arcs = graph_.arcs(order[turn]);
      if (arcs.size() < 3) continue;
      const auto follow = [&](const std::vector<std::size_t>& turns) {
        earlier[turn].insert(earlier[turn].end(), turns.begin(), turns.end());
      };
      for (const Graph::Arc& arc : arcs) follow(lookers[arc.edge]);
      for (const int road : around_[order[turn]]) {
        follow(movers[road]);
        lookers[road].push_back(turn);
      }
      for (const Graph::Arc& arc : arcs) movers[arc.edge].push_back(turn);
    }
    return earlier;
  }

  void straighten(int node) {
    if (graph_.arcs(node).size() < 3) return;
    std::vector<Arm> arms;
    for (const Graph::Arc& arc : graph_.arcs(node)) {
      const Road& road = network_.roads[arc.edge];
      if (road.existing || arc.node == node) return;
      arms.push_back(
          {arc.edge, road.from == node ? road.line : Line(road.line.rbegin(), road.line.rend())});
    }
    const bool stays = stops_.contains(network_.nodes[node]);
    for (const std::vector<Arm>& fork : through_pairs(arms)) {
      if (turn_between(fork[0], fork[1]) <= kStraight) return;
      for (const double reach_m : {120.0, 180.0, 270.0, 400.0, 600.0, kFarthestM}) {
        const std::vector<Arm> laid =
            stays ? swing_into_line(fork, reach_m) : round_corner(fork, reach_m);
        if (turn_between(laid[0], laid[1]) > kStraight || !may_replace(node, fork, laid, reach_m))
          continue;
        for (const Arm& arm : laid) {
          Road& road = network_.roads[arm.road];
          road = part_of(road, arm.line);
          if (graph_.edges()[arm.road].from != node) std::ranges::reverse(road.line);
        }
        return;
      }
    }
  }

  /// The arms in several orders, each with a pair in front that could run through; the best first.
  std::vector<std::vector<Arm>> through_pairs(const std::vector<Arm>& arms) const {
    static const double kSharpest = fitted("junctions.sharpest", 75) * kDegree;
    constexpr double kHalving = 15 * kDegree;  // So much more turn outweighs twice the traffic.
    std::multimap<double, std::vector<Arm>, std::greater<>> ranked;
    for (std::size_t a = 0; a < arms.size(); ++a)
      for (std::size_t b = a + 1; b < arms.size(); ++b) {
        const double turn = turn_between(arms[a], arms[b]);
        if (turn > kSharpest) continue;
        const double flow =
            std::min(network_.roads[arms[a].road].flow, network_.roads[arms[b].road].flow);
        auto& order = ranked.emplace(std::log2(flow + 1e-30) - turn / kHalving, arms)->second;
        std::swap(order[0], order[a]);
        std::swap(order[1], order[b]);
      }
    std::vector<std::vector<Arm>> orders;
    for (auto& [merit, order] : ranked) orders.push_back(std::move(order));
    return orders;
  }

  /// What a line costs beside its length, in cells: water, forest and the user's friction.
  double hindrance(const Line& line) const {
    constexpr double kWater = 5;
    double sum = 0;
    for_each_cell_on(terrain_.frame, line, [&](Cell c) {
      sum += terrain_.open(c) ? std::max(0.0F, terrain_.friction.get(c, 1) - 1) +
                                    (wide_depth(terrain_, c) > 0 ? kWater : 0) +
                                    terrain_.river.get(c, 0) / 2 + terrain_.vegetation.get(c, 0) / 2
                              : kInfinity;
    });
    return sum;
  }

  bool may_replace(int node, const std::vector<Arm>& old, const std::vector<Arm>& laid,
                   double reach_m) const {
    constexpr double kEasyPercent = 8;
    const Box area = terrain_.frame.box();
    double added = 0;
    for (std::size_t i = 0; i < old.size(); ++i) {
      if (laid[i].line == old[i].line) continue;
      const double changed_m = std::min(old[i].length_m, reach_m + 2 * kSightM);
      const Line before = stretch_of(old[i].line, 0, changed_m);
      const Line after =
          stretch_of(laid[i].line, 0, changed_m + laid[i].length_m - old[i].length_m);
      if (!std::ranges::all_of(after, [&](Point p) { return area.contains(p); }) ||
          terrain_.steepest_grade(after) >
              std::max(kEasyPercent, 1.1 * terrain_.steepest_grade(before)) ||
          crosses(node, after, laid, i))
        return false;
      added += hindrance(after) - hindrance(before);
    }
    return added <= 1;
  }

  /// Whether the start of one of the arms meets any road, except at a junction.
  bool crosses(int node, const Line& start, const std::vector<Arm>& arms, std::size_t own) const {
    const Box box = bounds(start).grown(1e-3);
    for (const int road : roads_near(bounds(start).grown(kFarthestM / 2))) {
      if (road == arms[own].road || !std::ranges::binary_search(around_[node], road)) continue;
      const auto arm = std::ranges::find(arms, road, &Arm::road);
      const Line& other = arm == arms.end() ? network_.roads[road].line : arm->line;
      for (std::size_t j = 1; j < other.size(); ++j) {
        Box segment;
        segment.add(other[j - 1]);
        segment.add(other[j]);
        if (segment.overlap(box).empty()) continue;
        for (std::size_t i = 1; i < start.size(); ++i)
          if (const auto t_along = meeting(start[i - 1], start[i], other[j - 1], other[j])) {
            const Point p = between(start[i - 1], start[i], *t_along);
            if (std::min(distance(p, start.front()), distance(p, arms[own].line.back())) > 1e-3)
              return true;
          }
      }
    }
    return false;
  }

  const Terrain& terrain_;
  Network network_;
  Graph graph_;
  SegmentIndex index_;  ///< Of the roads as they were, which have not moved far.
  std::set<Point> stops_;
  std::vector<std::vector<int>> around_;  ///< By node: the roads that its arms could meet.
};
}  // namespace

std::vector<Road> run_through_junctions(const Terrain& terrain, std::vector<Road> roads,
                                        const Line& stops) {
  return Junctions(terrain, std::move(roads), stops).straightened();
}

}  // namespace wend
