#include "read/water.hpp"

#include <deque>

#include "core/error.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "geometry/segment_index.hpp"
#include "grid/filters.hpp"
#include "io/crs.hpp"
#include "recognise/contents.hpp"
#include "recognise/raster_layer.hpp"
#include "recognise/tags.hpp"

namespace wend {
namespace {

constexpr const char* kWaterKeys = "natural waterway landuse fclass water";
constexpr const char* kWaters =
    "water riverbank reservoir river canal stream drain ditch dock lake pond basin lagoon "
    "coastline";

/// The water of one file, before it is given depths.
class Waters {
 public:
  explicit Waters(Terrain& terrain)
      : terrain_(terrain), frame_(terrain.frame), wet_(frame_.grid(Wet::kDry)) {}

  void flood(Cell c) { wet_[c] = Wet::kDeep; }

  void add_narrow(Cell c, float depth_m) {
    add_river(c);
    terrain_.water_depth[c] = std::max(terrain_.water_depth[c], depth_m);
  }

  void add(const Layer& layer) {
    // A layer of many themes says which features are water. Any other is water throughout.
    const bool mixed = std::ranges::any_of(layer.features, [&](const Feature& feature) {
      const Tags tags(layer, feature);
      return tags.any(kWaterKeys, kWaters) ||
             tags.any(kWaterKeys,
                      "residential forest wood farmland wetland glacier building primary") ||
             tags.set("highway") || tags.set("building");
    });
    for (const Feature& feature : layer.features) {
      const Tags tags(layer, feature);
      if (mixed && !tags.any(kWaterKeys, kWaters)) continue;
      if (tags.set("tunnel") || tags.set("covered") ||
          tags.any("location", "underground indoor roof"))
        continue;
      if (tags.any(kWaterKeys, "coastline")) {
        coast_.insert(coast_.end(), feature.lines.begin(), feature.lines.end());
        continue;
      }
      for (const Line& line : feature.lines)
        for_each_cell_on(frame_, line, [&](Cell c) { add_river(c); });
      for (const Polygon& polygon : feature.polygons)
        add(polygon, tags.set("intermittent") || tags.set("seasonal"), tags.set("cut"));
    }
  }

  /// Outlines carry no depth, so the bed is taken to shelve evenly from the shore.
  void finish(const std::string& name) {
    constexpr double kShelf = 0.02;
    constexpr double kDeepestM = 100;
    constexpr float kSeasonalM = 0.3F;  // It can be waded, and is no place to build.
    add_sea();
    const Grid<float> offshore = distance_to(frame_, [&](Cell c) { return wet_[c] != Wet::kDeep; });
    wet_.for_each_cell([&](Cell c) {
      if (wet_[c] == Wet::kDry) return;
      const auto depth = static_cast<float>(
          std::min(kDeepestM, kShoreDepthM + kShelf * (offshore[c] - 0.5) * frame_.cell_size));
      terrain_.water_depth[c] =
          std::max(terrain_.water_depth[c], wet_[c] == Wet::kSeasonal ? kSeasonalM : depth);
    });
    if (cut_ > 0)
      note("{} holds only part of the shore of {} waters; they are closed with straight lines",
           name, cut_);
  }

 private:
  enum class Wet : std::uint8_t { kDry, kSeasonal, kDeep };
  static constexpr float kAboveWaterM = 15;  ///< What a DEM may be off by.

  void add_river(Cell c) {
    if (terrain_.river.empty()) terrain_.river = frame_.grid(0.0F);
    terrain_.river[c] = 1;
  }

  float median_height(const Path& cells) const {
    std::vector<float> heights;
    for (const Cell c : cells)
      if (terrain_.open(c)) heights.push_back(terrain_.elevation[c]);
    std::sort(heights.begin(), heights.end());
    return heights.empty() ? 0 : heights[heights.size() / 2];
  }

  void add(const Polygon& polygon, bool seasonal, bool cut) {
    const Box box = bounds(polygon);
    if (box.overlap(frame_.box()).empty()) return;
    // The straight line that closes a cut shore may run over land, which stands above the water.
    Path shore;
    for (const Point p : cut ? polygon.front() : Line()) shore.push_back(frame_.cell_at(p));
    const double highest = cut ? median_height(shore) + kAboveWaterM : kInfinity;
    bool shows = false;
    for_each_cell_in(frame_, polygon, [&](Cell c) {
      if (terrain_.elevation[c] > highest) return;
      wet_[c] = std::max(wet_[c], seasonal ? Wet::kSeasonal : Wet::kDeep);
      shows = shows || terrain_.open(c);
    });
    cut_ += cut && shows ? 1 : 0;
    // A pond can be walked round within its cell; a river cannot.
    if (seasonal || cut || std::max(box.width(), box.height()) < frame_.cell_size) return;
    for_each_narrow_cell(frame_, polygon, [&](Cell c) { add_narrow(c, kShoreDepthM); });
  }

  /// The sea is to the right of a coastline. Each cell takes the side of the coast nearest to it,
  /// which needs no closed rings.
  void add_sea() {
    if (coast_.empty()) return;
    const SegmentIndex index(coast_, frame_.cell_size);
    const auto at_sea = [&](Point p) {
      std::pair best(kInfinity,
                     0.0);  // At a corner, the side that the point is squarer to decides.
      double side = 0;
      index.near(Box{p, p}.grown(2.2 * frame_.cell_size), [&](const SegmentIndex::Segment& s) {
        if (s.from == s.to) return;
        const double left = cross(s.to - s.from, p - s.from) / distance(s.from, s.to);
        const std::pair own(
            std::round(1e3 * distance(p, between(s.from, s.to, project(p, s.from, s.to)))),
            -std::abs(left));
        if (own < best) std::tie(best, side) = std::pair(own, left);
      });
      return side < 0;
    };
    auto seen = frame_.grid<std::uint8_t>(0);
    std::deque<std::pair<Cell, bool>> front;
    Path shore;
    for (const Line& line : coast_)
      for_each_cell_on(frame_, line, [&](Cell on) {
        for_each_offset(1, [&](Cell o) {
          if (seen.get(on + o, 1) != 0) return;
          seen[on + o] = 1;
          if (front.emplace_back(on + o, at_sea(frame_.centre(on + o))).second)
            shore.push_back(on + o);
        });
      });
    const float highest = median_height(shore) + kAboveWaterM;
    for (; !front.empty(); front.pop_front()) {
      const auto [c, sea] = front.front();
      if (sea) flood(c);
      for (const Cell next : {c + Cell{1, 0}, c + Cell{-1, 0}, c + Cell{0, 1}, c + Cell{0, -1}})
        if (seen.get(next, 1) == 0 && !(sea && terrain_.elevation[next] > highest)) {
          seen[next] = 1;
          front.emplace_back(next, sea);
        }
    }
  }

  Terrain& terrain_;
  const Frame& frame_;
  Grid<Wet> wet_;
  Lines coast_;
  int cut_ = 0;
};

void add_water_raster(Terrain& terrain, const std::string& source, Waters& waters) {
  constexpr float kWorldCoverWater = 80;
  constexpr double kDeepestM = 11'000;
  const RasterLayer layer(source, terrain.frame, Role::kWater, kDeepestM);
  std::set<float> classes = layer.chosen_classes();
  if (classes.empty() && layer.is_world_cover()) classes = {kWorldCoverWater};
  const bool percent = is_one_of(layer.unit(), "% percent") ||
                       (layer.unit().empty() && layer.named("occurrence recurrence"));
  if (classes.empty() && !percent && layer.is_classes()) layer.refuse_classes();
  const bool outline = !classes.empty() || percent || layer.is_mask();
  const auto metres = layer.unit().empty() ? 1 : metres_in(layer.unit());
  if (!outline && !metres)
    throw Error("{0} is in '{1}', which is no unit of depth; name one, as in '{0}|unit=m'",
                layer.source().path, layer.unit());
  if (!outline && layer.survey().least() < 0 && layer.survey().most() <= 0)
    throw Error(
        "{} holds only negative values, and a depth counts downwards from the surface; negate them",
        layer.source().path);
  layer.record(!classes.empty()       ? "classes"
               : percent              ? "percent of the time"
               : outline              ? "mask"
               : layer.unit().empty() ? "m"
                                      : layer.unit());
  const auto meaning = [&](float value) -> float {
    if (!outline) return static_cast<float>(std::max(0.0F, value) * metres.value_or(1));
    return (classes.empty() ? value > (percent ? 50 : 0) : classes.contains(value)) ? 1 : 0;
  };
  const Grid<float> values = layer.read(meaning, Raster::Resampling::kAverage);
  values.for_each_cell([&](Cell c) {
    if (!outline)
      terrain.water_depth[c] = std::fmax(terrain.water_depth[c], values[c]);
    else if (values[c] >= 0.5)
      waters.flood(c);
  });
  layer.for_each_line_cell(meaning, true, [&](Cell c, float depth) {
    waters.add_narrow(c, outline ? kShoreDepthM : depth);
  });
}

}  // namespace

void read_water(Terrain& terrain, const std::string& source, Ways& ways) {
  const Window window{terrain.frame.crs, terrain.frame.box()};
  if (terrain.water_depth.empty()) terrain.water_depth = terrain.frame.grid(0.0F);
  Waters waters(terrain);
  if (holds_raster(source)) {
    add_water_raster(terrain, source, waters);
  } else if (is_osm(source)) {
    const char* role = name_of(Role::kWater);
    constexpr const char* kMore = "tunnel covered location intermittent seasonal";
    Box extent;
    for (const Layer& layer :
         {read_tagged(source, window, role, Shape::kPolygon, "natural waterway landuse",
                      "water riverbank reservoir", kMore, true),
          read_tagged(source, window, role, Shape::kLine, "waterway natural",
                      "river canal coastline", kMore)}) {
      waters.add(layer);
      if (!layer.box().empty()) extent.add(layer.box().outline());
    }
    if (extent.empty())
      note("{} holds no water", source);
    else if (extent.overlap(window.box).empty())
      refuse_disjoint(source, extent, window.crs, window.box, window.crs);
    for (Line& line : read_passages(source, window)) ways.passages.push_back({std::move(line)});
  } else {
    for (const Layer& layer :
         layers_for(source, window, Role::kWater, {{Shape::kPolygon, Shape::kLine}}))
      waters.add(layer);
  }
  waters.finish(Source(source).path);
}

}  // namespace wend
