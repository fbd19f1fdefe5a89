// The half of RoadGrid that turns cells into lines.
#include <bit>

#include "core/parallel.hpp"
#include "graph/road_grid.hpp"

namespace wend {

/// Whether a road that is not simply this one's continuation is near enough to be crossed.
bool RoadGrid::crowded(const Vertex& v) {
  int near = 0;
  bool forks = false;
  for_each_offset(2, [&](Cell offset) {
    if (!has(v.cell + offset)) return;
    ++near;
    forks = forks || std::popcount(vertex(v.cell + offset).links) != 2;
  });
  return forks || near > 5;
}

bool RoadGrid::may_move(const Vertex& v, Point to, bool check_crossings) {
  bool fine = true;
  for_each_link(v.links, [&](int direction) {
    const Vertex& end = vertex(v.cell + kCompass[direction]);
    if (surface_.guarded(surface_.index(v.cell))) {
      // Tried a little to either side, so that a line keeps off the very corner of a blocked cell.
      const Point aside = left_of(end.at - to) * 1e-3;
      for (const Point from : {to + aside, to - aside})
        fine = fine && frame_.clear(from, end.at, [&](Cell c) { return surface_.open(c); });
    }
    if (!check_crossings) return;
    for_each_offset(1, [&](Cell offset) {
      if (offset == Cell{} || !has(v.cell + offset) || v.cell + offset == end.cell) return;
      const Vertex& a = vertex(v.cell + offset);
      for_each_link(a.links, [&](int onward) {
        const Vertex& b = vertex(a.cell + kCompass[onward]);
        if (&b != &v && &b != &end && meeting(to, end.at, a.at, b.at)) fine = false;
      });
    });
  });
  return fine;
}

/// Draws each vertex towards the mean of its neighbours, which pulls staircases straight.
void RoadGrid::smooth() {
  constexpr int kRounds = 3;  // More would iron out the bends that the ground asks for.
  const double slack = 0.48 * frame_.cell_size;
  // Bands of rows that do not touch move at once.
  constexpr int kBandRows = 32;
  std::vector<std::vector<int>> bands(frame_.height / kBandRows + 2);
  for (int i = 0; i < std::ssize(vertices_); ++i)
    if (!vertices_[i].pinned && std::popcount(vertices_[i].links) > 1)
      bands[vertices_[i].cell.y / kBandRows].push_back(i);
  std::vector<std::uint8_t> careful(vertices_.size());
  parallel_for(bands.size(), [&](std::size_t band) {
    for (const int i : bands[band]) careful[i] = crowded(vertices_[i]) ? 1 : 0;
  });
  const auto move = [&](int i) {
    Vertex& v = vertices_[i];
    // A through road keeps its line where a lesser one joins it.
    const std::uint8_t links = std::popcount(v.major_links) == 2 ? v.major_links : v.links;
    Point sum;
    for_each_link(links,
                  [&](int direction) { sum = sum + vertex(v.cell + kCompass[direction]).at; });
    const Point centre = frame_.centre(v.cell);
    const Point shift = between(v.at, sum * (1.0 / std::popcount(links)), 0.6) - centre;
    const Point to =
        centre + Point{std::clamp(shift.x, -slack, slack), std::clamp(shift.y, -slack, slack)};
    if (may_move(v, to, careful[i] != 0)) v.at = to;
  };
  for (int turn = 0; turn < 2 * kRounds; ++turn)
    parallel_for(bands.size() / 2, [&](std::size_t pair) {
      std::ranges::for_each(bands[2 * pair + turn % 2], move);
    });
}

std::vector<Road> RoadGrid::draw() {
  smooth();
  const auto is_node = [&](const Vertex& v) {
    bool extended = false;
    for_each_link(v.links, [&](int direction) {
      extended = extended || vertex(v.cell + kCompass[direction]).rank > v.rank;
    });
    return v.pinned || extended || std::popcount(v.links) != 2 || std::popcount(v.major_links) == 1;
  };
  std::vector<std::uint8_t> drawn(vertices_.size());
  std::vector<Road> roads;
  const auto follow = [&](const Vertex& start, int direction) {
    if (((drawn[ids_[start.cell]] >> direction) & 1) != 0) return;
    Road road{{start.at}, ((start.major_links >> direction) & 1) != 0};
    for (const Vertex* v = &start;;) {
      const Vertex& next = vertex(v->cell + kCompass[direction]);
      const int back = 1 << ((direction + 4) % 8);
      drawn[ids_[v->cell]] |= 1 << direction;
      drawn[ids_[next.cell]] |= back;
      road.line.push_back(next.at);
      road.rank = std::max({road.rank, v->rank, next.rank});
      road.cost += distance(v->at, next.at) * (v->cost_per_m + next.cost_per_m) / 2;
      if (is_node(next) || &next == &start) break;
      direction = std::countr_zero(static_cast<unsigned>(next.links & ~back));
      v = &next;
    }
    road.line = drop_straight_vertices(road.line, 1e-6 * frame_.cell_size);
    roads.push_back(std::move(road));
  };
  for (const bool rings : {false, true})
    for (const Vertex& v : vertices_)
      if (rings || is_node(v)) for_each_link(v.links, [&](int direction) { follow(v, direction); });
  return roads;
}

}  // namespace wend
