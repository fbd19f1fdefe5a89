#include "access/ground.hpp"

#include <algorithm>
#include <atomic>

#include "access/speeds.hpp"
#include "core/parallel.hpp"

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
