#include "earthworks/grading.hpp"

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "earthworks/pads.hpp"
#include "geometry/segment_index.hpp"

namespace wend {

namespace {
using Segment = SegmentIndex::Segment;

/// What the roads and pads near a point ask of the ground there.
struct Demand {
  double floor = -kInfinity;
  double ceiling = kInfinity;
  double beyond = kInfinity;  ///< The nearest edge; negative inside it.
  double bed = 0;
  Point edge{};
  bool on_ground = false;  ///< Whether the nearest is neither a bridge nor a tunnel.
  double paved = 0;

  /// `foot` is the nearest point of a centre line, or of a pad.
  void add(Point p, Point foot, double half_width, double height, bool ground,
           const CrossSection& section) {
    const double away = distance(p, foot);
    // At a shared end the structure wins, so that the works stop square at its portal or abutment.
    if (const double rank = away - half_width - (ground ? 0 : 1e-6); rank < beyond)
      std::tie(beyond, bed, on_ground, edge) = std::tuple(
          rank, height, ground, away > half_width ? between(foot, p, half_width / away) : p);
    if (!ground) return;
    floor = std::max(floor, height - std::max(0.0, away - half_width) / section.fill_slope);
    ceiling = std::min(ceiling, height + std::max(0.0, away - half_width) / section.cut_slope);
  }
};

/// The roads and pads that bear on one tile.
struct Nearby {
  std::vector<const Segment*> segments;
  std::vector<const Pad*> pads;
};

Demand demand_at(Point p, const Nearby& near, const std::vector<Road>& roads,
                 const CrossSection& section, double verge_m, double cell_size) {
  Demand demand;
  for (const Segment* segment : near.segments) {
    const Road& road = roads[segment->line];
    const double t_along = project(p, segment->from, segment->to);
    const Point foot = between(segment->from, segment->to, t_along);
    const double half = section.of(road).width_m / 2;
    const bool on_ground = road.structure == Structure::kSurface;
    demand.add(p, foot, half + verge_m,
               std::lerp(road.heights[segment->vertex], road.heights[segment->vertex + 1], t_along),
               on_ground, section);
    if (on_ground)
      demand.paved = std::max(
          demand.paved, 0.5 + (std::max(half, 0.71 * cell_size) - distance(p, foot)) / cell_size);
  }
  for (const Pad* pad : near.pads) {
    const Point foot = nearest_in(*pad, p);
    demand.add(p, foot, kApronM + verge_m, pad->height, true, section);
    // A lane ends at a door, and does not dent the floor.
    if (foot == p)
      std::tie(demand.beyond, demand.bed, demand.on_ground) =
          std::tuple(-kInfinity, pad->height, true);
  }
  return demand;
}

/// Whether a fill would reach a point only over ground that is too steep for it.
bool is_beyond_a_wall(const Terrain& terrain, const Demand& demand, Point p) {
  if (demand.beyond <= 0) return false;
  const Line way = resample({demand.edge, p}, std::clamp(terrain.frame.cell_size / 4, 0.5, 2.0));
  return std::ranges::adjacent_find(way, [&](Point a, Point b) {
           return terrain.height_at(a) - terrain.height_at(b) >
                  kSteepestFilled * distance(a, b) + 1e-4;
         }) != way.end();
}

/// The side slopes run until they meet the ground, and fade out over the last third of the blend.
double change_for(const Demand& demand, double ground, const CrossSection& section) {
  if (!demand.on_ground || demand.beyond >= section.blend_m) return 0;
  if (demand.beyond <= 0) return demand.bed - ground;
  const double shaped = demand.floor > demand.ceiling
                            ? (demand.floor + demand.ceiling) / 2
                            : std::clamp(ground, demand.floor, demand.ceiling);
  const double t = std::min(1.0, 3 * (1 - demand.beyond / section.blend_m));
  return (shaped - ground) * t * t * (3 - 2 * t);
}

Nearby nearby(const Box& box, const SegmentIndex& roads, const std::vector<Pad>& pads,
              const std::vector<Box>& pad_boxes) {
  Nearby near;
  roads.near(box, [&](const Segment& s) {
    if (!bounds(Line{s.from, s.to}).overlap(box).empty()) near.segments.push_back(&s);
  });
  std::sort(near.segments.begin(), near.segments.end());
  near.segments.erase(std::unique(near.segments.begin(), near.segments.end()), near.segments.end());
  for (std::size_t i = 0; i < pads.size(); ++i)
    if (!pad_boxes[i].overlap(box).empty()) near.pads.push_back(&pads[i]);
  return near;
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
        "{:.0f} x {:.0f} cells are over the limit of {:.0f}; give a `window`, or a `cell_size` of "
        "at least {:.0f}",
        width, height, kMostCells,
        std::ceil(1.1 * frame.cell_size / times * std::sqrt(width * height / kMostCells)));
  return {static_cast<int>(width), static_cast<int>(height),
          frame.top_left + Point{1.0 * first.x, -1.0 * first.y} * frame.cell_size,
          frame.cell_size / times, frame.crs};
}

Grading::Grading(const Terrain& terrain, const std::vector<Road>& roads,
                 const CrossSection& section, Frame fine)
    : Grading(terrain, roads, section, std::move(fine), {}, 0) {}

Grading::Grading(const Terrain& terrain, const std::vector<Road>& roads,
                 const CrossSection& section, Frame fine, const std::vector<Pad>& pads,
                 double verge_m)
    : terrain_(terrain),
      frame_(std::move(fine)),
      tiles_(frame_.width / kTile + 1, frame_.height / kTile + 1) {
  double widest_m = section.width_m;
  for (const Road& road : roads) widest_m = std::max(widest_m, road.width_m);
  const double reach =
      widest_m / 2 + verge_m + std::max({section.blend_m, section.clearing_m, frame_.cell_size});
  const double near_cells =
      2 * (reach / frame_.cell_size + kTile) * length(lines_of(roads)) / frame_.cell_size;
  plan_more_memory(sizeof(Change) * std::min(near_cells, frame_.cells()),
                   "the cells near the roads", "use a larger `cell_size` or a `window`");
  std::vector<Box> pad_boxes;
  for (const Pad& pad : pads) pad_boxes.push_back(bounds(pad.outline));
  const SegmentIndex index(lines_of(roads), reach);
  const double area = frame_.cell_size * frame_.cell_size;
  std::vector<Volumes> rows(tiles_.height());
  parallel_rows(tiles_.height(), [&](int y) {
    for (int x = 0; x < tiles_.width(); ++x) {
      const Cell corner{x * kTile, y * kTile};
      const Box box = bounds(frame_.line({corner, corner + Cell{kTile, kTile}})).grown(reach);
      const Nearby near = nearby(box, index, pads, pad_boxes);
      if (near.segments.empty() && near.pads.empty()) continue;
      Grid<Change>& tile = tiles_[Cell{x, y}] = Grid<Change>(kTile, kTile);
      tile.for_each_cell([&](Cell o) {
        const Cell c = corner + o;
        if (c.x >= frame_.width || c.y >= frame_.height || std::isnan(ground(c))) return;
        const Demand demand =
            demand_at(frame_.centre(c), near, roads, section, verge_m, frame_.cell_size);
        double change = change_for(demand, ground(c), section);
        if (change > 0 && is_beyond_a_wall(terrain, demand, frame_.centre(c))) change = 0;
        tile[o] = {static_cast<float>(change),
                   change != 0 || (demand.on_ground && demand.beyond <= section.clearing_m),
                   static_cast<std::uint8_t>(std::lround(255 * std::min(1.0, demand.paved)))};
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
