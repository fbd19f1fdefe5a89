#include "read/works.hpp"

#include "core/report.hpp"
#include "core/text.hpp"
#include "design/along.hpp"
#include "earthworks/pads.hpp"
#include "graph/overlaps.hpp"
#include "io/products.hpp"
#include "io/table_numbers.hpp"
#include "read/buildings.hpp"
#include "read/trails.hpp"
#include "recognise/tags.hpp"

namespace wend {
namespace {

/// A route's file has its culverts and buildings beside its roads.
Works works_of_a_route(const std::string& path, const Layer& roads, const Frame& frame) {
  Works works{roads_of(roads)};
  auto road = works.roads.begin();
  for (const Feature& piece : roads.features)
    for (std::size_t i = 0; i < piece.lines.size(); ++i)
      (road++)->existing = Tags(roads, piece)["work"] == "upgrade";
  for (const Layer& layer : read_layers(path, {frame.crs})) {
    if (layer.name == "culverts") works.culverts += layer.features.size();
    if (layer.name == "buildings") works.demolitions += layer.features.size();
  }
  return works;
}

/// Any other lines get their culverts here, and their heights and bridges if they have none.
Works works_along(const std::string& path, const std::vector<Road>& given, const Terrain& terrain,
                  const std::optional<TerrainFile>& file, const RoadStandard& standard) {
  constexpr double kMarginM = 5000;
  constexpr double kMostCells = 1e6;
  const auto no_heights = [](const Road& road) {
    return std::ranges::all_of(road.heights, [](double z) { return z == 0; });
  };
  const bool on_the_ground =
      std::ranges::all_of(given, no_heights) ||
      std::ranges::any_of(given, [](const Road& road) { return road.heights.empty(); });
  if (on_the_ground) note("{} has no heights, so its roads follow the ground, eased", path);
  const Box around = bounds(lines_of(given)).grown(kMarginM);
  const RoadSite site(terrain, {.gullies = file ? file->gullies(terrain, around, kMostCells)
                                                : find_gullies(terrain, around, kMostCells)});
  const Costing costing(site, standard);
  Works works;
  for (Road road : given) {
    road.existing = false;
    const auto design = design_along(costing, {.corners = road.line, .curves = false},
                                     station_spacing_m(terrain, {}));
    if (!design) continue;
    if (road.structure == Structure::kSurface) works.culverts += design->culverts.size();
    for (Road& piece : on_the_ground ? design->route.alignment.pieces() : std::vector{road}) {
      if (road.structure != Structure::kSurface) piece.structure = road.structure;
      piece.width_m = road.width_m;
      works.roads.push_back(std::move(piece));
    }
  }
  return works;
}

void give_widths(std::vector<Road>& roads, const Layer& layer, const std::string& path) {
  constexpr double kLaneM = 2.5;
  constexpr double kStreetM = 4.5;
  const auto field = layer.find({"width_m"});
  const auto widths = field ? field_numbers(layer, *field, path)
                            : std::vector<std::optional<double>>(layer.features.size());
  auto road = roads.begin();
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    const std::string kind = Tags(layer, layer.features[i])["kind"];
    const bool is_lane = Tags(layer, layer.features[i]).any("kind class", "lane");
    const double width_m = widths[i].value_or(is_lane ? kLaneM : kind == "street" ? kStreetM : 0);
    for (std::size_t part = 0; part < layer.features[i].lines.size(); ++part)
      (road++)->width_m = std::clamp(width_m, 0.0, 200.0);
  }
}

std::vector<Road> given_roads(const Layer& layer, const std::string& path, bool own_widths) {
  std::vector<Road> roads = roads_of(layer);
  if (own_widths) give_widths(roads, layer, path);
  return std::ranges::all_of(roads, [](const Road& road) { return road.heights.empty(); })
             ? without_overlaps(roads)
             : roads;
}

/// A network's trails, each at a trail's own width and grades. Nothing is built for a ferry.
void add_trails(Works& works, const std::string& source, const Terrain& terrain,
                const std::optional<TerrainFile>& file) {
  const RoadStandard standard = RoadStandard::preset("trail");
  Layer layer = read_trails(Source(source), {terrain.frame.crs, terrain.frame.box()});
  std::erase_if(layer.features, [&](const Feature& way) { return Tags(layer, way).is_ferry(); });
  if (layer.features.empty()) return;
  Works trails =
      works_along(source + "|layername=trails", roads_of(layer), terrain, file, standard);
  works.fords = trails.culverts;
  for (Road& trail : trails.roads) {
    std::tie(trail.way, trail.width_m) = std::pair(WayKind::kTrail, standard.width_m);
    works.roads.push_back(std::move(trail));
  }
}

}  // namespace

RoadStandard standard_of(const Layer& roads, const std::string& path, std::string preset,
                         std::optional<double> width_m) {
  if (roads.features.empty()) return RoadStandard::preset("trail");
  if (const std::string own = Tags(roads, roads.features.front())["preset"];
      preset.empty() && is_one_of(own, "trail rural highway"))
    preset = own;
  RoadStandard standard = RoadStandard::preset(preset.empty() ? "rural" : preset);
  if (preset.empty()) standard.design_kmh = 0;  // Its corners may not be curves at all.
  if (const auto field = roads.find({"width_m"}); field && !width_m)
    width_m = field_numbers(roads, *field, path).front();
  standard.set_width(width_m.value_or(standard.width_m));
  return standard;
}

Works read_works(const std::string& source, const Layer& roads, const std::string& buildings,
                 const Terrain& terrain, const std::optional<TerrainFile>& file,
                 const RoadStandard& standard, bool own_widths) {
  const std::string path = Source(source).path;
  const Catalogue catalogue = read_catalogue(path);
  Works works =
      roads.features.empty() ? Works()
      : roads.find({"route"}) && catalogue.has("culverts")
          ? works_of_a_route(path, roads, terrain.frame)
          : works_along(source, given_roads(roads, source, own_widths), terrain, file, standard);
  add_trails(works, source, terrain, file);
  const std::string houses =
      buildings.empty() && catalogue.has("villages") && catalogue.has("buildings")
          ? path + "|layername=buildings"
          : buildings;
  if (!houses.empty())
    works.pads =
        pads_for(terrain, read_buildings(houses, {terrain.frame.crs, terrain.frame.box()}));
  if (!works.pads.empty()) meet_doors(works.roads, works.pads);
  return works;
}

}  // namespace wend
