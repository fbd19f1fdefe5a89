#include <filesystem>

#include "common/prices_summary.hpp"
#include "common/shared_options.hpp"
#include "common/standard_options.hpp"
#include "core/text.hpp"
#include "design/design.hpp"
#include "design/requests.hpp"
#include "io/access_products.hpp"
#include "io/crs.hpp"
#include "io/osm.hpp"
#include "io/road_formats.hpp"
#include "map/long_section.hpp"
#include "read/buildings.hpp"
#include "read/locations.hpp"
#include "read/prices.hpp"
#include "read/road_graph.hpp"
#include "read/terrain_file.hpp"
#include "read/waterways.hpp"
#include "recognise/contents.hpp"

namespace {
using namespace wend;

struct Request {
  std::string name;
  Line points;
};

std::vector<Request> read_requests(const Terrain& terrain, const std::string& from,
                                   const std::vector<std::string>& via, const std::string& to,
                                   const Placing& placing) {
  const auto terminals = [&](const char* flag, const std::string& text) {
    std::vector<RouteEnd> all;
    for (Location& place : read_locations(flag, {text}, terrain, placing))
      all.push_back({place.point, std::move(place.cells)});
    return all;
  };
  const std::vector<RouteEnd> starts = terminals("--from", from);
  const std::vector<RouteEnd> ends = terminals("--to", to);
  Line vias;
  for (const Location& place : read_locations("--via", via, terrain, placing))
    vias.push_back(place.point);
  std::vector<Request> requests;
  for (Line& points : pair_up(terrain.frame, starts, vias, ends))
    requests.push_back(
        {is_place_name(from) && is_place_name(to) ? fmt::format("{} to {}", from, to) : "",
         std::move(points)});
  return requests;
}

std::vector<Request> read_pairs(const std::string& source, const Frame& frame) {
  const Layer layer =
      layer_for(source, {frame.crs, frame.box()}, Role::kRoads,
                {.shapes = {Shape::kLine}, .own_vertices = true, .keep_rows = true});
  const auto name = layer.find({"name"});
  std::vector<Request> requests;
  for (const Feature& feature : layer.features)
    for (const Line& line : feature.lines)
      requests.push_back({name ? to_text(feature.values[*name]) : "", line});
  return requests;
}

/// The water is traced from as far around the points as a road between them is likely to stray.
Surroundings read_surroundings(const TerrainFile& file, const Terrain& terrain,
                               const std::vector<Request>& requests, const std::string& buildings,
                               const std::string& roads, std::string water) {
  constexpr double kMarginM = 5000;
  constexpr double kCellsARoute = 3e5;
  const Window window{terrain.frame.crs, file.whole().frame.box()};
  Surroundings around;
  if (!buildings.empty() && (around.buildings = read_buildings(buildings, window)).empty())
    note("{} has no building on this terrain", buildings);
  if (!roads.empty() &&
      (around.roads = driven_roads(read_road_graph(Source(roads), window, {}).graph)).empty())
    note("{} has no road on this terrain that is driven", roads);
  for (const std::string& other : {roads, buildings})
    if (water.empty() && !other.empty() && is_osm(other)) water = other;
  if (!water.empty()) around.waterways = read_waterways(water, window);
  Box box;
  for (const Request& request : requests) box.add(request.points);
  around.gullies =
      file.gullies(terrain, box.grown(kMarginM + std::max(box.width(), box.height()) / 4),
                   kCellsARoute * static_cast<double>(std::min<std::size_t>(requests.size(), 10)));
  return around;
}

Summary summarise(const NamedDesign& named, const Costing& costing) {
  const Design& design = named.design;
  const Alignment& road = design.route.alignment;
  const Alignment::Extremes extremes = road.extremes();
  std::vector<Summary> structures;
  double chainage = 0;
  for (const Road& piece : road.pieces()) {
    if (piece.structure != Structure::kSurface)
      structures.push_back(Summary()
                               .add("structure", name_of(piece.structure))
                               .add("from_m", chainage)
                               .add("to_m", chainage + length(piece.line))
                               .add("length_m", length(piece.line)));
    chainage += length(piece.line);
  }
  const CostTerms& cost = design.route.cost;
  Summary summary;
  summary.add("route", named.number)
      .add("name", named.name)
      .add("length_m", chainage)
      .add("climb_m", extremes.climb_m)
      .add("max_grade", road.steepest_percent())
      .add("min_radius_m", design.route.tightest_radius_m)
      .add("min_k", design.geometry.profile.least_k())
      .add("deepest_cut_m", extremes.cut_m)
      .add("highest_fill_m", extremes.fill_m)
      .add("walled_m", design.walled_m)
      .add("structures", structures)
      .add("cost", cost.total())
      .add("cost_by_term", Summary()
                               .add("length", cost.length)
                               .add("slope", cost.slope)
                               .add("water", cost.water)
                               .add("vegetation", cost.vegetation)
                               .add("curvature", cost.curvature)
                               .add("bridges", cost.bridges)
                               .add("tunnels", cost.tunnels)
                               .add("earthworks", cost.earthworks)
                               .add("buildings", cost.buildings));
  std::vector<Summary> crossings;
  for (const RoadCrossing& crossing : design.crossings)
    crossings.push_back(Summary()
                            .add("chainage_m", crossing.chainage)
                            .add("name", costing.site().roads()[crossing.road].name)
                            .add("highway", costing.site().roads()[crossing.road].kind)
                            .add("structure", name_of(crossing.structure)));
  if (!costing.site().roads().empty()) summary.add("crossings", crossings);
  return add_bill(summary, design.quantities, costing.standard().prices);
}

Layer comparison_of(std::span<const NamedDesign> roads, const Prices& prices) {
  Layer table{"alternatives"};
  for (const std::string& name : split("route length_m climb_m max_grade bridge_m tunnel_m cut_m3 "
                                       "fill_m3 cost price shared_with_first",
                                       ' '))
    table.fields.push_back({name});
  for (const auto& [number, name, design] : roads) {
    const Quantities& amounts = design.quantities;
    table.features.push_back(
        {{number, 1000 * (amounts[Item::kRoad] + amounts[Item::kUpgrade]),
          design.route.alignment.extremes().climb_m, design.route.alignment.steepest_percent(),
          amounts[Item::kBridge], amounts[Item::kTunnel], amounts[Item::kCut], amounts[Item::kFill],
          design.route.cost.total(), prices.of(amounts), shared_part(design, roads[0].design)}});
  }
  return table;
}

/// Whether the edge of a part of the terrain may have kept a road from being found, or from a
/// better line.
bool is_cramped(const TerrainFile& file, const Frame& part, const Designs& designs) {
  if (designs.roads.empty())
    return !designs.bad_points && part.cells() < file.whole().frame.cells();
  return std::ranges::any_of(designs.roads, [&](const Design& road) {
    const std::vector<Station>& stations = road.route.alignment.stations;
    const double round_the_edge_m =
        file.room_m(part, stations.front().at) + file.room_m(part, stations.back().at);
    const double least_m = std::min(part.box().width(), part.box().height()) / 20;
    return stations.back().chainage > round_the_edge_m ||
           std::ranges::any_of(stations,
                               [&](const Station& s) { return file.room_m(part, s.at) < least_m; });
  });
}

std::vector<NamedDesign> name_all(const std::vector<Request>& requests, std::vector<Designs> all,
                                  int alternatives, bool single) {
  std::vector<NamedDesign> roads;
  for (int number = 1; number <= std::ssize(requests); ++number) {
    const Request& request = requests[number - 1];
    Designs& designs = all[number - 1];
    if (designs.roads.empty() && single) throw Error("no route: {}", designs.failure);
    if (designs.roads.empty()) note("no route for pair {}: {}", number, designs.failure);
    for (Design& design : designs.roads) {
      const int own = single ? static_cast<int>(roads.size()) + 1 : number;
      roads.push_back({own,
                       request.name.empty() ? fmt::format("Route {}", own)
                       : alternatives > 1   ? fmt::format("{} {}", request.name, own)
                                            : request.name,
                       std::move(design)});
    }
  }
  if (single && std::ssize(roads) < alternatives)
    note("only {} of the {} routes were found that really differ", roads.size(), alternatives);
  return roads;
}
}  // namespace

int main(int argc, char** argv) {
  std::string terrain_path;
  std::string from;
  std::string to;
  std::vector<std::string> via;
  std::string pairs;
  std::string output;
  std::string section;
  std::string csv;
  std::string prices_path;
  std::string name;
  std::string buildings;
  std::string existing;
  std::string water;
  int alternatives = 1;
  std::string neighbours = "32";
  Placing placing;
  const bool& xy = placing.in_terrain_crs;
  bool exhaustive = false;
  RouteOptions options;
  Tool tool({"route", "Engineers one road, with curves, bridges and tunnels",
             "wend route terrain.tif --from 1.521,42.507 --to 1.733,42.542 --bridges --tunnels -o "
             "route.gpkg"});
  tool.terrain(terrain_path);
  tool.text(Kind::kPoint, "from", from, "POINT",
            "the start; also a file of points, lines or polygons");
  tool.text(Kind::kPoint, "to", to, "POINT", "the end; also such a file");
  tool.text(Kind::kPoint, "via", via, "POINT", "a point on the way");
  tool.text(Kind::kVector, "pairs", pairs, "FILE",
            "instead, a line layer: one route through each line's vertices");
  tool.text(Kind::kFile, "towns", placing.towns, "FILE", "places whose names may stand for points");
  add_xy_option(tool, placing.in_terrain_crs);
  tool.text(Kind::kNewVector, "output", output, "route.gpkg",
            "the road's pieces; or LandXML (.xml), .dxf, .kml or .gpx")
      .required()
      .other_formats = ".xml .dxf .kml .gpx";
  tool.text(Kind::kFile, "prices", prices_path, "FILE",
            "a table of item and price; assumed ones if not given");
  tool.text(Kind::kFile, "buildings", buildings, "FILE",
            "footprints or an OSM file; the road goes round them or pays for them");
  tool.text(Kind::kFile, "roads", existing, "FILE", "existing roads, which it may upgrade");
  tool.text(Kind::kFile, "water", water, "FILE",
            "the true lines of streams and rivers; those of an OSM file above if not given");
  tool.number("alternatives", alternatives, "N", "find up to this many routes that really differ")
      .range(1, 20);
  tool.group("More outputs");
  tool.text(Kind::kText, "name", name, "TEXT", "of the road, in its files");
  tool.text(Kind::kNewFile, "section", section, "FILE.png", "a picture of the long section");
  tool.text(Kind::kNewFile, "csv", csv, "FILE.csv", "a table by chainage");
  tool.group();
  const StandardOptions standard_options(tool, true);
  tool.group("Speed against exactness");
  tool.choice("neighbours", neighbours, {"8", "16", "32", "48", "80", "96"},
              "directions from a cell: Galin's masks for k = 1 to 6");
  tool.number("samples", options.samples, "N", "bridges and tunnels tried from each cell")
      .range(1, 1e6);
  tool.flag("exhaustive", exhaustive, "try every bridge and tunnel from each cell");
  tool.number("corridor", options.leg.corridor, "CELLS",
              "seek curves this near the best path without them; 0 seeks everywhere")
      .range(0, 1e4);
  return tool.run(argc, argv, [&] {
    if (pairs.empty() ? from.empty() || to.empty() : !from.empty() || !to.empty() || !via.empty())
      throw UsageError("give --from and --to, or --pairs");
    standard_options.note_idle(tool);
    tool.no_effect(!pairs.empty(), "towns", "with --pairs");
    RoadStandard standard = standard_options.standard();
    standard.prices = read_prices(prices_path, standard.prices);
    const TerrainFile file(terrain_path);
    const Frame& whole = file.whole().frame;
    const Transform to_user(whole.crs, xy ? whole.crs : kLonLat);
    options.describe = [&](Point p) {
      return fmt::format("{0:.{2}f},{1:.{2}f}", to_user(p).x, to_user(p).y, xy ? 0 : 5);
    };
    options.mask = Neighbourhood::named(neighbours).radius;
    if (exhaustive) options.samples = 0;
    std::vector<Request> requests =
        pairs.empty() ? std::vector<Request>() : read_pairs(pairs, whole);
    Box box;
    for (const Request& request : requests) box.add(request.points);
    for (const auto& [flag, texts] :
         {std::pair("--from", std::vector{from}), {"--to", {to}}, {"--via", via}})
      if (const Box own = pairs.empty() ? file.extent_of(flag, texts, placing) : Box();
          !own.empty())
        box.add(own.outline());

    Terrain terrain;
    std::optional<RoadSite> site;
    std::vector<Designs> designs;
    bool single = false;
    const auto cramped = [&](const Designs& own) { return is_cramped(file, terrain.frame, own); };
    for (double margin_m = std::max({file.modest_margin_m(), box.width(), box.height()});
         !site || std::ranges::any_of(designs, cramped); margin_m *= 3) {
      terrain = {};
      terrain = file.load(file.part(box, margin_m), kRouteFootprint);
      if (pairs.empty()) requests = read_requests(terrain, from, via, to, placing);
      single = pairs.empty() && requests.size() == 1;
      if (!single && alternatives > 1)
        throw UsageError("--alternatives needs one start and one end");
      site.emplace(terrain, read_surroundings(file, terrain, requests, buildings, existing, water));
      designs.clear();
      Progress progress("routing", requests.size());
      for (const Request& request : requests) {
        designs.push_back(design_roads(*site, standard, request.points, options, alternatives));
        progress.advance();
      }
    }
    tool.no_effect(!single, "name", "with several pairs");
    if (single && !name.empty()) requests[0].name = name;
    const Costing costing(*site, standard);
    const std::vector<NamedDesign> roads =
        name_all(requests, std::move(designs), alternatives, single);
    if (roads.empty())
      throw Error("no pair of {} has a route", pairs.empty() ? "--from and --to" : pairs);

    std::vector<Summary> summaries;
    std::vector<Alignment> alignments;
    for (const NamedDesign& road : roads) {
      summaries.push_back(summarise(road, costing));
      alignments.push_back(road.design.route.alignment);
    }
    Summary summary =
        single ? summarise(roads[0], costing)
               : Summary().add("routes", summaries).add("failed", requests.size() - roads.size());
    if (alternatives > 1) {
      const Layer table = comparison_of(roads, standard.prices);
      summary.add("alternatives", Summary::rows_of(table));
      if (tool.is_on("json")) summary.add("routes", summaries);
      write_file(std::filesystem::path(output).replace_extension().string() + "_alternatives.csv",
                 csv_of(table));
    }
    write_designs(output, costing, roads, summary.json());
    if (!csv.empty()) write_file(csv, stations_csv(roads));
    if (!section.empty()) write_file(section, draw_long_sections(alignments));
    return summary;
  });
}
