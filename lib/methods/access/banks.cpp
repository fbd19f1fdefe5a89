#include "access/banks.hpp"

namespace wend {

Banks::Banks(const RoadGraph& graph, const Incidence& incidence, const AccessNodes& access_nodes,
             const Walking& ground)
    : graph_(graph),
      incidence_(incidence),
      access_nodes_(access_nodes),
      ground_(ground),
      frame_(ground.frame()),
      banks_(access_nodes.size(), kNone),
      doubtful_(access_nodes.size()) {}

Arcs::Edge Banks::edge(Index node, Cell c, BothWays from_cell, int section) const {
  return {node, static_cast<Index>(c.y) * frame_.width + c.x, from_cell.back, from_cell.there,
          static_cast<std::uint32_t>(section)};
}

/// Whatever passes between two centres closes the cell in which it does so. So an access node is on
/// the side of its own cell if that is open, and then on that of the other too.
void Banks::link(Index node, int section, const std::array<Cell, 2>& cells, double height_m,
                 std::span<Arcs::Edge> links) {
  const Point p = access_nodes_.points[node];
  const Cell own = frame_.cell_at(p);
  if (!ground_.open(own)) {
    doubtful_[node] = 1;
    return;
  }
  banks_[node] = own;
  for (std::size_t i = 0; i < cells.size(); ++i)
    if (const Cell c = cells.at(i); ground_.open(c))
      links[i] = edge(node, c, ground_.beside(c, p, height_m), section);
}

std::array<Cell, 4> Banks::cells_around(Index node) const {
  const Cell first =
      frame_.cell_at(access_nodes_.points[node] + Point{-0.5, 0.5} * frame_.cell_size);
  return {first, first + Cell{1, 0}, first + Cell{0, 1}, first + Cell{1, 1}};
}

bool Banks::is_in_the_open(Index node) const {
  return std::ranges::all_of(cells_around(node), [&](Cell c) { return ground_.open(c); });
}

int Banks::section_of(Index access_node) const {
  return static_cast<int>(std::ranges::upper_bound(access_nodes_.firsts, access_node) -
                          access_nodes_.firsts.begin()) -
         1;
}

/// Along the roads that lie on the ground.
template <class Visit>
void Banks::for_each_neighbour(Index node, Visit visit) const {
  const auto counts = [&](int section) {
    const RoadRules& rules = graph_.rules_of(section);
    return rules.usable() && rules.ordinary() && (with_planned_ || rules.project < 0);
  };
  if (node >= graph_.nodes.size()) {
    const int section = section_of(node);
    if (!counts(section)) return;
    visit(node > access_nodes_.firsts[section] ? node - 1 : graph_.sections[section].from);
    visit(node + 1 < access_nodes_.firsts[section + 1] ? node + 1 : graph_.sections[section].to);
    return;
  }
  for (const auto [section, last] : incidence_.at(node)) {
    if (!counts(section)) continue;
    if (access_nodes_.firsts[section] == access_nodes_.firsts[section + 1])
      visit(last ? graph_.sections[section].from : graph_.sections[section].to);
    else
      visit(last ? access_nodes_.firsts[section + 1] - 1 : access_nodes_.firsts[section]);
  }
}

/// The open cell nearest to a point, of those beside it that are a few steps from the bank before.
Cell Banks::next_bank(Cell before, Point p) const {
  constexpr int kMostSteps = 4;
  constexpr int kReach = 3;
  // A bit for each cell of a square around the point, in rows of eight, of which the last stays
  // clear.
  const Cell own = frame_.cell_at(p);
  const auto bit = [](Cell o) { return std::uint64_t{1} << (8 * (o.y + kReach) + o.x + kReach); };
  if (std::max(std::abs(before.x - own.x), std::abs(before.y - own.y)) > kReach) return kNone;
  std::uint64_t open = 0;
  for_each_offset(2, [&](Cell o) { open |= ground_.open(own + o) ? bit(o) : 0; });
  std::uint64_t found = bit(before - own);
  for (int step = 0; step < kMostSteps; ++step)
    found |= (found << 1 | found >> 1 | found << 8 | found >> 8) & open;
  Cell best = kNone;
  double least = kInfinity;
  for_each_offset(1, [&](Cell o) {
    if (const Point way = frame_.centre(own + o) - p;
        (found & bit(o)) != 0 && dot(way, way) < least)
      std::tie(best, least) = std::pair(own + o, dot(way, way));
  });
  return best;
}

/// For a node that no road leads to from open ground. An end lands on the first open cell ahead of
/// it, since a cell is often wider than a bridge.
Cell Banks::guessed_bank(Index node) const {
  constexpr int kQuartersAhead = 8;
  const Point p = access_nodes_.points[node];
  const auto open = [&](Cell c) { return ground_.open(c); };
  if (node < graph_.nodes.size() && incidence_.at(node).size() == 1) {
    const auto [section, last] = incidence_.at(node)[0];
    const Line& line = graph_.sections[section].line;
    const Point onward = p - (last ? line[line.size() - 2] : line[1]);
    for (int quarter = 0; quarter <= kQuartersAhead && norm(onward) > 0; ++quarter)
      if (const Cell c =
              frame_.cell_at(p + onward * (quarter * frame_.cell_size / 4 / norm(onward)));
          open(c))
        return c;
  }
  const auto nearest = frame_.nearest(p, 1.2 * frame_.cell_size, open);
  return nearest ? frame_.cell_at(*nearest) : kNone;
}

void Banks::spread(std::vector<Index> front) {
  for (std::size_t i = 0; i < front.size(); ++i)
    for_each_neighbour(front[i], [&, before = banks_[front[i]]](Index next) {
      if (banks_[next] != kNone) return;
      banks_[next] = next_bank(before, access_nodes_.points[next]);
      if (banks_[next] != kNone) front.push_back(next);
    });
}

void Banks::settle(bool planned) {
  with_planned_ = planned;
  std::vector<Index> unknown;
  std::vector<Index> front;
  for (Index node = 0; node < banks_.size(); ++node) {
    if (banks_[node] != kNone) continue;
    bool on_a_road = false;
    for_each_neighbour(node, [&](Index next) {
      on_a_road = true;
      if (banks_[next] != kNone) front.push_back(next);
    });
    if (on_a_road) unknown.push_back(node);
  }
  spread(std::move(front));
  // The ends of roads come first, and they guess best.
  for (const Index node : unknown)
    if (banks_[node] == kNone &&
        (doubtful_[node] != 0 || (node < graph_.nodes.size() && incidence_.at(node).size() == 1)) &&
        (banks_[node] = guessed_bank(node)) != kNone)
      spread({node});
}

std::vector<Arcs::Edge> Banks::remaining_links() {
  for (Index node = 0; node < graph_.nodes.size(); ++node)
    if (is_in_the_open(node)) banks_[node] = frame_.cell_at(access_nodes_.points[node]);
  // What exists must not depend on what is planned.
  settle(false);
  std::vector<Arcs::Edge> links;
  const auto link_to = [&](Index node, Cell c, int section) {
    if (c != kNone)
      links.push_back(edge(
          node, c, ground_.at_pace_of(c, frame_.centre(c), access_nodes_.points[node]), section));
  };
  for (const bool planned : {false, true}) {
    if (planned && std::ranges::none_of(graph_.rules,
                                        [](const RoadRules& rules) { return rules.project >= 0; }))
      break;
    if (planned) settle(true);
    for (int section = 0; section < std::ssize(graph_.sections); ++section) {
      if ((graph_.rules_of(section).project >= 0) != planned) continue;
      for (Index node = access_nodes_.firsts[section]; node < access_nodes_.firsts[section + 1];
           ++node)
        if (doubtful_[node] != 0) link_to(node, banks_[node], section);
      for (const int node : {graph_.sections[section].from, graph_.sections[section].to}) {
        if (!is_entrance(graph_, incidence_, node, section)) continue;
        if (!is_in_the_open(node))
          link_to(node, banks_[node] != kNone ? banks_[node] : guessed_bank(node), section);
        else
          for (const Cell c : cells_around(node))
            if (const auto walk = ground_.between(frame_.centre(c), access_nodes_.points[node]))
              links.push_back(edge(node, c, *walk, section));
      }
    }
  }
  return links;
}

}  // namespace wend
