#include "graph/road_grid.hpp"

#include <bit>
#include <unordered_map>

#include "grid/cell_search.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
double span_of(Cell step) { return std::sqrt(squared(step)); }
bool adjacent(Cell a, Cell b) { return std::abs(a.x - b.x) <= 1 && std::abs(a.y - b.y) <= 1; }
int direction_of(Cell step) {
  return static_cast<int>(std::ranges::find(kCompass, step) - kCompass.begin());
}
std::uint8_t bit(int direction) { return static_cast<std::uint8_t>(1 << (direction % 8)); }
}  // namespace

RoadGrid::RoadGrid(Frame frame, const Surface& surface)
    : frame_(std::move(frame)), surface_(surface), ids_(frame_.width, frame_.height, -1) {}

double RoadGrid::new_length_m(const Path& path) const {
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i)
    if (!has(path[i - 1]) || !has(path[i]))
      sum += span_of(path[i] - path[i - 1]) * frame_.cell_size;
  return sum;
}

bool RoadGrid::may_link(Cell a, Cell b) const {
  return surface_.open({a.x, b.y}) || surface_.open({b.x, a.y});
}

/// The cells under a path, without those that a diagonal or a hairpin can skip.
std::vector<RoadGrid::Stride> RoadGrid::strides(const Path& path) const {
  std::vector<Stride> all{{path.front(), 0}};
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Cell step = path[i] - path[i - 1];
    // Only a new cell needs its price, and most are road already.
    std::optional<float> rate;
    for_each_crossing(step, [&](Cell offset, float) {
      const Cell cell = path[i - 1] + offset;
      if (offset == Cell{} && i > 1) return;
      if (!rate && !has(cell))
        rate = static_cast<float>(surface_.step_cost(path[i - 1], path[i]) /
                                  (span_of(step) * frame_.cell_size));
      if (offset != Cell{}) all.push_back({cell, 0});
      all.back().cost_per_m = rate.value_or(0);
    });
  }
  std::vector<Stride> thin{all.front()};
  for (std::size_t i = 0; i + 1 < all.size();) {
    constexpr std::size_t kLookAhead = 12;
    std::size_t next = std::min(i + kLookAhead, all.size() - 1);
    while (next > i + 1 &&
           !(adjacent(all[i].cell, all[next].cell) && may_link(all[i].cell, all[next].cell)))
      --next;
    if (all[next].cell != all[i].cell) thin.push_back(all[next]);
    i = next;
  }
  return thin;
}

std::optional<Cell> RoadGrid::contact(Cell c) const {
  if (has(c)) return c;
  for (const int direction : {0, 1, 4, 5, 2, 3, 6, 7})
    if (const Cell near = c + kCompass[direction]; has(near) && may_link(c, near)) return near;
  return {};
}

double RoadGrid::way_m(Cell from, Cell to, double limit_m) const {
  if (!has(from) || !has(to)) return limit_m;
  if (from == to) return 0;
  if (spans_.empty() && adjacent(from, to) &&
      (vertices_[ids_[from]].links & bit(direction_of(to - from))) != 0)
    return std::min(limit_m, span_of(to - from) * frame_.cell_size);
  std::unordered_map<int, double> best;
  const auto known = [&](Cell c) -> double& {
    return best.try_emplace(ids_[c], kInfinity).first->second;
  };
  const auto ahead = [&](Cell c) { return span_of(to - c); };
  const auto expand = [&](Cell c, double so_far, const auto& offer) {
    if (c == to || (so_far + ahead(c)) * frame_.cell_size >= limit_m) return false;
    for_each_link(vertices_[ids_[c]].links, [&](int direction) {
      offer(c + kCompass[direction], so_far + span_of(kCompass[direction]));
    });
    for (auto [span, end] = spans_.equal_range(c); span != end; ++span)
      offer(span->second.first, so_far + span->second.second);
    return true;
  };
  search_cells(from, known, expand, ahead);
  return std::min(limit_m, known(to) * frame_.cell_size);
}

void RoadGrid::place(Stride stride, Path& added) {
  if (has(stride.cell)) return;
  ids_.at(stride.cell) = static_cast<int>(vertices_.size());
  vertices_.push_back({stride.cell, frame_.centre(stride.cell), stride.cost_per_m, rank_});
  added.push_back(stride.cell);
}

void RoadGrid::link(Cell a, Cell b, bool major) {
  if (a == b) return;
  const Cell left{a.x, b.y};
  const Cell right{b.x, a.y};
  if (left != a && left != b && has(left) &&
      (vertex(left).links & bit(direction_of(right - left))) != 0) {
    link(a, left, major);  // Meet the other diagonal instead of crossing it.
    link(left, b, major);
    return;
  }
  const int direction = direction_of(b - a);
  if ((vertex(a).links & bit(direction)) == 0) length_cells_ += span_of(b - a);
  for (const auto& [end, mask] : {std::pair(a, bit(direction)), std::pair(b, bit(direction + 4))}) {
    vertex(end).links |= mask;
    if (major) vertex(end).major_links |= mask;
  }
}

void RoadGrid::lay(std::span<const Stride> stretch, bool major, Path& added) {
  for (const Stride& stride : stretch) place(stride, added);
  for (std::size_t i = 1; i < stretch.size(); ++i)
    link(stretch[i - 1].cell, stretch[i].cell, major);
}

Path RoadGrid::add_route(const Path& path, bool major) {
  const std::vector<Stride> cells = strides(path);
  std::vector<std::pair<std::size_t, Cell>> contacts{{0, path.front()}};
  for (std::size_t i = 0; i < cells.size(); ++i)
    if (const auto road = contact(cells[i].cell)) contacts.emplace_back(i, *road);
  contacts.emplace_back(cells.size() - 1, path.back());

  Path added;
  place(cells.front(), added);
  for (std::size_t k = 1; k < contacts.size(); ++k) {
    const auto [first, from] = contacts[k - 1];
    const auto [last, to] = contacts[k];
    std::vector<Stride> stretch{{from, 0}};
    for (std::size_t i = first; i <= last; ++i) stretch.push_back(cells[i]);
    stretch.push_back({to, 0});
    double span = 0;
    for (std::size_t i = 1; i < stretch.size(); ++i)
      span += span_of(stretch[i].cell - stretch[i - 1].cell);
    // A stretch that saves less than this would be the twin of a road that is there.
    constexpr double kTwinRatio = 1.05;
    constexpr double kTwinCells = 3;
    const double limit_m = kTwinRatio * span * frame_.cell_size +
                           std::max(least_saving_m_, kTwinCells * frame_.cell_size);
    if (way_m(from, to, limit_m) == limit_m) lay(stretch, major, added);
  }
  return added;
}

Path RoadGrid::add_branch(const Path& path, bool major) {
  std::vector<Stride> cells = strides(path);
  for (std::size_t i = cells.size(); i-- > 0;)
    if (const auto road = contact(cells[i].cell)) {
      cells.erase(cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(i));
      cells.insert(cells.begin(), {*road, cells.front().cost_per_m});
      break;
    }
  Path added;
  lay(cells, major, added);
  return added;
}

Path RoadGrid::add_link(Cell a, Cell b) {
  Path added;
  if (may_link(a, b)) lay(strides({a, b}), false, added);
  return added;
}

Path RoadGrid::add_line(const Line& line) {
  Path added;
  std::optional<Cell> before;
  for_each_cell_on(frame_, line, [&](Cell c) {
    if (!surface_.open(c)) return;
    if (before && adjacent(*before, c))
      std::ranges::copy(add_link(*before, c), std::back_inserter(added));
    before = c;
  });
  return added;
}

void RoadGrid::add_span(Cell a, Cell b, double length_m) {
  Path added;
  for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)}) {
    place({from, 1}, added);
    spans_.emplace(from, std::pair(to, length_m / frame_.cell_size));
  }
}

void RoadGrid::pin(Point place) {
  const Cell c = frame_.cell_at(place);
  if (!has(c) || vertex(c).pinned) return;
  vertex(c).pinned = true;
  if (may_move(vertex(c), place, true)) vertex(c).at = place;
}

void RoadGrid::prune(int least_rank) {
  for (Vertex& start : vertices_)
    for (Vertex* end = &start;
         !end->pinned && end->rank >= least_rank && std::popcount(end->links) == 1;) {
      const int direction = std::countr_zero(end->links);
      length_cells_ -= span_of(kCompass[direction]);
      end->links = end->major_links = 0;
      end = &vertex(end->cell + kCompass[direction]);
      end->links &= ~bit(direction + 4);
      end->major_links &= end->links;
    }
}

}  // namespace wend
