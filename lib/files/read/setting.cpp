#include "read/setting.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"
#include "grid/filters.hpp"
#include "io/table_numbers.hpp"
#include "plan/estimate.hpp"
#include "read/places.hpp"
#include "read/prices.hpp"
#include "read/proposals.hpp"
#include "recognise/columns.hpp"
#include "recognise/road_classes.hpp"
#include "recognise/road_tags.hpp"
#include "recognise/road_words.hpp"

namespace wend {
namespace {

/// What the cover closes must be bridged, and what --closed shuts cannot be built on.
void mark_obstacles(Terrain& terrain, const Ground& ground, const RegionFiles& files,
                    const Feature& closed) {
  const auto shut = [&](Cell c) { terrain.elevation[c] = kNoData; };
  for (const Polygon& polygon : closed.polygons) for_each_cell_in(terrain.frame, polygon, shut);
  for (const Line& line : closed.lines) for_each_cell_on(terrain.frame, line, shut);
  if (files.cover.empty()) return;
  if (terrain.water_depth.empty()) terrain.water_depth = terrain.frame.grid(0.0F);
  terrain.elevation.for_each_cell([&](Cell c) {
    if (terrain.dry(c) && terrain.river.get(c, 0) == 0 && !ground.open(c))
      terrain.water_depth[c] = kShoreDepthM;
  });
}

bool lies_on(const SegmentIndex& roads, const Lines& lines) {
  constexpr double kStepM = 20;
  return std::ranges::all_of(lines, [&](const Line& line) {
    return std::ranges::all_of(resample(line, kStepM),
                               [&](Point p) { return roads.nearest(p, kOnRoadM).has_value(); });
  });
}

std::optional<std::size_t> price_field(const Layer& layer, const std::string& source) {
  if (const Source file(source); !file.heeded_field().empty()) {
    const auto named = layer.find({file.field});
    if (!named && lower(file.field) != "none")
      throw Error("{} has no field '{}'; it has: {}", file.path, file.field, layer.field_names());
    return named;
  }
  // A network's `cost` is no money.
  if (layer.find({"from_node"})) return layer.find({"price"});
  if (const auto usual = layer.find(split(words::kPriceColumns, ' '))) return usual;
  const Table table = table_of(layer, source);
  std::vector<std::size_t> priced;
  for (std::size_t i = 0; i < table.header.size(); ++i)
    if (words::in(table.header[i], words::kPrice) &&
        !words::in(table.header[i], words::kRunningCosts))
      priced.push_back(i);
  if (priced.empty()) {
    priced = plausible_counts(table);
    std::erase_if(priced, [&](std::size_t i) {
      return words::in(table.header[i], words::kRuleKeys) ||
             words::in(table.header[i], words::kOfARoad);
    });
  }
  return only_plausible(table, priced, "prices");
}

/// For each candidate, if its file gives one.
std::vector<std::optional<double>> given_prices(const Proposals& read, const std::string& source) {
  std::vector<std::optional<double>> prices(read.proposals.size());
  if (const auto field = price_field(read.layer, source)) {
    Layer plain{.fields = {read.layer.fields[*field]}};
    for (const Feature& line : read.layer.features)
      plain.features.push_back({{without_currency(trim(to_text(line.values[*field])))}});
    prices = field_numbers(plain, 0, source);
    if (words::in(plain.fields[0].name, words::kForEachKm)) {
      note("{}: '{}' is for each km, and is multiplied by the length", source,
           plain.fields[0].name);
      for (std::size_t i = 0; i < prices.size(); ++i)
        if (std::optional<double>& price = prices[i])
          *price *= length(read.proposals[i].lines) / 1000;
    }
  }
  std::vector<std::string> bare;
  for (std::size_t i = 0; i < prices.size(); ++i)
    if (!prices[i]) bare.push_back(read.proposals[i].name);
  if (!bare.empty())
    note("{}: {} of {} candidates have no price, and get Wend's own estimate: {}", source,
         bare.size(), prices.size(), first_few(bare));
  return prices;
}

}  // namespace

PlanInputs read_plan_inputs(const RegionFiles& files) {
  // Two copies of the ground and the people, the terrain for routing, the trips and the searches.
  const double search = Search::bytes_per_cell(Search::Keep::kPaths);
  ReadRegion read = read_region(
      files, {12 * kGridBytes + search + TripTree::kBytesPerState, 2 * kGridBytes}, true);
  mark_obstacles(read.terrain, read.region.ground, files, read.closed);
  Grid<std::uint8_t> marks = near_road_marks(read.region, std::move(read.cover_roads));
  // As a line without tags is read, so that wend access finds the same in the plan's file.
  const Layer bare;
  const Feature line;
  RoadClasses classes("", "", read.road_speeds);
  const RoadRules new_road = RoadTags(false).rules_of(
      {bare, line}, "", classes.speed_of("", {bare, line}), classes.walk());
  if (!new_road.driven())
    throw Error("{}: new roads have the class 'road', which must be driven at a speed above 0",
                files.speeds);
  return {
      {std::move(read.region), std::move(read.terrain), std::move(read.closed), std::move(marks)},
      new_road,
      read.tally.value_or(RoadTally()),
      std::move(read.road_speeds),
      std::move(read.ground_speeds)};
}

Candidates read_candidates(const std::string& source, const PlanInputs& inputs,
                           const std::function<Prices()>& prices) {
  const Terrain& terrain = inputs.study.terrain;
  Proposals read = read_proposals(source, {terrain.frame.crs, terrain.frame.box()}, inputs.speeds);
  if (read.proposals.empty()) throw Error("{} has no candidate on this terrain", source);
  const Layer& layer = read.layer;
  const auto given = given_prices(read, source);
  const SegmentIndex roads(inputs.study.region.roads.lines(), 0);
  Candidates candidates{{}, {"projects"}};
  const bool all_given =
      std::ranges::all_of(given, [](const auto& price) { return price.has_value(); });
  RoadStandard standard = PlanOptions().standard;
  if (!all_given) standard.prices = prices();
  const RoadSite site = inputs.study.site();
  const Costing costing(site, standard);
  for (std::size_t line = 0; line < read.lines.lines.size(); ++line) {
    const RoadRules& rules = read.lines.rules[read.lines.rules_of[line]];
    const auto i = static_cast<std::size_t>(rules.project);
    if (i < candidates.projects.size()) continue;
    Project project{read.proposals[i].lines, rules, Work::kRoad, read.proposals[i].name};
    const std::string kind = Tags(layer, layer.features[i])["kind"];
    if (kind == "upgrade" ||
        (kind.empty() && length(project.lines) > 5 * kOnRoadM && lies_on(roads, project.lines)))
      project.work = Work::kUpgrade;
    estimate(project, costing);
    if (kind == "bridge" || kind == "road")
      project.work = kind == "road" ? Work::kRoad : Work::kBridge;
    project.price = given[i].value_or(project.price);
    if (!(project.price >= 0 && project.price < kInfinity))
      throw Error("{}: the price of '{}' must be a number from 0 up, not {}", source, project.name,
                  project.price);
    candidates.projects.push_back(std::move(project));
  }
  candidates.tags.features.resize(layer.features.size());
  for (std::size_t i = 0; i < layer.fields.size(); ++i) {
    const std::string name = lower(layer.fields[i].name);
    if (!is_one_of(name.substr(0, name.find(':')), words::kRuleKeys) || name == "kind") continue;
    candidates.tags.fields.push_back(layer.fields[i]);
    for (std::size_t k = 0; k < layer.features.size(); ++k)
      candidates.tags.features[k].values.push_back(layer.features[k].values[i]);
  }
  return candidates;
}

std::vector<Town> read_places_to_name(const std::string& towns, const RegionFiles& files,
                                      const Region& region) {
  const Frame& frame = region.ground.frame;
  std::vector<Town> places;
  const auto add_from = [&](const std::string& source) {
    std::vector<Place> all;
    try {
      all = read_places(source, {frame.crs}, {.counts_optional = true});
    } catch (const Error& error) {
      all = read_places(source, {frame.crs}, {.positions_only = true});
      note("{}; only the names are used", error.what());
    }
    // A guess orders the labels on a map, and is not shown.
    std::ranges::stable_sort(all, std::greater(),
                             [](const Place& place) { return place.population.value_or(0); });
    for (const Place& place : all)
      if (place.at && (frame.width == 0 || frame.box().contains(*place.at)))
        places.push_back({place.name, *place.at, place.assumed ? 0 : place.population.value_or(0)});
  };
  if (!towns.empty()) add_from(towns);
  if (places.empty()) places = region.people.towns;
  if (places.empty() && is_osm(files.roads)) add_from(files.roads);
  return places;
}

std::vector<Town> read_place_names(const std::string& towns, const RegionFiles& files,
                                   const Region& region) {
  std::vector<Town> places = read_places_to_name(towns, files, region);
  for (std::size_t i = 0; i < region.facilities.size() && places.size() == i; ++i)
    places.push_back({region.facilities[i].name, region.facilities[i].point});
  return places;
}

}  // namespace wend
