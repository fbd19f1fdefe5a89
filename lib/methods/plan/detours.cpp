#include "plan/detours.hpp"

#include "core/parallel.hpp"
#include "core/report.hpp"
#include "geometry/measure.hpp"
#include "graph/incidence.hpp"

namespace wend {
namespace {

/// The links without which their ends are apart, by Tarjan's low points.
std::vector<bool> bridges_of(const Graph& graph) {
  struct Visit {
    int node;
    int edge;
    std::size_t next = 0;
  };
  std::vector<bool> bridges(graph.edges().size());
  std::vector<int> found(graph.size());
  std::vector<int> low(graph.size());
  int count = 0;
  for (int root = 0; root < std::ssize(found); ++root) {
    if (found[root] != 0) continue;
    found[root] = low[root] = ++count;
    for (std::vector<Visit> way{{root, -1}}; !way.empty();) {
      const Visit here = way.back();
      if (here.next == graph.arcs(here.node).size()) {
        way.pop_back();
        if (way.empty()) break;
        bridges[here.edge] = low[here.node] > found[way.back().node];
        low[way.back().node] = std::min(low[way.back().node], low[here.node]);
      } else if (const auto [node, edge] = graph.arcs(here.node)[way.back().next++];
                 found[node] == 0) {
        found[node] = low[node] = ++count;
        way.push_back({node, edge});
      } else if (edge != here.edge) {
        low[here.node] = std::min(low[here.node], found[node]);
      }
    }
  }
  return bridges;
}

/// Dijkstra's search from both ends. The side that has done less goes on, so a pocket is soon
/// known.
class TwoWaySearch {
 public:
  explicit TwoWaySearch(std::size_t nodes) {
    for (Side& side : sides_) side.metres.assign(nodes, kInfinity);
  }

  /// `may(edge, node)` says whether an edge may be driven away from that node.
  template <class May>
  double between(const Graph& graph, int from, int to, May may) {
    double best = from == to ? 0 : kInfinity;
    sides_[0].start(from);
    sides_[1].start(to);
    while (!sides_[0].queue.empty() && !sides_[1].queue.empty() &&
           sides_[0].reached_m + sides_[1].reached_m < best) {
      const bool back = sides_[1].touched.size() < sides_[0].touched.size();
      Side& side = sides_[back ? 1 : 0];
      const auto [metres, node] = side.queue.pop();
      if (metres > side.metres[node]) continue;
      side.reached_m = metres;
      for (const auto [next, edge] : graph.arcs(node))
        if (may(edge, back ? next : node)) {
          side.offer(next, metres + graph.edges()[edge].cost);
          best = std::min(best, sides_[0].metres[next] + sides_[1].metres[next]);
        }
    }
    return best;
  }

 private:
  struct Side {
    void start(int node) {
      for (const int old : touched) metres[old] = kInfinity;
      touched.clear();
      queue.clear();
      reached_m = 0;
      offer(node, 0);
    }
    void offer(int node, double cost) {
      if (cost >= metres[node]) return;
      metres[node] = cost;
      touched.push_back(node);
      queue.push({cost, node});
    }
    std::vector<double> metres;
    std::vector<int> touched;
    NodeHeap queue;
    double reached_m = 0;
  };
  std::array<Side, 2> sides_;
};

}  // namespace

std::vector<RoadLink> links_of(const RoadGraph& graph) {
  const Incidence incidence(graph);
  std::vector<bool> used(graph.sections.size());
  const auto driven_ends = [&](int node) {
    std::vector<Incidence::End> ends;
    std::ranges::copy_if(incidence.at(node), std::back_inserter(ends),
                         [&](Incidence::End end) { return graph.rules_of(end.section).driven(); });
    return ends;
  };
  std::vector<RoadLink> links;
  const auto follow = [&](int node, Incidence::End end) {
    RoadLink& link = links.emplace_back(RoadLink{{}, node, node, {}});
    while (!used[end.section]) {
      const RoadGraph::Section& section = graph.sections[end.section];
      const RoadRules& rules = graph.rules[section.rules];
      used[end.section] = true;
      link.sections.push_back(end.section);
      extend(link.line, end.last ? Line(section.line.rbegin(), section.line.rend()) : section.line);
      link.length_m += section.length_m;
      link.forward = link.forward && (end.last ? rules.backward : rules.forward).kmh > 0;
      link.backward = link.backward && (end.last ? rules.forward : rules.backward).kmh > 0;
      link.to = end.last ? section.from : section.to;
      if (const auto ends = driven_ends(link.to); ends.size() == 2)
        end = ends[used[ends[0].section] ? 1 : 0];
    }
  };
  // What is left after the junctions and ends are rings.
  for (const bool rings : {false, true})
    for (int node = 0; node < std::ssize(graph.nodes); ++node)
      if (const auto ends = driven_ends(node); rings || ends.size() != 2)
        for (const Incidence::End end : ends)
          if (!used[end.section]) follow(node, end);
  return links;
}

std::vector<double> detours_of(std::span<const RoadLink> links, std::size_t nodes,
                               bool by_the_rules) {
  Graph graph(nodes);
  for (const RoadLink& link : links) graph.add_edge(link.from, link.to, link.length_m);
  const std::vector<bool> bridges = bridges_of(graph);
  std::vector<double> detours(links.size(), kInfinity);
  PerThread<TwoWaySearch> searches;
  Progress progress("detours", links.size());
  parallel_rows(static_cast<int>(links.size()), [&](int i) {
    const RoadLink& own = links[i];
    const auto around = [&](int from, int to) {
      return searches.local(nodes).between(graph, from, to, [&](int edge, int node) {
        return edge != i && !bridges[edge] &&
               (!by_the_rules ||
                (node == links[edge].from ? links[edge].forward : links[edge].backward));
      });
    };
    if (!bridges[i])
      detours[i] =
          std::max(!by_the_rules || own.forward || !own.backward ? around(own.from, own.to) : 0,
                   by_the_rules && own.backward ? around(own.to, own.from) : 0);
    progress.advance();
  });
  return detours;
}

}  // namespace wend
