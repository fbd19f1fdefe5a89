#include "network/missing_links.hpp"

#include "geometry/geos.hpp"
#include "geometry/segment_index.hpp"
#include "graph/road_grid.hpp"
#include "grid/filters.hpp"
#include "network/level_of_detail.hpp"
#include "network/routes.hpp"
#include "network/side_ways.hpp"

namespace wend {

namespace {
/// Without a road, a trip counts as this many times as long.
constexpr double kOffRoad = 10;
/// Loose ends this near another road are gaps in the data, not in the network.
constexpr double kDataGapM = 50;

/// Nothing can be joined to the middle of such a bridge or tunnel. Any cell of a shorter one is
/// near its ends.
bool is_long_span(const Road& road, const Frame& frame) {
  return road.level != 0 && length(road.line) > 1.4 * frame.cell_size;
}

/// Roads carry the tag of their link in the one field that drawing and noding keep apart. Only
/// `rank_by_benefit` makes ranks of the tags.
int tag_of(std::size_t link) { return static_cast<int>(link) + 1; }
std::size_t link_of(const Road& road) { return road.rank - 1; }

struct Proposal {
  std::vector<Road> roads;
  std::vector<double> benefits;  ///< By course.
};

/// The given roads on the grid. Their cells cost no more than open ground, as their bridges stand.
class Start {
 public:
  Start(const Frame& frame, const std::vector<Road>& given, Surface& surface)
      : roads_(frame, surface) {
    for (const Road& road : given) {
      const Cell from = frame.cell_at(road.line.front());
      const Cell to = frame.cell_at(road.line.back());
      if (is_long_span(road, frame) && surface.open(from) && surface.open(to)) {
        roads_.add_span(from, to, length(road.line));
        for (const Point end : {road.line.front(), road.line.back()}) roads_.pin(end);
        continue;
      }
      for_each_cell_on(frame, road.line, [&](Cell c) {
        if (surface.open(c)) surface.friction(c) = std::min(surface.friction(c), 1.0F);
      });
      std::ranges::copy(roads_.add_line(road.line), std::back_inserter(cells_));
    }
  }

  const RoadGrid& roads() const { return roads_; }
  const Path& cells() const { return cells_; }

 private:
  RoadGrid roads_;
  Path cells_;
};

/// Moves each hub that a given road serves onto that road, and its links' ends with it. A suburb or
/// a gateway is only roughly placed, so a road serves it from farther away.
void move_onto_roads(std::vector<Hub>& hubs, std::vector<Link>& links, const SegmentIndex& roads,
                     const Frame& frame, const Surface& surface, double served_m,
                     const LevelOfDetail& detail) {
  for (Hub& hub : hubs) {
    const double leeway_m = hub.kind == Hub::Kind::kTown      ? 0
                            : hub.kind == Hub::Kind::kGateway ? detail.loop_m
                                                              : detail.apart_m;
    const auto road =
        roads.nearest(frame.centre(hub.cell), served_m - frame.cell_size * 0.71 + leeway_m);
    if (road && surface.open(frame.cell_at(road->point))) hub.cell = frame.cell_at(road->point);
  }
  for (Link& link : links) {
    link.way.insert(link.way.begin(), hubs[link.from].cell);
    link.way.push_back(hubs[link.to].cell);
  }
}

/// Lays the courses in their order, as far as they shorten a trip and fit within `cap_m`.
Proposal propose(const Frame& frame, RoadGrid grid, std::span<const Course> courses,
                 std::span<const Link> links, const Line& pins, double cap_m) {
  cap_m += grid.length_m();
  Proposal proposal{{}, std::vector<double>(courses.size())};
  for (std::size_t i = 0; i < courses.size(); ++i) {
    const auto& [link, path] = courses[i];
    if (path.empty() || grid.length_m() + grid.new_length_m(path) > cap_m) continue;
    const double direct = length(frame.line(path));
    const double before = grid.way_m(path.front(), path.back(), kOffRoad * direct);
    constexpr double kWorthwhile = 1.15;
    if (before < kWorthwhile * direct) continue;
    grid.set_rank(tag_of(i));
    double cost = 0;
    for (const Cell c : grid.add_route(path, false)) cost += grid.cost_per_m(c) * frame.cell_size;
    if (cost > 0)
      proposal.benefits[i] = links[link].traffic *
                             std::max(0.0, before - grid.way_m(path.front(), path.back(), before)) /
                             cost;
  }
  for (const Point pin : pins) grid.pin(pin);
  grid.prune();
  proposal.roads = grid.draw();
  std::erase_if(proposal.roads, [](const Road& road) { return road.rank == 0; });
  return proposal;
}

/// On the grid, roads that share a cell are joined. This joins them in fact, by the shortest gaps.
void close_gaps(Network& network, double reach_m, double room_m, std::size_t next_link) {
  Components parts(network.graph());
  const SegmentIndex index(network.lines(), reach_m);
  struct Gap {
    double length_m;
    int node;
    int other_node;
    Point foot;
    auto operator<=>(const Gap&) const = default;
  };
  std::vector<Gap> gaps;
  for (int node = 0; node < std::ssize(network.nodes); ++node) {
    const Point p = network.nodes[node];
    index.near(Box{p, p}.grown(reach_m), [&](const SegmentIndex::Segment& segment) {
      const int other = network.roads[segment.line].from;
      const Point foot = between(segment.from, segment.to, project(p, segment.from, segment.to));
      if (network.roads[segment.line].level == 0 && distance(p, foot) <= reach_m &&
          parts.of(node) != parts.of(other))
        gaps.push_back({distance(p, foot), node, other, foot});
    });
  }
  std::sort(gaps.begin(), gaps.end());
  std::vector<Road> joins;
  Line feet;
  for (const Gap& gap : gaps) {
    const bool in_data = gap.length_m <= kDataGapM;
    if ((!in_data && gap.length_m > room_m) || !parts.join(gap.node, gap.other_node)) continue;
    if (!in_data) room_m -= gap.length_m;
    joins.push_back({.line = {network.nodes[gap.node]},
                     .cost = gap.length_m,
                     .existing = in_data,
                     .rank = in_data ? 0 : tag_of(next_link++)});
    feet.push_back(gap.foot);
  }
  const std::vector<int> nodes = cut_at(network, feet, reach_m, true);
  for (std::size_t i = 0; i < joins.size(); ++i) {
    joins[i].line.push_back(network.nodes[nodes[i]]);
    if (length(joins[i].line) > 0) network.roads.push_back(joins[i]);
  }
}

double new_length(const std::vector<Road>& roads) {
  double sum = 0;
  for (const Road& road : roads) sum += road.existing ? 0 : length(road.line);
  return sum;
}

/// Numbers the links that survive from 1, by falling benefit.
void rank_by_benefit(std::vector<Road>& roads, std::vector<double> benefits) {
  std::vector<bool> built(benefits.size());
  for (const Road& road : roads) {
    if (road.existing) continue;
    built.resize(std::max(built.size(), link_of(road) + 1));
    built[link_of(road)] = true;
  }
  benefits.resize(built.size());
  std::vector<int> ranks(built.size());
  int next = 0;
  for (const int i : order_by(built.size(), [&](int link) { return -benefits[link]; }))
    ranks[i] = built[i] ? ++next : 0;
  for (Road& road : roads)
    if (!road.existing)
      std::tie(road.benefit, road.rank) = std::pair(benefits[link_of(road)], ranks[link_of(road)]);
}
}  // namespace

std::vector<Road> add_missing_links(const Frame& frame, std::span<const Town> towns,
                                    const std::vector<Road>& existing, Surface& surface,
                                    std::vector<Hub> hubs, std::vector<Link> links, double density,
                                    double budget_m, const Finish& finish,
                                    const LevelOfDetail& detail) {
  std::vector<Road> inside = clip_roads(existing, {frame.box().outline()});
  for (Road& road : inside) std::tie(road.cost, road.existing) = std::pair(length(road.line), true);
  const Network given = noded(inside);
  Lines lines;
  for (const Road& road : given.roads)
    if (!is_long_span(road, frame)) lines.push_back(road.line);
  const double served_m = kServedCells * detail.parts * frame.cell_size;
  move_onto_roads(hubs, links, SegmentIndex(lines, frame.cell_size), frame, surface, served_m,
                  detail);
  Line places;
  for (const Town& town : towns) places.push_back(town.place);
  Line pins = places;
  for (const Hub& hub : hubs)
    if (hub.kind != Hub::Kind::kSuburb) pins.push_back(frame.centre(hub.cell));
  const Start start(frame, given.roads, surface);
  RoadGrid grid = start.roads();
  grid.set_least_saving(detail.saves_m);
  std::vector<Course> courses = route_courses(surface, hubs, links, density, detail, start.cells());
  Proposal proposal = propose(frame, grid, courses, links, pins, kInfinity);
  const auto landed = [&] {
    Network network = noded(joined_to(given.roads, proposal.roads, 1.42 * frame.cell_size), places);
    close_gaps(network, 1.5 * frame.cell_size, budget_m - new_length(network.roads),
               courses.size());
    network = noded(network.roads, places);
    cut_at(network, places, served_m, true);
    return assemble(finish(std::move(network.roads)));
  };
  Network network = landed();
  if (new_length(network.roads) > budget_m) {
    std::vector<Course> best_first;
    for (const int i : order_by(courses.size(), [&](int c) { return -proposal.benefits[c]; }))
      best_first.push_back(std::move(courses[i]));
    courses = std::move(best_first);
  }
  // A drawn road can be longer than it was on the grid, so the cap there shrinks until they fit. At
  // last it is below zero, and nothing is built.
  constexpr int kAttempts = 20;
  for (int attempt = 0; attempt <= kAttempts && new_length(network.roads) > budget_m; ++attempt) {
    proposal = propose(frame, grid, courses, links, pins,
                       attempt < kAttempts ? budget_m * std::pow(0.9, attempt) : -1);
    network = landed();
  }
  if (new_length(network.roads) > budget_m)
    std::erase_if(network.roads, [](const Road& road) { return !road.existing; });
  rank_by_benefit(network.roads, proposal.benefits);
  return network.roads;
}

}  // namespace wend
