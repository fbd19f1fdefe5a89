#include "access/travel_map.hpp"

#include "core/parallel.hpp"
#include "geometry/measure.hpp"
#include "reach/labels.hpp"

namespace wend {

namespace {
/// Counts the memory of the stations and their arcs, which follows the roads' length in cells.
double plan_for_stations(const Region& region) {
  constexpr double kNodeBytes = 270;
  constexpr double kHomeBytes = 1500;
  const Frame& frame = region.ground.frame;
  double nodes = 0;
  for (const RoadGraph::Section& section : region.roads.sections) {
    nodes += 0.5;
    for (std::size_t i = 1; i < section.line.size() && region.roads.rules[section.rules].ordinary();
         ++i) {
      const Point step = section.line[i] - section.line[i - 1];
      nodes += std::min<double>((std::abs(step.x) + std::abs(step.y)) / frame.cell_size,
                                frame.width + frame.height);
    }
  }
  const double bytes =
      nodes > 0 ? kNodeBytes * nodes + kHomeBytes * static_cast<double>(region.homes.size()) : 0;
  plan_more_memory(bytes, "the roads' links to the ground",
                   "keep fewer roads with --classes, or use a larger cell size");
  return bytes;
}
}  // namespace

TravelMap::TravelMap(Region& region, const Neighbourhood& neighbourhood)
    : region_(region),
      planned_bytes_(plan_for_stations(region)),
      planned_(region.proposals.size()) {
  const RoadGraph& graph = region.roads;
  const Incidence incidence(graph);
  Walking ground({frame(), std::move(region.ground.heights), std::move(region.ground.paces)});
  std::vector<const Address*> sites;
  for (const auto* list : {&region.facilities, &region.origins, &region.homes})
    for (const Address& site : *list) sites.push_back(&site);
  std::vector<Stop> stops;
  spots_ = spots_of(sites, region.facilities.size(), graph, incidence, ground, stops);
  Layout layout = lay_out(graph, incidence, ground, stops);
  stations_ = std::move(layout.stations);
  const Surface& surface =
      surface_.emplace(cost_of(std::move(ground).ground()), neighbourhood, Direction::kTowards);

  const auto first_node = static_cast<Index>(surface.size());
  const auto width = static_cast<Index>(frame().width);
  const auto cell_state = [&](Index i) {
    return surface.index({static_cast<int>(i % width), static_cast<int>(i / width)});
  };
  for (Spot& spot : spots_)
    for (Spot::Door& door : spot.doors)
      door.state = door.to_road ? first_node + stops[door.state].node : cell_state(door.state);
  if (graph.sections.empty()) return;
  const std::size_t roads = layout.roads.size();
  std::vector<std::vector<Arcs::Edge>>& edges = layout.roads;
  std::ranges::move(layout.links, std::back_inserter(edges));
  parallel_for(edges.size(), [&](std::size_t part) {
    for (Arcs::Edge& edge : edges[part]) {
      edge.from += first_node;
      edge.to = part < roads ? first_node + edge.to : cell_state(edge.to);
    }
  });
  arcs_ = std::make_unique<Arcs>(surface, stations_.size(), graph.sections.size(), edges);
  for (int section = 0; section < std::ssize(graph.sections); ++section)
    if (const int project = graph.rules_of(section).project; project >= 0)
      planned_[project].push_back(section);
}

Search TravelMap::search(Search::Keep keep) const {
  Search search(surface(), arcs(), keep);
  for (std::size_t i = 0; i < planned_.size(); ++i) build(search, i, false);
  return search;
}

double TravelMap::search_bytes() const {
  return arcs_ ? static_cast<double>(sizeof(float) * arcs_->nodes() +
                                     sizeof(Search::Step) * arcs_->rows())
               : 0;
}

Search TravelMap::search_to_facilities(Search::Keep keep) const {
  Search all = search(keep);
  for (const Spot& facility : facilities()) start(all, facility);
  all.flood();
  return all;
}

void TravelMap::start(Search& search, const Spot& spot) const {
  for (const Spot::Door& door : spot.doors)
    search.start_at(door.state, surface().direction() == Direction::kAway ? door.minutes.there
                                                                          : door.minutes.back);
}

void TravelMap::build(Search& search, std::size_t proposal, bool built) const {
  const auto first_node = static_cast<Index>(surface().size());
  for (const int section : planned_[proposal]) {
    search.shut(section, !built);
    if (!built) continue;
    for (const Index state : states_along(section)) {
      search.retry(state);
      for (const Arcs::Arc& arc : arcs_->from(state))
        if (arc.to < first_node && static_cast<int>(arc.group) == section) search.retry(arc.to);
    }
  }
}

std::vector<Index> TravelMap::states_along(std::size_t section) const {
  const auto first_node = static_cast<Index>(surface().size());
  std::vector<Index> states{first_node + region_.roads.sections[section].from};
  for (Index node = stations_.firsts[section]; node < stations_.firsts[section + 1]; ++node)
    states.push_back(first_node + node);
  states.push_back(first_node + region_.roads.sections[section].to);
  return states;
}

std::vector<std::vector<Index>> TravelMap::ends_of(std::size_t proposal) const {
  std::map<Index, int> uses;
  for (const int section : planned_[proposal])
    for (const int node :
         {region_.roads.sections[section].from, region_.roads.sections[section].to})
      ++uses[surface().size() + node];
  std::vector<std::vector<Index>> ends;
  for (const auto& [state, count] : uses) {
    if (count > 1) continue;
    ends.push_back({state});
    for (const Arcs::Arc& arc : arcs_->from(state))
      if (arc.to < surface().size()) ends.back().push_back(arc.to);
  }
  return ends;
}

TravelMap::Arrival TravelMap::arrival(const Search& search, const Spot& spot) const {
  Arrival best;
  for (const Spot::Door& door : spot.doors) {
    const float minutes =
        search.costs()[door.state] +
        (surface().direction() == Direction::kAway ? door.minutes.back : door.minutes.there);
    if (minutes < best.minutes) best = {minutes, door.state};
  }
  return best;
}

float TravelMap::minutes_to_facility(const Search& search, const Spot& spot) const {
  float minutes = arrival(search, spot).minutes;
  for (const Spot::Neighbour& neighbour : spot.neighbours)
    minutes = std::min(minutes, neighbour.minutes.there);
  return minutes;
}

Point TravelMap::point_of(Index state) const {
  return state < surface().size() ? frame().centre(surface().cell(state))
                                  : stations_.points[state - surface().size()];
}

double TravelMap::along_m(Index state, std::size_t section, bool at_end) const {
  const std::size_t node = state - surface().size();
  return node >= region_.roads.nodes.size() ? stations_.along_m[node]
         : at_end                           ? region_.roads.sections[section].length_m
                                            : 0;
}

std::pair<double, Point> TravelMap::trace(const Search& search, Index state, Line* line) const {
  double metres = 0;
  std::optional<Stretch> ridden;  // Not yet drawn.
  const auto draw = [&] {
    if (line != nullptr && ridden)
      extend(*line, stretch_of(region_.roads.sections[ridden->section].line, ridden->from_m,
                               ridden->to_m));
    ridden.reset();
  };
  if (line != nullptr) extend(*line, {point_of(state)});
  for (Search::Step step = search.step_to(state); step.from != state;
       step = search.step_to(state = step.from)) {
    if (std::min(state, step.from) < surface().size()) {
      draw();
      metres += distance(point_of(state), point_of(step.from));
      if (line != nullptr) extend(*line, {point_of(step.from)});
      continue;
    }
    const Arcs::Arc& arc = arcs_->from(step.from)[step.arc];
    const Stretch own{static_cast<int>(arc.group), along_m(state, arc.group, arc.reversed == 0),
                      along_m(step.from, arc.group, arc.reversed != 0)};
    metres += std::abs(own.to_m - own.from_m);
    if (ridden && (ridden->section != own.section || ridden->to_m != own.from_m)) draw();
    ridden = Stretch{own.section, ridden ? ridden->from_m : own.from_m, own.to_m};
  }
  draw();
  return {metres, point_of(state)};
}

TravelMap::Catchments TravelMap::catchments(const Search& search) const {
  const Surface& ground = surface();
  Catchments found{frame().grid(kNoData), {}};
  std::vector<float> nodes(stations_.size(), kNoData);
  const auto label = [&](Index state) -> float& {
    return state < ground.size() ? found.cells[ground.cell(state)] : nodes[state - ground.size()];
  };
  for (std::size_t i = facilities().size(); i-- > 0;)
    for (const Spot::Door& door : facilities()[i].doors)
      if (search.costs()[door.state] == door.minutes.back)
        label(door.state) = static_cast<float>(region_.facilities[i].id);
  std::vector<Index> way;
  const auto label_of = [&](Index state) {
    for (way.clear(); std::isnan(label(state)); state = search.step_to(state).from)
      way.push_back(state);
    for (const Index passed : way) label(passed) = label(state);
    return label(state);
  };
  for (auto node = static_cast<Index>(ground.size()); node < search.costs().size(); ++node)
    if (search.costs()[node] < kUnreached)
      for (const Arcs::Arc& arc : arcs_->from(node))
        if (arc.to < ground.size() &&
            search.costs()[node] + arc.costs[1] == search.costs()[arc.to] &&
            search.step_to(arc.to).from == node)
          label(arc.to) = label_of(node);
  label_along_paths(search, kUnreached, found.cells);
  for (const Spot& home : homes()) {
    Arrival best = arrival(search, home);
    float& id =
        found.homes.emplace_back(best.minutes < kUnreached ? label_of(best.state) : kNoData);
    for (const auto& [facility, minutes] : home.neighbours)
      if (home.point && minutes.there < best.minutes)
        std::tie(best.minutes, id) =
            std::pair(minutes.there, static_cast<float>(region_.facilities[facility].id));
  }
  return found;
}

}  // namespace wend
