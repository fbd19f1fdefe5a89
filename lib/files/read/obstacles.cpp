#include "read/obstacles.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "grid/filters.hpp"
#include "grid/thin_lines.hpp"
#include "io/crs.hpp"
#include "io/table_numbers.hpp"
#include "prepare/gates.hpp"
#include "recognise/contents.hpp"
#include "recognise/raster_layer.hpp"
#include "recognise/tags.hpp"
#include "recognise/words.hpp"

namespace wend {
namespace {

constexpr float kClosed = std::numeric_limits<float>::infinity();

void require_factor(const std::string& source, double factor) {
  if (factor < 0)
    throw Error("{} holds a friction of {}; friction is a factor on cost and must not be negative",
                source, factor);
}

void add_friction_layer(Terrain& terrain, const std::string& source, const Layer& layer, Ways& ways,
                        std::vector<Ways::Way>& lines) {
  const std::string named = Source(source).heeded_field();
  const auto field = layer.find({named.empty() ? "friction" : named});
  if (!field)
    throw Error("{}: layer '{}' needs a field 'friction', or one that '|field=' names; it has: {}",
                source, layer.name, layer.field_names());
  const auto factors = field_numbers(layer, *field, source);
  const bool marked =
      std::ranges::any_of(layer.features,
                          [&](const Feature& f) { return Tags(layer, f).is_passage(); }) ||
      layer.find({"bridge"});
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const Feature& feature = layer.features[i];
    const auto factor = static_cast<float>(factors[i].value_or(kNoData));
    require_factor(source, factor);
    if (std::isnan(factor)) continue;
    for (const Polygon& polygon : feature.polygons) {
      for_each_cell_in(terrain.frame, polygon, [&](Cell c) { terrain.friction[c] = factor; });
      const Box box = bounds(polygon);
      if (factor < kClosed && std::max(box.width(), box.height()) < 2 * terrain.frame.cell_size)
        continue;
      for_each_narrow_cell(terrain.frame, polygon, [&](Cell c) {
        lines.push_back({{terrain.frame.centre(c), terrain.frame.centre(c)}, factor});
      });
    }
    for (const Line& line : feature.lines) {
      if (Tags(layer, feature).is_passage() && factor < kClosed)
        ways.passages.push_back({line, factor});
      else
        lines.push_back({line, factor, !marked});
    }
  }
}

void add_barrier_features(const Frame& frame, const std::vector<Layer>& layers,
                          Grid<std::uint8_t>& closed) {
  const auto close = [&](Cell c) { closed[c] = 1; };
  Lines walls;
  Line gates;
  for (const Layer& layer : layers)
    for (const Feature& feature : layer.features) {
      if (const Tags tags(layer, feature);
          tags.any("barrier type kind fclass", words::kGates) || tags.set("entrance")) {
        const bool shut =
            tags.set("locked") || tags.any("foot", "no private") ||
            (tags.any("access", "no private") && !tags.any("foot", "yes designated permissive"));
        if (!shut) gates.insert(gates.end(), feature.points.begin(), feature.points.end());
        for (const Line& line : feature.lines) {
          if (!shut) gates.push_back(between(line.front(), line.back(), 0.5));
          walls.push_back(line);
        }
        continue;
      }
      walls.insert(walls.end(), feature.lines.begin(), feature.lines.end());
      for (const Polygon& polygon : feature.polygons) {
        for_each_cell_in(frame, polygon, close);
        // The outline too, or a polygon thinner than a cell would leak.
        walls.insert(walls.end(), polygon.begin(), polygon.end());
      }
    }
  for (const Line& wall : walls) for_each_cell_on(frame, wall, close);
  open_gates(frame, gates, walls, closed);
}

}  // namespace

Grid<float> read_friction_raster(const std::string& source, const Frame& frame) {
  const RasterLayer layer(source, frame, Role::kFriction);
  if (layer.is_classes()) layer.refuse_classes();
  if (const Raster& first = layer.tiles().front();
      layer.source().band.empty() && (first.band_names().front() == "elevation" ||
                                      (layer.source().unit.empty() && first.height_unit())))
    throw Error(
        "{0} holds heights and no friction; add that with `terrain.friction`, or name a band, "
        "as in '{0}|band=1'",
        layer.source().path);
  require_factor(layer.source().path, layer.survey().least());
  layer.record(layer.unit().empty() ? "factor" : layer.unit());
  if (layer.tiles().size() == 1 && layer.tiles().front().has_grid(frame))
    return layer.read({}, Raster::Resampling::kNearest);
  const auto finite = [](float value) { return value == kClosed ? kNoData : value; };
  Grid<float> friction = layer.read(finite, Raster::Resampling::kAverage);
  if (layer.survey().most() == kClosed) {
    const Grid<float> closed = layer.read(
        [](float value) { return value == kClosed ? 1.0F : 0.0F; }, Raster::Resampling::kMaximum);
    for (std::size_t i = 0; i < closed.size(); ++i)
      if (closed[i] > 0) friction[i] = kClosed;
  }
  // A mean keeps the cost of crossing a costly line, but not that of following a cheap one.
  const auto bounded = [](float value) { return std::min(value, 1e12F); };
  layer.for_each_line_cell(
      bounded, false, [&](Cell c, float value) { friction[c] = std::fmin(friction[c], value); });
  return friction;
}

void read_friction(Terrain& terrain, const std::string& source, Ways& ways) {
  const Frame& frame = terrain.frame;
  std::vector<Ways::Way> lines;
  if (holds_raster(source)) {
    terrain.friction = read_friction_raster(source, frame);
  } else {
    if (is_osm(source))
      throw Error(
          "{}: friction cannot come from an OSM file; give a raster, or features with a friction "
          "field",
          source);
    terrain.friction = frame.grid(kNoData);
    for (const Layer& layer : layers_for(source, {frame.crs, frame.box()}, Role::kFriction,
                                         {{Shape::kPolygon, Shape::kLine}}))
      add_friction_layer(terrain, source, layer, ways, lines);
  }
  std::ranges::replace_if(
      terrain.friction, [](float factor) { return std::isnan(factor); }, 1);
  // A line is a road if it is cheaper than the ground that it runs over, and else an obstacle.
  std::vector<Ways::Way> obstacles;
  for (Ways::Way& way : lines) {
    const Path cells = solid_trace(frame, way.line);
    const auto cheaper =
        std::ranges::count_if(cells, [&](Cell c) { return way.friction < terrain.friction[c]; });
    (2 * cheaper > std::ssize(cells) ? ways.roads : obstacles).push_back(std::move(way));
  }
  for (const Ways::Way& way : obstacles)
    for_each_cell_on(frame, way.line, [&](Cell c) { terrain.friction[c] = way.friction; });
  terrain.friction.for_each_cell([&](Cell c) {
    if (terrain.friction[c] < kClosed) return;
    terrain.friction[c] = 1;
    ways.add_wall(frame, c);
  });
}

void read_barriers(Terrain& terrain, const std::string& source, Ways& ways) {
  const Frame& frame = terrain.frame;
  const Window window{frame.crs, frame.box()};
  auto closed = frame.grid<std::uint8_t>(0);
  if (holds_raster(source)) {
    const RasterLayer layer(source, frame, Role::kBarriers);
    const std::set<float> classes = layer.chosen_classes();
    if (classes.empty() && layer.is_classes() && layer.survey().values().size() > 2)
      layer.refuse_classes();
    layer.record(classes.empty() ? "mask" : "classes");
    const Grid<float> marks = layer.read(
        [&](float value) {
          return (classes.empty() ? value > 0 : classes.contains(value)) ? 1.0F : 0.0F;
        },
        Raster::Resampling::kMaximum);
    std::ranges::transform(marks, closed.begin(), [](float mark) { return mark > 0 ? 1 : 0; });
  } else if (is_osm(source)) {
    const char* role = name_of(Role::kBarriers);
    const std::vector layers{
        read_tagged(source, window, role, Shape::kLine, "barrier", words::kWalls,
                    "access foot locked"),
        read_tagged(source, window, role, Shape::kPoint, "barrier entrance",
                    std::string(words::kGates) + " yes main", "access foot locked")};
    if (const Box box = layers[0].box(); box.empty())
      note("{} holds no wall or fence", source);
    else if (box.overlap(window.box).empty())
      refuse_disjoint(source, box, window.crs, window.box, window.crs);
    add_barrier_features(frame, layers, closed);
    for (Line& line : read_passages(source, window)) ways.passages.push_back({std::move(line)});
  } else {
    const std::vector<Layer> layers = layers_for(source, window, Role::kBarriers, {});
    if (std::ranges::all_of(layers, [](const Layer& layer) {
          return layer.lines().empty() && layer.polygons().empty() && !layer.features.empty();
        }))
      throw Error("{} has no layer of polygons or lines", source);
    add_barrier_features(frame, layers, closed);
  }
  closed.for_each_cell([&](Cell c) {
    if (closed[c] != 0) ways.add_wall(frame, c);
  });
}

}  // namespace wend
