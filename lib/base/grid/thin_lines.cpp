#include "grid/thin_lines.hpp"

#include <map>
#include <unordered_map>

#include "core/parallel.hpp"
#include "core/preconditions.hpp"
#include "grid/cell_search.hpp"
#include "grid/filters.hpp"

namespace wend {
namespace {

/// The largest or least value within a square round each cell, by doubling the square's reach.
Grid<float> spread(Grid<float> values, int radius, bool largest) {
  for (const Cell way : {Cell{1, 0}, Cell{0, 1}})
    for (int done = 0, jump = 1; done < radius;
         done += jump, jump = std::min(2 * done + 1, radius - done)) {
      const Grid<float> before = values;
      const Cell step{way.x * jump, way.y * jump};
      parallel_rows(values.height(), [&](int y) {
        for (Cell c{0, y}; c.x < values.width(); ++c.x)
          for (const Cell other : {c + step, c - step})
            values[c] = largest ? std::fmax(values[c], before.get(other, kNoData))
                                : std::fmin(values[c], before.get(other, kNoData));
      });
    }
  return values;
}

}  // namespace

Path solid_trace(const Frame& frame, const Line& line) {
  Path cells;
  for_each_cell_on(frame, line, [&](Cell c) {
    if (!cells.empty() && squared(c - cells.back()) == 2) cells.push_back({c.x, cells.back().y});
    if (cells.empty() || c != cells.back()) cells.push_back(c);
  });
  return cells;
}

Path keep_to_bank(const Frame& frame, const Line& line, const OpenCell& open) {
  constexpr double kAside = 3;
  constexpr double kAcross = 1e4;
  Path own = solid_trace(frame, line);
  if (std::ranges::all_of(own, open)) return own;
  struct Place {
    double price = kAside;
    double cost = kInfinity;
    Cell before{};
  };
  const auto hash = [](Cell c) { return static_cast<std::size_t>(c.y) * 40'503 + c.x; };
  std::unordered_map<Cell, Place, decltype(hash)> corridor(4 * own.size());
  for (const Cell c : own)
    for_each_offset(1, [&](Cell o) {
      if (frame.box().contains(frame.centre(c + o))) corridor[c + o];
    });
  for (const Cell c : own) corridor[c].price = 1;
  // Lines that meet must agree on the bank, so it depends on their end alone.
  const auto footing = [&](Point end, Cell cell) {
    const Cell bank = frame.cell_at(frame.nearest(end, 1.2 * frame.cell_size, open).value_or(end));
    return !open(cell) && corridor.contains(bank) && squared(bank - cell) <= 2 ? bank : cell;
  };
  const Cell first = footing(line.front(), own.front());
  const Cell last = footing(line.back(), own.back());
  const auto known = [&](Cell c) -> double& { return corridor[c].cost; };
  search_cells(first, known, [&](Cell here, double cost, const auto& offer) {
    if (here == last) return false;
    for_each_offset(1, [&](Cell o) {
      const auto next = corridor.find(here + o);
      if (next == corridor.end() ||
          (squared(o) == 2 && !open(here + Cell{o.x, 0}) && !open(here + Cell{0, o.y})))
        return;
      if (offer(next->first, cost + std::sqrt(squared(o)) * next->second.price +
                                 (open(next->first) ? 0 : kAcross)))
        next->second.before = here;
    });
    return true;
  });
  if (known(last) == kInfinity) return own;  // It leaves the frame and comes back.
  Path path{last};
  while (path.back() != first) path.push_back(corridor[path.back()].before);
  // A road that winds back on itself keeps the cells that the shortest way passes by, on its bank.
  for (std::size_t i = 0; i < path.size(); ++i)
    for (const Cell side : {Cell{1, 0}, Cell{-1, 0}, Cell{0, 1}, Cell{0, -1}, Cell{}})
      if (const auto next = corridor.find(path[i] + side);
          next != corridor.end() && next->second.price == 1 && open(next->first)) {
        next->second.price = kAside;
        path.push_back(next->first);
      }
  return path;
}

bool lies_between(Cell c, const OpenCell& open) {
  return std::ranges::any_of(std::array{Cell{1, 0}, Cell{0, 1}, Cell{1, 1}, Cell{1, -1}},
                             [&](Cell o) { return open(c + o) && open(c - o); });
}

Grid<std::uint8_t> find_lines(const Grid<float>& values, int radius, int least_length, bool high) {
  constexpr float kContrast = 0.75;
  // Closing takes out what is narrow and low, and opening what is narrow and high. The mean keeps
  // noise from passing for lines.
  const Grid<float> without = spread(spread(values, radius, !high), radius, high);
  const Grid<float> mean = local_mean(values, radius + 1);
  const auto stands_out = [&](Cell c) {
    return high ? std::max(without[c], mean[c]) < kContrast * values[c]
                : values[c] < kContrast * std::min(without[c], mean[c]);
  };
  Grid<std::uint8_t> seen(values.width(), values.height());
  Grid<std::uint8_t> lines = seen;
  values.for_each_cell([&](Cell start) {
    if (seen[start] != 0 || !stands_out(start)) return;
    Path piece{start};
    Box box;
    seen[start] = 1;
    for (std::size_t i = 0; i < piece.size(); ++i) {
      const Cell c = piece[i];
      box.add({1.0 * c.x, 1.0 * c.y});
      for_each_offset(1, [&](Cell o) {
        if (seen.get(c + o, 1) != 0 || !stands_out(c + o)) return;
        seen[c + o] = 1;
        piece.push_back(c + o);
      });
    }
    if (std::max(box.width(), box.height()) + 1 >= least_length)
      for (const Cell c : piece) lines[c] = 1;
  });
  return lines;
}

Path span_cells(const Frame& frame, const Line& line, const OpenCell& open) {
  require(!line.empty(), "the line has no points");
  constexpr double kFarthestCells = 2;
  Line longer = line;
  for (int end = 0; end < 2; ++end) {
    const Point tip = longer.back();
    const auto before =
        std::find_if(longer.rbegin(), longer.rend(), [&](Point p) { return p != tip; });
    if (before == longer.rend()) return {};
    const Point onward = (tip - *before) * (frame.cell_size / distance(tip, *before));
    for (int quarter = 0; quarter <= 4 * kFarthestCells; ++quarter)
      if (const Point p = tip + onward * (quarter / 4.0); open(frame.cell_at(p))) {
        longer.push_back(p);
        break;
      }
    std::reverse(longer.begin(), longer.end());
  }
  return solid_trace(frame, longer);
}

Path raise_span(Grid<float>& heights, const Path& cells) {
  if (cells.size() < 3 || std::isnan(heights[cells.front()] + heights[cells.back()])) return {};
  Path raised;
  for (std::size_t i = 1, ground = 0; i < cells.size(); ++i) {
    if (std::isnan(heights[cells[i]])) continue;
    for (std::size_t k = ground + 1; k < i; ++k) {
      heights[cells[k]] =
          std::lerp(heights[cells[ground]], heights[cells[i]],
                    static_cast<float>(k - ground) / static_cast<float>(i - ground));
      raised.push_back(cells[k]);
    }
    ground = i;
  }
  return raised;
}

}  // namespace wend
