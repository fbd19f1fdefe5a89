#include "score/routing.hpp"

#include "core/parallel.hpp"
#include "geometry/segment_index.hpp"
#include "graph/cost_table.hpp"

namespace wend {

namespace {
constexpr std::size_t kMostPoints = 400;

/// Points evenly spread along the roads.
Line control_points(const Network& network) {
  const double spacing = length(network.lines()) / kMostPoints;
  Line points;
  double next = spacing / 2;
  for (const Road& road : network.roads)
    for (std::size_t i = 1; i < road.line.size(); ++i) {
      const double span = distance(road.line[i - 1], road.line[i]);
      for (; next < span; next += spacing)
        points.push_back(between(road.line[i - 1], road.line[i], next / span));
      next -= span;
    }
  return points;
}

/// The roads as a graph, with a node of `nodes` at the foot of each place; -1 if it has none.
Graph graph_with(const Network& network, const Line& places, double snap_m,
                 std::vector<int>& nodes) {
  const SegmentIndex index(network.lines(), snap_m);
  Graph graph(network.nodes.size());
  std::vector<std::vector<std::pair<double, int>>> stops(network.roads.size());
  for (const Point place : places) {
    const auto hit = index.nearest(place, snap_m);
    nodes.push_back(hit ? graph.add_node() : -1);
    if (!hit) continue;
    const Line& line = network.roads[hit->segment->line].line;
    const double before_m = length(Line(line.begin(), line.begin() + hit->segment->vertex + 1));
    stops[hit->segment->line].emplace_back(before_m + distance(hit->segment->from, hit->point),
                                           nodes.back());
  }
  for (std::size_t r = 0; r < stops.size(); ++r) {
    const Road& road = network.roads[r];
    std::ranges::sort(stops[r]);
    std::pair last{0.0, road.from};
    for (const auto& stop : stops[r]) {
      graph.add_edge(last.second, stop.second, stop.first - last.first);
      last = stop;
    }
    graph.add_edge(last.second, road.to, std::max(0.0, length(road.line) - last.first));
  }
  return graph;
}

/// By road between every two places; infinite if either is off the roads or no road joins them.
std::vector<std::vector<double>> distances(const Network& network, const Line& places,
                                           double snap_m) {
  std::vector<int> nodes;
  const Graph graph = graph_with(network, places, snap_m, nodes);
  return cost_table(graph, nodes);
}

double similarity(const Network& truth, const Network& other, double snap_m) {
  const Line points = control_points(truth);
  const auto wanted = distances(truth, points, snap_m);
  const auto found = distances(other, points, snap_m);
  double sum = 0;
  double pairs = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    for (std::size_t j = 0; j < i; ++j) {
      if (wanted[i][j] == kInfinity || wanted[i][j] < 1e-6) continue;
      sum += 1 - std::min(1.0, std::abs(found[i][j] - wanted[i][j]) / wanted[i][j]);
      ++pairs;
    }
  return pairs > 0 ? sum / pairs : 0;
}
}  // namespace

Network routable_roads(const std::vector<Road>& roads, double gap_m) {
  std::vector<Road> plain;
  for (const Road& road : roads) plain.push_back({.line = road.line, .level = road.level});
  Network network = noded(plain);
  const Graph graph = network.graph();
  const SegmentIndex index(network.lines(), gap_m);
  Line ends;
  Line feet;
  for (int node = 0; node < static_cast<int>(graph.size()); ++node) {
    if (graph.arcs(node).size() != 1) continue;
    const Point end = network.nodes[node];
    const Graph::Arc own = graph.arcs(node).front();
    std::vector<Point> near;
    std::vector<std::uint32_t> seen;
    // Every other road in the gap: the nearest alone may be an overshoot's own crossing road.
    index.near(Box{end, end}.grown(gap_m), [&](const SegmentIndex::Segment& segment) {
      const Point foot = between(segment.from, segment.to, project(end, segment.from, segment.to));
      if (static_cast<int>(segment.line) == own.edge || distance(foot, end) > gap_m) return;
      if (const Road& other = network.roads[segment.line];
          other.level != network.roads[own.edge].level && foot != other.line.front() &&
          foot != other.line.back())
        return;
      const auto known = std::ranges::find(seen, segment.line) - seen.begin();
      if (known == std::ssize(seen)) {
        seen.push_back(segment.line);
        near.push_back(foot);
      } else if (distance(foot, end) < distance(near[known], end)) {
        near[known] = foot;
      }
    });
    feet.insert(feet.end(), near.begin(), near.end());
    ends.resize(feet.size(), end);
  }
  const std::vector<int> nodes = cut_at(network, feet, gap_m, false);
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (nodes[i] >= 0 && network.nodes[nodes[i]] != ends[i])
      network.roads.push_back({{ends[i], network.nodes[nodes[i]]}});
  return assemble(std::move(network.roads));
}

double apls(const Network& a, const Network& b, double snap_m) {
  double there = 0;
  double back = 0;
  parallel_for(2, [&](std::size_t way) {
    (way == 0 ? there : back) = way == 0 ? similarity(a, b, snap_m) : similarity(b, a, snap_m);
  });
  return there + back > 0 ? 2 * there * back / (there + back) : 0;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the released signature.
double mean_detour(Network network, const Line& places, double snap_m) {
  Line sample;
  for (std::size_t i = 0; i < places.size(); i += 1 + (places.size() - 1) / kMostPoints)
    sample.push_back(places[i]);
  const auto by_road = distances(network, sample, snap_m);
  double sum = 0;
  double pairs = 0;
  for (std::size_t i = 0; i < sample.size(); ++i)
    for (std::size_t j = 0; j < i; ++j) {
      // Between nearer places, snapping would decide the ratio.
      if (by_road[i][j] == kInfinity || distance(sample[i], sample[j]) < 4 * snap_m) continue;
      sum += by_road[i][j] / distance(sample[i], sample[j]);
      ++pairs;
    }
  return pairs > 0 ? sum / pairs : 0;
}

}  // namespace wend
