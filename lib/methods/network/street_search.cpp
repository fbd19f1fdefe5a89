#include "network/street_search.hpp"

#include "geometry/geos.hpp"
#include "grid/filters.hpp"
#include "search/search.hpp"

namespace wend {

namespace {
/// The distance in metres to the nearest of some lines.
Grid<float> metres_from(const Frame& frame, const Lines& lines, const Area& filled = {}) {
  auto marked = frame.grid<std::uint8_t>(0);
  const auto mark = [&](Cell c) { marked[c] = 1; };
  for (const Line& line : lines) for_each_cell_on(frame, line, mark);
  for (const Polygon& polygon : filled) for_each_cell_in(frame, polygon, mark);
  Grid<float> metres = distance_to(frame, [&](Cell c) { return marked[c] != 0; });
  for (float& own : metres) own *= static_cast<float>(frame.cell_size);
  return metres;
}

/// Cells fine enough to show a gap between two houses, unless they would be too many.
Frame street_frame(const Box& box) {
  constexpr double kCellM = 2.5;
  constexpr double kMostCells = 1e6;
  const double cell_m = std::max(kCellM, std::sqrt(box.width() * box.height() / kMostCells));
  return {1 + static_cast<int>(box.width() / cell_m),
          1 + static_cast<int>(box.height() / cell_m),
          {box.low.x, box.high.y},
          cell_m};
}

/// Draws each point towards its neighbours, as long as it stays as far from everything as it was,
/// or far enough.
void ease(Line& line, const Frame& frame, const Grid<float>& room_m) {
  constexpr int kRounds = 150;
  constexpr float kEnoughM = 3;
  const auto room = [&](Point p) { return room_m.get(frame.cell_at(p), 0); };
  for (int round = 0; round < kRounds; ++round)
    for (std::size_t i = 1; i + 1 < line.size(); ++i) {
      const Point to = between(line[i], between(line[i - 1], line[i + 1], 0.5), 0.5);
      if (room(to) >= std::min(kEnoughM, room(line[i]))) line[i] = to;
    }
}
}  // namespace

Line line_between_buildings(const Line& stretch, double margin_m, const Terrain& terrain,
                            const FootprintIndex& buildings, const Lines& others) {
  // Each of these distances doubles the cost.
  constexpr float kFromWallM = 4.5F;
  constexpr float kFromWayM = 8;
  constexpr float kAstrayM = 150;
  // A street has houses along it, so the ground behind them costs more.
  constexpr float kFrontageM = 15;
  constexpr float kBehind = 0.3F;
  constexpr float kDoublingSlope = 0.15F;
  constexpr float kThroughAHouse = 300;
  constexpr float kThroughWater = 20;
  const Frame frame = street_frame(bounds(stretch).grown(margin_m));
  Area houses;
  Lines walls;
  for (const std::size_t number : buildings.near(frame.box())) {
    houses.push_back(buildings.footprint(number));
    walls.insert(walls.end(), houses.back().begin(), houses.back().end());
  }
  Grid<float> room_m = metres_from(frame, walls, houses);
  const Grid<float> to_way_m = metres_from(frame, others);
  const Grid<float> astray_m = metres_from(frame, {stretch});
  const Cell from = frame.cell_at(stretch.front());
  const Cell to = frame.cell_at(stretch.back());
  CostField field{
      RoadCost{kDoublingSlope}, frame.cell_size, frame.grid(kNoData), {}, frame.grid(kNoData)};
  field.height.for_each_cell([&](Cell c) {
    const Cell coarse = terrain.frame.cell_at(frame.centre(c));
    const bool at_an_end = std::min(squared(c - from), squared(c - to)) <= 2;
    if (astray_m[c] > margin_m || (!at_an_end && (to_way_m[c] == 0 || !terrain.open(coarse))))
      return;
    const auto square = [](float x) { return x * x; };
    field.height[c] = static_cast<float>(terrain.height_at(frame.centre(c)));
    field.friction[c] = 1 + square(astray_m[c] / kAstrayM) + square(kFromWayM / (to_way_m[c] + 4)) +
                        (room_m[c] == 0 ? kThroughAHouse : square(square(kFromWallM / room_m[c]))) +
                        kBehind * std::min(room_m[c] / kFrontageM, 1.0F) +
                        (wide_depth(terrain, coarse) > 0 ? kThroughWater : 0);
  });
  const Surface surface(std::move(field), Neighbourhood::named("16"));
  Line line = frame.line(Search(surface).find_path(from, to));
  if (line.size() < 2) return {};
  line.front() = stretch.front();
  line.back() = stretch.back();
  line = resample(line, 2 * frame.cell_size);
  for (std::size_t i = 0; i < room_m.size(); ++i) room_m[i] = std::min(room_m[i], to_way_m[i]);
  ease(line, frame, room_m);
  return simplify(line, frame.cell_size / 10);
}

}  // namespace wend
