#include "earthworks/grading.hpp"

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "geometry/segment_index.hpp"

namespace wend {

namespace {
using Segment = SegmentIndex::Segment;

/// What the roads near a point ask of the ground there.
struct Demand {
  double floor = -kInfinity;
  double ceiling = kInfinity;
  double nearest = kInfinity;
  double bed = 0;
  Point foot{};            ///< On the nearest road.
  bool on_ground = false;  ///< Whether the nearest road is neither a bridge nor a tunnel.
};

Demand demand_at(Point p, const std::vector<const Segment*>& segments,
                 const std::vector<Road>& roads, const CrossSection& section) {
  Demand demand;
  for (const Segment* segment : segments) {
    const Road& road = roads[segment->line];
    const double share = project(p, segment->from, segment->to);
    const double away = distance(p, between(segment->from, segment->to, share));
    const double height =
        std::lerp(road.heights[segment->vertex], road.heights[segment->vertex + 1], share);
    const bool on_ground = road.structure == Structure::kSurface;
    // At a shared end the structure wins, so that the works stop square at its portal or abutment.
    if (const double rank = on_ground ? away : away - 1e-6; rank < demand.nearest)
      std::tie(demand.nearest, demand.bed, demand.on_ground, demand.foot) =
          std::tuple(rank, height, on_ground, between(segment->from, segment->to, share));
    if (!on_ground) continue;
    const double beyond = std::max(0.0, away - section.width_m / 2);
    demand.floor = std::max(demand.floor, height - beyond / section.fill_slope);
    demand.ceiling = std::min(demand.ceiling, height + beyond / section.cut_slope);
  }
  return demand;
}

/// Whether a fill would reach a point only over ground that is too steep for it.
bool is_beyond_a_wall(const Terrain& terrain, const Demand& demand, Point p,
                      const CrossSection& section) {
  if (demand.nearest <= section.width_m / 2) return false;
  const Line way = resample({between(demand.foot, p, section.width_m / 2 / demand.nearest), p},
                            std::clamp(terrain.frame.cell_size / 4, 0.5, 2.0));
  return std::ranges::adjacent_find(way, [&](Point a, Point b) {
           return terrain.height_at(a) - terrain.height_at(b) >
                  kSteepestFilled * distance(a, b) + 1e-4;
         }) != way.end();
}

/// The side slopes run until they meet the ground, and fade out over the last third of the blend.
double change_for(const Demand& demand, double ground, const CrossSection& section) {
  const double beyond = demand.nearest - section.width_m / 2;
  if (!demand.on_ground || beyond >= section.blend_m) return 0;
  if (beyond <= 0) return demand.bed - ground;
  const double shaped = demand.floor > demand.ceiling
                            ? (demand.floor + demand.ceiling) / 2
                            : std::clamp(ground, demand.floor, demand.ceiling);
  const double t = std::min(1.0, 3 * (1 - beyond / section.blend_m));
  return (shaped - ground) * t * t * (3 - 2 * t);
}
}  // namespace

Frame refine(const Frame& frame, double cell_size_m, const Box& box) {
  constexpr double kMostCells = 1e9;
  const Box part = box.overlap(frame.box());
  if (part.empty())
    throw Error("the window does not overlap the terrain; it is in the terrain's CRS");
  const double times = std::ceil(frame.cell_size / cell_size_m);
  const Cell first = frame.cell_at({part.low.x, part.high.y});
  const Point last = frame.to_grid({part.high.x, part.low.y});
  const double width = times * std::max(1.0, std::ceil(last.x - 1e-6) - first.x);
  const double height = times * std::max(1.0, std::ceil(last.y - 1e-6) - first.y);
  if (width * height > kMostCells)
    throw Error(
        "{:.0f} x {:.0f} cells are over the limit of {:.0f}; give a --window, or a --cell-size of "
        "at least {:.0f}",
        width, height, kMostCells,
        std::ceil(1.1 * frame.cell_size / times * std::sqrt(width * height / kMostCells)));
  return {static_cast<int>(width), static_cast<int>(height),
          frame.top_left + Point{1.0 * first.x, -1.0 * first.y} * frame.cell_size,
          frame.cell_size / times, frame.crs};
}

Grading::Grading(const Terrain& terrain, const std::vector<Road>& roads,
                 const CrossSection& section, Frame fine)
    : terrain_(terrain),
      frame_(std::move(fine)),
      tiles_(frame_.width / kTile + 1, frame_.height / kTile + 1) {
  const double reach = section.width_m / 2 + std::max(section.blend_m, section.clearing_m);
  const SegmentIndex index(lines_of(roads), reach);
  const double area = frame_.cell_size * frame_.cell_size;
  std::vector<Volumes> rows(tiles_.height());
  parallel_rows(tiles_.height(), [&](int y) {
    for (int x = 0; x < tiles_.width(); ++x) {
      const Cell corner{x * kTile, y * kTile};
      const Box box = bounds(frame_.line({corner, corner + Cell{kTile, kTile}})).grown(reach);
      std::vector<const Segment*> segments;
      index.near(box, [&](const Segment& s) {
        if (!bounds(Line{s.from, s.to}).overlap(box).empty()) segments.push_back(&s);
      });
      std::sort(segments.begin(), segments.end());
      segments.erase(std::unique(segments.begin(), segments.end()), segments.end());
      if (segments.empty()) continue;
      Grid<Change>& tile = tiles_[Cell{x, y}] = Grid<Change>(kTile, kTile);
      tile.for_each_cell([&](Cell o) {
        const Cell c = corner + o;
        if (c.x >= frame_.width || c.y >= frame_.height || std::isnan(ground(c))) return;
        const Demand demand = demand_at(frame_.centre(c), segments, roads, section);
        double change = change_for(demand, ground(c), section);
        if (change > 0 && is_beyond_a_wall(terrain, demand, frame_.centre(c), section)) change = 0;
        tile[o] = {static_cast<float>(change),
                   change != 0 || (demand.on_ground &&
                                   demand.nearest <= section.width_m / 2 + section.clearing_m)};
        (change > 0 ? rows[y].fill_m3 : rows[y].cut_m3) += std::abs(change) * area;
        if (tile[o].cleared) rows[y].cleared_m2 += area * terrain.vegetation.get(coarse(c), 0);
      });
    }
  });
  for (const Volumes& row : rows)
    volumes_ = {volumes_.cut_m3 + row.cut_m3, volumes_.fill_m3 + row.fill_m3,
                volumes_.cleared_m2 + row.cleared_m2};
}

}  // namespace wend
