#include "access/connectors.hpp"

#include "core/parallel.hpp"
#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"
#include "graph/closures.hpp"

namespace wend {
namespace {

/// A way from a site onto a road.
struct Foot {
  Stop stop;
  BothWays minutes;
};

class Feet {
 public:
  Feet(const RoadGraph& graph, const Incidence& incidence, const Walking& ground,
       const Line& places)
      : graph_(graph),
        incidence_(incidence),
        ground_(ground),
        reach_m_(std::max(kOnRoadM, 1.5 * ground.frame().cell_size)),
        index_(lines_near(graph, places, reach_m_), 0) {}

  std::vector<Foot> of(Point p) const {
    constexpr int kMostRoads = 6;
    const bool open = ground_.open(ground_.frame().cell_at(p));
    std::vector<Foot> feet;
    // Each project is a matter of its own, so that none changes what the others or today's roads
    // do.
    std::map<int, int> counts;
    for (const auto& [metres, stop] : roads_near(p)) {
      const RoadRules& rules = graph_.rules_of(stop.section);
      int& count = counts[rules.project];
      const std::size_t before = feet.size();
      const auto walk_to = [&](const Stop& place) {
        if (const auto walk = ground_.between(p, place.point)) feet.push_back({place, *walk});
      };
      if (count == 0 && metres <= kOnRoadM) {
        feet.push_back({stop, {}});
      } else if (!open) {
        if (count == 0 && rules.ordinary() && rules.project < 0)
          feet.push_back({stop, ground_.at_pace_of(ground_.frame().cell_at(p), p, stop.point)});
      } else if (count < kMostRoads && rules.ordinary()) {
        walk_to(stop);
      } else if (count < kMostRoads) {
        const RoadGraph::Section& section = graph_.sections[stop.section];
        for (const auto& [node, along_m] :
             {std::pair(section.from, 0.0), {section.to, section.length_m}})
          if (distance(p, graph_.nodes[node]) <= reach_m_ &&
              is_entrance(graph_, incidence_, node, stop.section))
            walk_to({stop.section, along_m, graph_.nodes[node]});
      }
      count += feet.size() > before ? 1 : 0;
    }
    return feet;
  }

 private:
  /// The nearest place on each, the nearest first; of two as near, the one on the ground.
  std::vector<std::pair<double, Stop>> roads_near(Point p) const {
    constexpr double kTieM = 0.05;
    std::map<int, std::pair<double, const SegmentIndex::Segment*>> nearest;
    index_.near(Box{p, p}.grown(reach_m_), [&](const SegmentIndex::Segment& s) {
      const double metres = distance(p, foot_of(p, s.from, s.to));
      if (metres > reach_m_ || !graph_.rules_of(s.line).usable()) return;
      const auto [at, added] = nearest.emplace(s.line, std::pair(metres, &s));
      if (metres < at->second.first) at->second = {metres, &s};
    });
    std::vector<std::pair<double, Stop>> roads;
    for (const auto& [section, found] : nearest) {
      const Point foot = foot_of(p, found.second->from, found.second->to);
      roads.emplace_back(
          found.first,
          Stop{section, chainage_of(graph_.sections[section].line, found.second->vertex, foot),
               foot});
    }
    std::ranges::stable_sort(roads, {}, [&](const auto& road) {
      return road.first + (graph_.rules_of(road.second.section).spans() ? kTieM : 0);
    });
    return roads;
  }

  const RoadGraph& graph_;
  const Incidence& incidence_;
  const Walking& ground_;
  double reach_m_;
  SegmentIndex index_;
};

void add_neighbours(std::span<const Address* const> sites, std::size_t facilities,
                    const Walking& ground, int reach_cells,
                    std::vector<SnappedLocation>& locations) {
  const Frame& frame = ground.frame();
  const auto is_point = [&](std::size_t i) {
    return sites[i]->is_point && !sites[i]->cells.empty();
  };
  std::multimap<Cell, std::size_t> by_cell;
  for (std::size_t i = 0; i < facilities; ++i)
    if (is_point(i)) by_cell.emplace(frame.cell_at(sites[i]->point), i);
  parallel_rows(static_cast<int>(sites.size()), [&](int i) {
    if (!is_point(i)) return;
    const Point p = sites[i]->point;
    for_each_offset(reach_cells, [&](Cell o) {
      for (auto [at, end] = by_cell.equal_range(frame.cell_at(p) + o); at != end; ++at)
        if (const Point other = sites[at->second]->point; other == p)
          locations[i].neighbours.push_back({at->second, {}});
        else if (const auto walk = ground.between(p, other))
          locations[i].neighbours.push_back({at->second, *walk});
    });
  });
}

}  // namespace

std::vector<SnappedLocation> snap_sites(std::span<const Address* const> sites,
                                        std::size_t facilities, const RoadGraph& graph,
                                        const Incidence& incidence, const Walking& ground,
                                        std::vector<Stop>& stops) {
  const Frame& frame = ground.frame();
  const bool has_roads = !graph.sections.empty();
  Line places;
  for (const Address* site : sites) places.push_back(site->point);
  const Feet finder(graph, incidence, ground, places);
  std::vector<SnappedLocation> locations(sites.size());
  std::vector<std::vector<Foot>> feet(sites.size());
  parallel_rows(static_cast<int>(sites.size()), [&](int i) {
    const Address& site = *sites[i];
    const auto add = [&](Cell c, BothWays minutes) {
      locations[i].connectors.push_back({static_cast<Index>(c.y) * frame.width + c.x, minutes});
    };
    if (!has_roads || !site.is_point || site.cells.empty()) {
      for (const Cell c : site.cells)
        if (ground.open(c)) add(c, {});
      return;
    }
    locations[i].point = site.point;
    feet[i] = finder.of(site.point);
    for_each_offset(1, [&](Cell o) {
      const Cell c = frame.cell_at(site.point) + o;
      if (const auto walk = ground.between(site.point, frame.centre(c))) add(c, *walk);
    });
  });
  for (std::size_t i = 0; i < sites.size(); ++i)
    for (const Foot& foot : feet[i]) {
      locations[i].connectors.push_back({static_cast<Index>(stops.size()), foot.minutes, true});
      stops.push_back(foot.stop);
    }
  add_neighbours(sites, facilities, ground, has_roads ? 2 : 0, locations);
  return locations;
}

}  // namespace wend
