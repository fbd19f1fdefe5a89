#include <filesystem>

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
#include "tools/requests.hpp"
#include "tools/road_standard.hpp"

namespace wend {

namespace {
/// The points through which one road is to go.
struct Itinerary {
  std::string name;
  Line points;
};

Placing placing_of(const RouteRequest& request) {
  return {.in_terrain_crs = request.xy, .towns = request.towns.path()};
}

std::vector<Itinerary> read_itineraries(const Terrain& terrain, const RouteRequest& request) {
  const Placing placing = placing_of(request);
  const std::string& from = request.from.path();
  const std::string& to = request.to.path();
  const auto terminals = [&](const char* parameter, const std::string& text) {
    std::vector<RouteEnd> all;
    for (Location& place : read_locations(parameter, {text}, terrain, placing))
      all.push_back({place.point, std::move(place.cells)});
    return all;
  };
  const std::vector<RouteEnd> starts = terminals("`from`", from);
  const std::vector<RouteEnd> ends = terminals("`to`", to);
  Line vias;
  for (const Location& place : read_locations("`via`", paths_of(request.via), terrain, placing))
    vias.push_back(place.point);
  std::vector<Itinerary> itineraries;
  for (Line& points : pair_up(terrain.frame, starts, vias, ends))
    itineraries.push_back(
        {is_place_name(from) && is_place_name(to) ? fmt::format("{} to {}", from, to) : "",
         std::move(points)});
  return itineraries;
}

std::vector<Itinerary> read_pairs(const std::string& source, const Frame& frame) {
  const Layer layer =
      layer_for(source, {frame.crs, frame.box()}, Role::kRoads,
                {.shapes = {Shape::kLine}, .own_vertices = true, .keep_rows = true});
  const auto name = layer.find({"name"});
  std::vector<Itinerary> itineraries;
  for (const Feature& feature : layer.features)
    for (const Line& line : feature.lines)
      itineraries.push_back({name ? to_text(feature.values[*name]) : "", line});
  return itineraries;
}

/// The water is traced from as far around the points as a road between them is likely to stray.
Surroundings read_surroundings(const TerrainFile& file, const Terrain& terrain,
                               const std::vector<Itinerary>& itineraries,
                               const RouteRequest& request) {
  const std::string& buildings = request.buildings.path();
  const std::string& roads = request.roads.path();
  std::string water = request.water.path();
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
  for (const Itinerary& itinerary : itineraries) box.add(itinerary.points);
  around.gullies = file.gullies(
      terrain, box.grown(kMarginM + std::max(box.width(), box.height()) / 4),
      kCellsARoute * static_cast<double>(std::min<std::size_t>(itineraries.size(), 10)));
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
  return summary.add(bill_of(design.quantities, costing.standard().prices));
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

std::vector<NamedDesign> name_all(const std::vector<Itinerary>& itineraries,
                                  std::vector<Designs> all, int alternatives, bool single) {
  std::vector<NamedDesign> roads;
  for (int number = 1; number <= std::ssize(itineraries); ++number) {
    const Itinerary& itinerary = itineraries[number - 1];
    Designs& designs = all[number - 1];
    if (designs.roads.empty() && single) throw Error("no route: {}", designs.failure);
    if (designs.roads.empty()) note("no route for pair {}: {}", number, designs.failure);
    for (Design& design : designs.roads) {
      const int own = single ? static_cast<int>(roads.size()) + 1 : number;
      roads.push_back({own,
                       itinerary.name.empty() ? fmt::format("Route {}", own)
                       : alternatives > 1     ? fmt::format("{} {}", itinerary.name, own)
                                              : itinerary.name,
                       std::move(design)});
    }
  }
  if (single && std::ssize(roads) < alternatives)
    note("only {} of the {} routes were found that really differ", roads.size(), alternatives);
  return roads;
}

std::vector<Summary> failures_of(std::span<const Itinerary> itineraries,
                                 std::span<const Designs> designs) {
  std::vector<Summary> rows;
  for (std::size_t i = 0; i < itineraries.size(); ++i)
    if (const std::string& name = itineraries[i].name; designs[i].roads.empty())
      rows.push_back(Summary()
                         .add("route", i + 1)
                         .add("name", name.empty() ? fmt::format("Route {}", i + 1) : name)
                         .add("reason", designs[i].failure));
  return rows;
}

void note_idle(const JobRun& job, const RouteRequest& request, const RoadStandard& standard) {
  const bool spans = standard.bridges || standard.tunnels;
  job.no_effect(!spans, "min_span max_span span_water_curve samples exhaustive",
                "without `bridges` or `tunnels`");
  job.no_effect(!standard.bridges, "bridge_curve", "without `bridges`");
  job.no_effect(!standard.tunnels, "tunnel_curve", "without `tunnels`");
  job.no_effect(request.rules.cost != SlopePricing::kMizdal, "beta", "without `cost` mizdal");
  job.no_effect(!standard.curves, "curvature_curve corridor", "while turns are free");
  job.no_effect(request.exhaustive && spans, "samples", "with `exhaustive`");
  job.no_effect(!request.pairs.empty(), "towns", "with `pairs`");
}

Summary run_route_job(const RouteRequest& request, const JobRun& job) {
  if (request.pairs.empty() ? request.from.empty() || request.to.empty()
                            : !request.from.empty() || !request.to.empty() || !request.via.empty())
    throw UsageError("give `from` and `to`, or `pairs`");
  RoadStandard standard = road_standard_of(request.road, request.rules);
  note_idle(job, request, standard);
  standard.prices = read_prices(request.prices.path(), standard.prices);
  const TerrainFile file(request.terrain.path());
  const Frame& whole = file.whole().frame;
  const Transform to_user(whole.crs, request.xy ? whole.crs : kLonLat);
  RouteOptions options{.mask = Neighbourhood::named(word_for(request.neighbours)).radius,
                       .samples = request.exhaustive ? 0 : request.samples};
  options.leg.corridor = request.corridor_cells;
  options.describe = [&](Point p) {
    return fmt::format("{0:.{2}f},{1:.{2}f}", to_user(p).x, to_user(p).y, request.xy ? 0 : 5);
  };

  std::vector<Itinerary> itineraries =
      request.pairs.empty() ? std::vector<Itinerary>() : read_pairs(request.pairs.path(), whole);
  Box box;
  for (const Itinerary& itinerary : itineraries) box.add(itinerary.points);
  for (const auto& [parameter, places] : {std::pair("`from`", std::vector{request.from}),
                                          {"`to`", {request.to}},
                                          {"`via`", request.via}})
    if (const Box own = request.pairs.empty()
                            ? file.extent_of(parameter, paths_of(places), placing_of(request))
                            : Box();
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
    if (request.pairs.empty()) itineraries = read_itineraries(terrain, request);
    single = request.pairs.empty() && itineraries.size() == 1;
    if (!single && request.alternatives > 1)
      throw UsageError("`alternatives` needs one start and one end");
    site.emplace(terrain, read_surroundings(file, terrain, itineraries, request));
    designs.clear();
    Progress progress("routing", itineraries.size());
    for (const Itinerary& itinerary : itineraries) {
      designs.push_back(
          design_roads(*site, standard, itinerary.points, options, request.alternatives));
      progress.advance();
    }
  }
  job.no_effect(!single, "name", "with several pairs");
  if (single && !request.name.empty()) itineraries[0].name = request.name;
  const Costing costing(*site, standard);
  const std::vector<Summary> failures = failures_of(itineraries, designs);
  const std::vector<NamedDesign> roads =
      name_all(itineraries, std::move(designs), request.alternatives, single);
  if (roads.empty())
    throw Error("no pair of {} has a route",
                request.pairs.empty() ? "`from` and `to`" : request.pairs.path());

  std::vector<Summary> summaries;
  std::vector<Alignment> alignments;
  for (const NamedDesign& road : roads) {
    summaries.push_back(summarise(road, costing));
    alignments.push_back(road.design.route.alignment);
  }
  Summary summary = single ? summarise(roads[0], costing)
                           : Summary()
                                 .add("routes", summaries)
                                 .add("failed", failures.size())
                                 .add("failed_pairs", failures);
  if (request.alternatives > 1) {
    const Layer table = comparison_of(roads, standard.prices);
    summary.add("alternatives", rows_of(table));
    summary.add_details("routes", summaries);
    write_file(
        std::filesystem::path(request.output).replace_extension().string() + "_alternatives.csv",
        csv_of(table));
  }
  write_designs(request.output, costing, roads, summary.json());
  if (!request.csv.empty()) write_file(request.csv, stations_csv(roads));
  if (!request.section.empty()) write_file(request.section, draw_long_sections(alignments));
  return summary;
}
}  // namespace

JobParameters parameters_of(RouteRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("route");
  all.add("terrain", &request.terrain, kRaster).required();
  all.add("from", &request.from, kPoint);
  all.add("to", &request.to, kPoint);
  all.add("via", &request.via, kPoint);
  all.add("pairs", &request.pairs, kVector);
  all.add("towns", &request.towns);
  all.add("xy", &request.xy);
  all.add("output", &request.output, kNewVector)
      .or_temporary("route.gpkg")
      .or_formats(".xml .dxf .kml .gpx");
  all.add("prices", &request.prices);
  all.add("buildings", &request.buildings);
  all.add("roads", &request.roads);
  all.add("water", &request.water);
  all.add("alternatives", &request.alternatives).range(1, 20);
  all.add("name", &request.name);
  all.add("section", &request.section, kNewFile);
  all.add("csv", &request.csv, kNewFile);
  add_parameters(all, request.road);
  add_parameters(all, request.rules);
  all.add_choice("neighbours", request.neighbours).only_the_first(6);
  all.add("samples", &request.samples).range(1, 1e6);
  all.add("exhaustive", &request.exhaustive);
  all.add("corridor", &request.corridor_cells).range(0, 1e4);
  return all;
}

Dataset design_route(const Context& context, const RouteRequest& request) {
  return run_job(context, request, run_route_job);
}

}  // namespace wend
