#include "access/travel_map.hpp"

#include <unordered_map>

#include "core/parallel.hpp"
#include "core/scratch.hpp"
#include "geometry/measure.hpp"
#include "grid/filters.hpp"
#include "reach/labels.hpp"

namespace wend {

namespace {
using enum Arcs::Stage;

Index stages_for(const Region& region) {
  return (region.wait_minutes > 0 || region.vehicle_share < 1) &&
                 std::ranges::any_of(region.roads.rules, &RoadRules::driven)
             ? Index{kStages}
             : 1;
}

/// Counts the memory of the access nodes and their arcs, which follows the roads' length in cells,
/// and that of a second grid.
double budget_for_access_nodes(const Region& region, Index stages) {
  constexpr double kSecondGridBytes = 2 * kGridBytes + Search::bytes_per_cell(Search::Keep::kPaths);
  const double node_bytes = stages > 1 ? 190 : 135;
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
  if (nodes == 0) return 0;
  const double bytes = node_bytes * nodes + kHomeBytes * static_cast<double>(region.homes.size()) +
                       (stages > 1 ? kSecondGridBytes * frame.cells() : 0);
  plan_grid_memory(bytes, "the roads' links to the ground",
                   "keep fewer roads with `classes`, or use a larger cell size");
  return bytes;
}
}  // namespace

TravelMap::TravelMap(Region& region, const Neighbourhood& neighbourhood)
    : region_(region),
      stages_(stages_for(region)),
      budgeted_bytes_(budget_for_access_nodes(region, stages_)),
      proposed_sections_(region.proposals.size()) {
  const RoadGraph& graph = region.roads;
  const Incidence incidence(graph);
  Walking ground({frame(), std::move(region.ground.heights), std::move(region.ground.paces)});
  std::vector<const Address*> sites;
  for (const auto* list : {&region.facilities, &region.origins})
    for (const Address& site : *list) sites.push_back(&site);
  for (std::size_t i = 0; i < region.proposals.size(); ++i)
    if (const auto& site = region.proposals[i].facility) {
      location_of_proposal_[i] = sites.size();
      sites.push_back(&*site);
    }
  const std::size_t first_home = sites.size();
  for (const Address& site : region.homes) sites.push_back(&site);
  std::vector<Stop> stops;
  locations_ = snap_sites(sites, region.facilities.size(), graph, incidence, ground, stops);
  Layout layout = lay_out(graph, incidence, ground, stops, is_staged());
  stage_nodes_ = static_cast<Index>(layout.access_nodes.size());
  const Surface& surface = surface_.emplace(cost_of(std::move(ground).ground()), neighbourhood,
                                            Direction::kTowards, is_staged() ? 2 : 1);

  const auto width = static_cast<Index>(frame().width);
  for (SnappedLocation& location : locations_)
    for (SnappedLocation::Connector& connector : location.connectors)
      connector.state = connector.to_road
                            ? static_cast<Index>(surface.size()) + stops[connector.state].node
                            : surface.index({static_cast<int>(connector.state % width),
                                             static_cast<int>(connector.state / width)});
  const auto with_last_walk = [&](SnappedLocation location) {
    for (SnappedLocation::Connector& connector : location.connectors)
      connector.state = in_last_walk(connector.state);
    return location;
  };
  const std::span<const SnappedLocation> homes = std::span(locations_).subspan(first_home);
  parties_ = {{is_staged() ? region.vehicle_share : 1, {}, homes}};
  if (parties_.front().fraction < 1) {
    std::ranges::transform(homes, std::back_inserter(homes_on_foot_), with_last_walk);
    parties_.push_back({1 - region.vehicle_share, {0, frame().height + 1}, homes_on_foot_});
  }
  // A trip may end in either stage.
  for (SnappedLocation& end : std::span(locations_).first(is_staged() ? first_home : 0))
    std::ranges::copy(with_last_walk(end).connectors, std::back_inserter(end.connectors));
  if (graph.sections.empty()) return;
  arcs_ = std::make_unique<Arcs>(
      surface, stage_nodes_, 2 * graph.sections.size() + 1, edges_of(layout, stops),
      is_staged() ? std::optional(static_cast<float>(region.wait_minutes)) : std::nullopt);
  access_nodes_ = std::move(layout.access_nodes);
  for (int section = 0; section < std::ssize(graph.sections); ++section)
    if (const int project = graph.rules_of(section).project; project >= 0)
      proposed_sections_[project].push_back(section);
}

Index TravelMap::in_last_walk(Index state) const {
  return state < surface().size()
             ? surface().index(surface().cell(state) + Cell{0, frame().height + 1})
             : state + kLastWalk * stage_nodes_;
}

/// The groups are the sections; then the sections again, for the edges that are never shut; and
/// last one for boarding and leaving.
LargeVector<Arcs::Edge> TravelMap::edges_of(Layout& layout, std::span<const Stop> stops) const {
  const auto first = static_cast<Index>(surface().size());
  const auto sections = static_cast<std::uint32_t>(region_.roads.sections.size());
  const auto width = static_cast<Index>(frame().width);
  // Those who live beside a road can still walk out along it when it fails.
  std::vector<bool> lived_on(sections);
  for (const Stop& stop : stops)
    if (const RoadRules& rules = region_.roads.rules_of(stop.section);
        rules.ordinary() && rules.project < 0)
      lived_on[stop.section] = is_staged();
  layout.for_each_edge([&](Arcs::Edge& edge, Layout::Kind kind) {
    const bool is_road = kind == Layout::Kind::kRoad;
    const Index base = first + (is_staged() && is_road ? kRiding * stage_nodes_ : 0);
    edge.from += base;
    edge.to = kind != Layout::Kind::kLink ? base + edge.to
                                          : surface().index({static_cast<int>(edge.to % width),
                                                             static_cast<int>(edge.to / width)});
    if (!is_road && lived_on[edge.group]) edge.group += sections;
  });
  return std::move(layout.edges);
}

int TravelMap::section_of(const Arcs::Arc& arc) const {
  const std::size_t sections = region_.roads.sections.size();
  return arc.group == 2 * sections ? -1 : static_cast<int>(arc.group % sections);
}

std::vector<Index> TravelMap::stages_of(Index access_node) const {
  std::vector<Index> states;
  for (Index stage = 0; stage < stages_; ++stage)
    states.push_back(access_node + stage * stage_nodes_);
  return states;
}

Search TravelMap::search(Search::Keep keep) const {
  Search search(surface(), arcs(), keep);
  for (std::size_t i = 0; i < proposed_sections_.size(); ++i) build(search, i, false);
  return search;
}

double TravelMap::search_bytes() const {
  return arcs_ ? static_cast<double>(sizeof(float) * arcs_->nodes() + sizeof(Index) * arcs_->rows())
               : 0;
}

Search TravelMap::from_facilities(Search search, const Team& team) const {
  for (const SnappedLocation& facility : facilities()) start(search, facility);
  search.flood(kUnreached, team);
  return search;
}

Search TravelMap::quick_search(Search::Keep keep) const {
  Search all = search(keep);
  all.follow_only(worth_following(all));
  return all;
}

/// A last walk is of no use where it takes longer than to wait and ride again, and unless some
/// people must walk all the way, that is nearly everywhere.
std::function<bool(Index, float)> TravelMap::worth_following(const Search& search) const {
  // What is dropped depends on the order of the work, so it must lose by more than any rounding.
  constexpr float kRoundingMinutes = 0.25;
  constexpr float kRoundingShare = 1e-3;
  if (!is_staged() || parties_.size() > 1) return {};
  const auto cells = static_cast<Index>(surface().size());
  const Index first_cell = surface().index({});
  const Index cell_shift = in_last_walk(first_cell) - first_cell;
  const Index node_shift = in_last_walk(cells) - cells;
  return [=, costs = search.costs(),
          wait = kRoundingMinutes + static_cast<float>(region_.wait_minutes)](Index state,
                                                                              float minutes) {
    const auto [first, shift] =
        state < cells ? std::pair(first_cell, cell_shift) : std::pair(cells, node_shift);
    return state < first + shift || minutes <= (1 + kRoundingShare) * costs[state - shift] + wait;
  };
}

void TravelMap::start(Search& search, const SnappedLocation& location) const {
  for (const SnappedLocation::Connector& connector : location.connectors)
    search.start_at(connector.state, surface().direction() == Direction::kAway
                                         ? connector.minutes.there
                                         : connector.minutes.back);
}

void TravelMap::build(Search& search, std::size_t proposal, bool built) const {
  const auto first_node = static_cast<Index>(surface().size());
  for (const int section : proposed_sections_[proposal]) {
    search.shut(section, !built);
    if (!built) continue;
    for (const Index access_node : states_along(section))
      for (const Index state : stages_of(access_node)) {
        search.retry(state);
        for (const Arcs::Arc arc : arcs_->from(state))
          if (arc.to < first_node && section_of(arc) == section) search.retry(arc.to);
      }
  }
  if (const auto location = location_of_proposal_.find(proposal);
      built && location != location_of_proposal_.end())
    start(search, locations_[location->second]);
}

std::vector<Index> TravelMap::states_along(std::size_t section) const {
  const auto first_node = static_cast<Index>(surface().size());
  std::vector<Index> states{first_node + region_.roads.sections[section].from};
  for (Index node = access_nodes_.firsts[section]; node < access_nodes_.firsts[section + 1]; ++node)
    states.push_back(first_node + node);
  states.push_back(first_node + region_.roads.sections[section].to);
  return states;
}

std::vector<std::vector<Index>> TravelMap::ends_of(std::size_t proposal) const {
  std::map<Index, int> uses;
  for (const int section : proposed_sections_[proposal])
    for (const int node :
         {region_.roads.sections[section].from, region_.roads.sections[section].to})
      ++uses[surface().size() + node];
  std::vector<std::vector<Index>> ends;
  for (const auto& [state, count] : uses) {
    if (count > 1) continue;
    ends.push_back({state});
    for (const Arcs::Arc arc : arcs_->from(state))
      if (arc.to < surface().size()) ends.back().push_back(arc.to);
  }
  return ends;
}

TravelMap::Arrival TravelMap::arrival(const Search& search, const SnappedLocation& location) const {
  Arrival best;
  for (const SnappedLocation::Connector& connector : location.connectors) {
    const float minutes = search.costs()[connector.state] +
                          (surface().direction() == Direction::kAway ? connector.minutes.back
                                                                     : connector.minutes.there);
    if (minutes < best.minutes) best = {minutes, connector.state};
  }
  return best;
}

float TravelMap::minutes_to_facility(const Search& search, const SnappedLocation& location) const {
  float minutes = arrival(search, location).minutes;
  for (const SnappedLocation::Neighbour& neighbour : location.neighbours)
    minutes = std::min(minutes, neighbour.minutes.there);
  return minutes;
}

Point TravelMap::point_of(Index state) const {
  if (state >= surface().size()) return access_nodes_.points[access_node_of(state)];
  const Cell c = surface().cell(state);
  return frame().centre({c.x, c.y % (frame().height + 1)});
}

double TravelMap::along_m(Index state, std::size_t section, bool at_end) const {
  const std::size_t node = access_node_of(state);
  return node >= region_.roads.nodes.size() ? access_nodes_.along_m[node]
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
    const Arcs::Arc arc = arcs_->from(step.from)[step.arc];
    const int section = section_of(arc);
    if (section < 0) continue;
    const Stretch own{section, along_m(state, section, !arc.reversed),
                      along_m(step.from, section, arc.reversed)};
    metres += std::abs(own.to_m - own.from_m);
    if (ridden && (ridden->section != own.section || ridden->to_m != own.from_m)) draw();
    ridden = Stretch{own.section, ridden ? ridden->from_m : own.from_m, own.to_m};
  }
  draw();
  return {metres, point_of(state)};
}

std::vector<TravelMap::Catchments> TravelMap::catchments(const Search& search) const {
  const Surface& ground = surface();
  // Of a grid that no party starts in, only the cells on others' ways get a label.
  Grid<float> cells(ground.width(), frame().height + parties_.back().offset.y, kNoData);
  const Index end_of_cells = ground.index({0, cells.height()});
  std::unordered_map<Index, float> other_cells;
  LargeVector<float> nodes(std::size_t{stages_} * stage_nodes_, kNoData);
  const auto label = [&](Index state) -> float& {
    if (state < end_of_cells) return cells[ground.cell(state)];
    return state < ground.size() ? other_cells.try_emplace(state, kNoData).first->second
                                 : nodes[state - ground.size()];
  };
  for (std::size_t i = facilities().size(); i-- > 0;)
    for (const SnappedLocation::Connector& connector : facilities()[i].connectors)
      if (search.costs()[connector.state] == connector.minutes.back)
        label(connector.state) = static_cast<float>(region_.facilities[i].id);
  std::vector<Index> way;
  const auto label_of = [&](Index state) {
    for (way.clear(); std::isnan(label(state)); state = search.state_before(state))
      way.push_back(state);
    for (const Index passed : way) label(passed) = label(state);
    return label(state);
  };
  for (Index cell = 0; arcs_ && cell < end_of_cells; ++cell)
    if (arcs_->has_any(cell) && search.costs()[cell] < kUnreached)
      if (const Index before = search.state_before(cell); before >= ground.size())
        label(cell) = label_of(before);
  label_along_paths(search, kUnreached, cells);
  std::vector<Catchments> found(parties_.size());
  for (std::size_t i = 0; i < found.size(); ++i)
    for (const SnappedLocation& home : parties_[i].homes) {
      Arrival best = arrival(search, home);
      float& id =
          found[i].homes.emplace_back(best.minutes < kUnreached ? label_of(best.state) : kNoData);
      for (const auto& [facility, minutes] : home.neighbours)
        if (home.point && minutes.there < best.minutes)
          std::tie(best.minutes, id) =
              std::pair(minutes.there, static_cast<float>(region_.facilities[facility].id));
    }
  for (std::size_t i = 0; i < found.size() && found.size() > 1; ++i)
    found[i].cells = tabulate(frame(), [&](Cell c) { return cells[c + parties_[i].offset]; });
  if (found.size() == 1) found.front().cells = std::move(cells);
  return found;
}

}  // namespace wend
