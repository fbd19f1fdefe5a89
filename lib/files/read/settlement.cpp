#include "read/settlement.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"
#include "grid/filters.hpp"
#include "grid/settlement.hpp"
#include "io/osm.hpp"
#include "io/table.hpp"
#include "read/buildings.hpp"
#include "read/people.hpp"
#include "read/places.hpp"
#include "recognise/contents.hpp"
#include "recognise/place_columns.hpp"
#include "recognise/raster_layer.hpp"
#include "recognise/words.hpp"

namespace wend {

namespace {

/// The percentage built, or nothing if the raster is one of people.
std::optional<Grid<float>> built_up_raster(const std::string& source, const Frame& frame) {
  constexpr float kWorldCoverBuilt = 50;
  const RasterLayer layer(source, frame, Role::kSettlement);
  const std::string unit = layer.unit();
  const float most = layer.survey().most();
  const auto read = [&](const std::string& as, const RasterLayer::Meaning& percent) {
    layer.record(as);
    return layer.read(percent, Raster::Resampling::kAverage);
  };
  const auto times = [](double factor) {
    return [factor](float value) {
      return std::clamp(static_cast<float>(value * factor), 0.0F, 100.0F);
    };
  };
  std::set<float> classes = layer.chosen_classes();
  if (classes.empty() && layer.is_world_cover()) classes = {kWorldCoverBuilt};
  if (!classes.empty())
    return read("classes", [&](float code) { return classes.contains(code) ? 100.0F : 0.0F; });
  const bool named_built = layer.named(words::kBuilt);
  const bool named_people = layer.named(words::kPeopleRasters);
  const double cell_m2 = std::pow(layer.tiles().front().resolution_m(), 2);
  if (is_one_of(unit, "% percent")) return read("percent built", times(1));
  if (unit == "fraction") return read("fraction built", times(100));
  if (is_one_of(unit, "m2 m^2 m² sqm")) return read("square metres built", times(100 / cell_m2));
  if (!unit.empty() || (named_people && !named_built)) return {};
  if (layer.is_mask()) return read("mask of built ground", times(100));
  if (layer.is_classes()) layer.refuse_classes();
  if (!named_built && !(layer.tiles().front().band_info().bits == 8 && most <= 100)) return {};
  // GHS-BUILT-S gives the square metres in each cell.
  if (most > 100 || (layer.named("ghs") && layer.named("s")))
    return read("square metres built", times(100 / cell_m2));
  return most <= 1 && !layer.tiles().front().band_info().whole ? read("fraction built", times(100))
                                                               : read("percent built", times(1));
}

/// Nothing if the features are places or tracts, not buildings.
std::optional<Grid<float>> buildings(const std::string& source, const Frame& frame) {
  constexpr double kHouseM2 = 100;  // Of a building that is only a point.
  const Layer layer =
      read_building_layer(source, {frame.crs, frame.box()}, name_of(Role::kSettlement));
  if (counts_people(layer)) return {};
  Grid<float> built = frame.grid(0.0F);
  for (const Feature& feature : layer.features) {
    for (const Polygon& polygon : feature.polygons)
      for_each_share_in(frame, polygon, [&](Cell c, double fraction) {
        built[c] += static_cast<float>(100 * fraction);
      });
    for (const Point p : feature.points)
      if (built.contains(frame.cell_at(p)))
        built[frame.cell_at(p)] +=
            static_cast<float>(100 * kHouseM2 / frame.cell_size / frame.cell_size);
  }
  for (float& percent : built) percent = std::min(percent, 100.0F);
  return built;
}

/// Google's Open Buildings lists each with its centre and its area. Nothing for any other table.
std::optional<Grid<float>> listed_buildings(const std::string& source, const Frame& frame) {
  PlaceOptions options{.population_field = std::string(words::kFootprintColumns),
                       .keeps_repeats = true};
  const Table table = read_table(source, is_header_of_places, "columns of coordinates");
  if (!find_column(table.header, {options.population_field})) return {};
  Grid<float> built = frame.grid(0.0F);
  for (const Place& house : read_places(source, {frame.crs, frame.box()}, options))
    if (const Cell c = frame.cell_at(house.at.value_or(frame.top_left - Point{1, 0}));
        built.contains(c))
      built[c] = std::min(100.0F, built[c] + static_cast<float>(100 * house.population.value_or(0) /
                                                                frame.cell_size / frame.cell_size));
  return built;
}

}  // namespace

std::optional<Tally> add_settlement(Terrain& terrain, const std::string& source) {
  const Frame& frame = terrain.frame;
  std::optional<Grid<float>> built;
  if (holds_raster(source))
    built = built_up_raster(source, frame);
  else if (is_osm(source) || !is_table(source))
    built = buildings(source, frame);
  else
    built = listed_buildings(source, frame);
  std::optional<Tally> tally;
  if (!built) {
    const People people = read_people(source, terrain);
    built = frame.grid(0.0F);
    people.for_each(frame, [&](Cell c, double count) {
      (*built)[c] +=
          static_cast<float>(100 * count * kBuiltM2PerPerson / frame.cell_size / frame.cell_size);
    });
    tally = people.tally;
  }
  terrain.settlement =
      tabulate(frame, [&](Cell c) { return terrain.open(c) && (*built)[c] > 0 ? (*built)[c] : 0; });
  if (std::ranges::all_of(terrain.settlement, [](float percent) { return percent == 0; }))
    throw Error("{} shows no people or buildings on this terrain", source);
  return tally;
}

}  // namespace wend
