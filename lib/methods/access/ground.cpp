#include "access/ground.hpp"

#include <algorithm>
#include <atomic>
#include <map>

#include "access/speeds.hpp"
#include "core/parallel.hpp"
#include "grid/sparse_grid.hpp"
#include "grid/thin_lines.hpp"

namespace wend {

Ground ground_of(Terrain&& terrain, Grid<float> paces, double wading_depth_m) {
  static constexpr float kFreest = 1e-3F;  // Nothing is crossed in no time.
  Terrain own = std::move(terrain);
  // Layer by layer, so that each pass runs in vectors.
  parallel_rows(own.frame.height, [&, deepest = static_cast<float>(wading_depth_m)](int y) {
    const std::span<float> row = paces.row(y);
    const auto change = [&](const Grid<float>& layer, auto pace_for) {
      if (!layer.empty()) std::ranges::transform(row, layer.row(y), row.begin(), pace_for);
    };
    if (own.crossing.empty())
      change(own.water_depth,
             [=](float pace, float depth) { return depth > deepest ? kNoData : pace; });
    for (Cell c{0, y}; c.x < own.crossing.width(); ++c.x)
      if (own.crossing[c] > 0 ? std::isnan(paces[c]) : own.water_depth.get(c, 0) > deepest)
        paces[c] = own.crossing[c] > 0 ? pace_of(kUsualWalk) : kNoData;
    change(own.friction, [](float pace, float friction) {
      return level_minutes(pace) * friction < kLeastRider ? pace * std::max(friction, kFreest)
                                                          : kNoData;
    });
    change(own.elevation,
           [](float pace, float height) { return std::isnan(height) ? kNoData : pace; });
  });
  return {own.frame, std::move(own.elevation), std::move(paces)};
}

std::vector<WayCell> cells_of(const Ground& ground, const Way& way) {
  const float pace = pace_of(way.speed);
  if (std::isnan(pace)) return {};
  const auto open = [&](Cell c) { return ground.open(c); };
  const auto has_height = [&](Cell c) { return !std::isnan(ground.heights[c]); };
  const Path trace =
      way.spans ? span_cells(ground.frame, way.line, open) : solid_trace(ground.frame, way.line);
  // Where there is no ground, the way runs straight from one edge to the next.
  std::map<Cell, float> raised;
  for (auto gap = trace.begin();
       (gap = std::find_if_not(gap, trace.end(), has_height)) != trace.end();) {
    const auto end = std::find_if(gap, trace.end(), has_height);
    const float before = gap == trace.begin() ? kNoData : ground.heights[*(gap - 1)];
    const float after = end == trace.end() ? kNoData : ground.heights[*end];
    const auto steps = static_cast<float>(end - gap + 1);
    for (float step = 1; gap != end; ++gap, ++step) {
      float height = before + (after - before) * step / steps;
      if (std::isnan(height) && way.spans)
        height = std::isnan(std::fmax(before, after)) ? 0 : std::fmax(before, after);
      for_each_offset(way.spans ? 0 : 1, [&](Cell o) {
        if (!std::isnan(height)) raised.emplace(*gap + o, height);
      });
    }
  }
  std::vector<WayCell> cells;
  for (const Cell c : way.spans ? trace : keep_to_bank(ground.frame, way.line, open))
    if (has_height(c) || raised.contains(c))
      cells.push_back({c, has_height(c) ? ground.heights[c] : raised[c], pace});
  return cells;
}

void lay(Ground& ground, std::span<const Way> ways) {
  std::vector<std::vector<WayCell>> all(ways.size());
  parallel_rows(static_cast<int>(ways.size()), [&](int i) { all[i] = cells_of(ground, ways[i]); });
  SparseGrid<std::uint8_t> laid(ground.frame.width, ground.frame.height, 0);
  for (const std::vector<WayCell>& cells : all)
    for (const auto& [c, height, pace] : cells)
      if (std::exchange(laid.at(c), 1) == 0 ||
          level_minutes(pace) < level_minutes(ground.paces[c])) {
        ground.heights[c] = height;
        ground.paces[c] = pace;
      }
}

CostField cost_of(Ground ground, bool more_riders) {
  std::atomic<bool> riders = more_riders;
  parallel_rows(ground.frame.height, [&](int y) {
    const std::span<float> paces = ground.paces.row(y);
    const std::span<float> heights = ground.heights.row(y);
    int ridden = 0;
    for (std::size_t x = 0; x < paces.size(); ++x) {
      ridden += paces[x] > kLeastRider ? 1 : 0;
      heights[x] = std::isnan(paces[x]) ? kNoData : heights[x];
      paces[x] = std::isnan(paces[x]) ? 0 : paces[x];
    }
    if (ridden > 0) riders = true;
  });
  return {PaceCost{riders},
          ground.frame.cell_size,
          std::move(ground.heights),
          std::move(ground.paces),
          {}};
}

}  // namespace wend
