#include "read/region.hpp"

#include "access/coverage.hpp"
#include "access/obstacles.hpp"
#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/memory_watch.hpp"
#include "core/report.hpp"
#include "core/scratch.hpp"
#include "core/text.hpp"
#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"
#include "io/crs.hpp"
#include "io/osm.hpp"
#include "read/closures.hpp"
#include "read/cover.hpp"
#include "read/facilities.hpp"
#include "read/locations.hpp"
#include "read/people.hpp"
#include "read/proposals.hpp"
#include "read/road_lines.hpp"
#include "read/terrain.hpp"

namespace wend {
namespace {

/// A drive may leave the terrain and come back.
Window window_for_roads(const Frame& frame) {
  constexpr double kLeastMarginM = 5000;
  const Box box = frame.box();
  return {frame.crs, box.grown(std::max(kLeastMarginM, 0.1 * std::max(box.width(), box.height())))};
}

/// The file's own if that is true to scale.
std::string metric_crs_for(const Source& source, const RoadFilter& filter) {
  constexpr double kTrueToScale = 0.002;
  if (is_osm(source))
    return choose_crs(
        bounds(read_road_file(source, {kLonLat}, {filter.classes, filter.class_field, true}, {},
                              RoadUse::kLines)
                   .roads.lines));
  const auto [crs, degrees] = extent_of(source, Shape::kLine);
  if (degrees.empty()) return kLonLat;  // Reading it says what is wrong.
  return is_metric(crs) && scale_error(crs, Transform(kLonLat, crs)(degrees)) <= kTrueToScale
             ? crs
             : choose_crs(degrees);
}

/// Tells which points on closed ground can stay there, since a road is nearer than open ground.
class Roadside {
 public:
  explicit Roadside(const Region& region) : graph_(region.roads), ground_(region.ground) {}

  bool holds(Point p) {
    const Frame& frame = ground_.frame;
    if (graph_.sections.empty() || !frame.box().contains(p)) return false;
    if (!index_) index_.emplace(graph_.lines(), kCoarseM);
    const auto open = frame.nearest(p, frame.cell_size, [&](Cell c) { return ground_.open(c); });
    const double reach_m = std::max(kOnRoadM, open ? distance(p, *open) : frame.cell_size);
    bool found = false;
    index_->near(Box{p, p}.grown(reach_m), [&](const SegmentIndex::Segment& s) {
      const RoadRules& rules = graph_.rules_of(s.line);
      found = found ||
              (rules.usable() && rules.project < 0 &&
               distance(p, foot_of(p, s.from, s.to)) <= (rules.ordinary() ? reach_m : kOnRoadM));
    });
    return found;
  }

 private:
  static constexpr double kCoarseM =
      2000;  ///< Few points ask, so the index is to be quick to make.

  const RoadGraph& graph_;
  const Ground& ground_;
  std::optional<SegmentIndex> index_;
};

std::vector<Address> read_sites(const std::string& parameter, const std::string& source,
                                Ground& ground, Roadside& roadside, Placing placing) {
  Terrain heights{ground.frame, std::move(ground.heights)};
  placing.open = [&](Cell c) { return ground.open(c); };
  placing.may_stay = [&](Point p) { return roadside.holds(p); };
  std::vector<Address> sites;
  for (Location& place : read_locations(parameter, {source}, heights, placing, kInfinity)) {
    if (!placing.number_field.empty() && !(place.number >= 0))
      throw Error(
          "{}: '{}' has no capacity from 0 up in the field {}; give it one, or leave it out",
          source, place.name, placing.number_field);
    sites.push_back({std::move(place.name), place.point, std::move(place.cells), place.is_point,
                     place.id, place.moved_m, place.number.value_or(kInfinity)});
  }
  ground.heights = std::move(heights.elevation);
  return sites;
}

/// `narrowed` are the cells that something thin has closed, where people can still live.
void settle_people(Region& region, Path narrowed, Roadside& roadside) {
  const Ground& ground = region.ground;
  const Frame& frame = ground.frame;
  move_people_off(narrowed, ground, region.people.spread);
  std::sort(narrowed.begin(), narrowed.end());
  const auto open = [&](Cell c) { return ground.open(c); };
  for (std::size_t i = 0; i < region.people.towns.size(); ++i) {
    Point p = region.people.towns[i].place;
    if (const Point given = region.people.given_places.at(i);
        !open(frame.cell_at(given)) && roadside.holds(given))
      p = given;
    else if (std::ranges::binary_search(narrowed, frame.cell_at(p)))
      p = frame.nearest(p, 3 * frame.cell_size, open).value_or(p);
    region.homes.push_back({region.people.towns[i].name, p, {frame.cell_at(p)}});
  }
}

Placing facility_placing(const RegionFiles& files) {
  Placing placing{
      .in_terrain_crs = files.xy, .kinds = files.kinds, .number_field = files.capacity_field};
  if (placing.kinds.empty() && !is_place_name(files.facilities) &&
      has_extension(files.facilities, {".pbf", ".osm", ".gz", ".bz2"}) &&
      is_osm(files.facilities)) {
    placing.kinds = kUsualKinds;
    note("the facilities of {} are those of the kinds {}; choose others with `kinds`",
         files.facilities, kUsualKinds);
  }
  return placing;
}

void note_points_in_vain(const std::string& source, const Line& points, const Frame& frame) {
  std::vector<std::string> places;
  for (const Point p : points) {
    const Point degrees = Transform(frame.crs, kLonLat)(p);
    places.push_back(fmt::format("{:.5f},{:.5f}", degrees.x, degrees.y));
  }
  if (!places.empty())
    note("{}: {} points have no road within 50 m, and close nothing: {}", source, places.size(),
         first_few(places));
}

}  // namespace

ReadRegion read_region(const RegionFiles& files, Footprint work, bool keep_terrain) {
  work.shared_bytes += kGridBytes * (files.people.empty() ? 1 : 2);
  Terrain terrain = load_terrain(
      files.terrain, work,
      keep_terrain
          ? std::vector<std::string>()
          : std::vector<std::string>{"vegetation", "settlement", "river_width", "river_place"});
  const Frame frame = terrain.frame;
  const Window window = window_for_roads(frame);
  const SpeedTable table = files.speeds.empty() ? SpeedTable() : read_speed_table(files.speeds);
  ReadRegion read;
  Region& region = read.region;
  if (!files.people.empty()) region.people = read_people(files.people, terrain);
  if (keep_terrain) read.terrain = terrain;
  GroundCover cover = read_ground_cover(files.cover, terrain, table.all(), table.path_codes());
  read.road_speeds = table.for_roads(cover.codes, !files.cover.empty());
  read.ground_speeds = std::move(cover.speeds);
  read.cover_roads = std::move(cover.roads);
  Path narrowed = std::move(cover.narrowed);
  std::ranges::copy(deepen_rivers(terrain), std::back_inserter(narrowed));

  Proposals plan =
      files.plan.empty() ? Proposals() : read_proposals(files.plan, window, read.road_speeds);
  RoadMap roads;
  const auto is_clear = [&](Point a, Point b) {
    return frame.clear(
        a, b, [&](Cell c) { return !(terrain.water_depth.get(c, 0) > files.wading_depth_m); });
  };
  if (!files.roads.empty())
    roads = read_road_graph(Source(files.roads), window, files.filter, read.road_speeds, is_clear);
  else if (!plan.existing.lines.empty())
    add_roads(roads.graph, std::move(plan.existing), is_clear);
  constexpr double kBandCells = 32;
  sort_by_rows(roads.graph, kBandCells * frame.cell_size);
  release_free_memory();
  if (const Lines lines = terrain.crossing.empty() ? Lines() : roads.graph.lines();
      !terrain.crossing.empty())
    for (const Lines* some : {&lines, static_cast<const Lines*>(&roads.left_out)})
      hand_over_crossings(terrain, *some);
  region.ground = ground_of(std::move(terrain), std::move(cover.paces), files.wading_depth_m);

  std::tie(region.wait_minutes, region.vehicle_share) =
      std::pair(files.wait_minutes, files.vehicle_percent / 100);
  if (!files.closed.empty()) {
    if (files.keep_open) {
      plan_grid_memory(4 * kGridBytes * frame.cells(), "the times without the closure",
                       "use a larger cell size");
      read.open = Region{.ground = region.ground,
                         .roads = roads.graph,
                         .wait_minutes = region.wait_minutes,
                         .vehicle_share = region.vehicle_share};
    }
    read.closed = read_closures(files.closed, window, frame, files.closing_depth_m);
    note_points_in_vain(files.closed, close_roads(roads.graph, read.closed), frame);
    std::ranges::copy(close_edges(region.ground, read.closed), std::back_inserter(narrowed));
  }
  if (!files.roads.empty()) read.tally = roads.tally();
  region.roads = std::move(roads.graph);
  Roadside roadside(region);
  if (!files.facilities.empty())
    region.facilities = read_sites("FACILITIES", files.facilities, region.ground, roadside,
                                   facility_placing(files));
  if (!files.origins.empty())
    region.origins =
        read_sites(files.origins_parameter, files.origins, region.ground, roadside, {files.xy});
  settle_people(region, std::move(narrowed), roadside);
  if (!region.roads.sections.empty()) join_shore_specks(region);
  if (read.open)
    std::tie(read.open->facilities, read.open->homes) = std::tie(region.facilities, region.homes);
  close_areas(region, read.closed.polygons);
  std::vector<std::string> shut;
  for (const Address& facility : region.facilities)
    if (facility.cells.empty()) shut.push_back(facility.name);
  if (!shut.empty())
    note("{} closes {} facilities: {}", files.closed, shut.size(), first_few(shut));

  region.proposals = std::move(plan.proposals);
  read.proposals = std::move(plan.layer);
  add_proposals(region, std::move(plan.lines), read.closed);
  table.note_idle_rows(files.speeds, region.roads, cover.codes);
  return read;
}

ReadRegion read_roads_alone(const RegionFiles& files) {
  ReadRegion read;
  Frame& frame = read.region.ground.frame;
  const Source source(files.roads);
  frame.crs = metric_crs_for(source, files.filter);
  const SpeedTable table = files.speeds.empty() ? SpeedTable() : read_speed_table(files.speeds);
  read.road_speeds = table.all();
  RoadMap roads = read_road_graph(source, {frame.crs}, files.filter, read.road_speeds);
  table.note_idle_rows(files.speeds, roads.graph, {});
  if (!files.closed.empty())
    note_points_in_vain(
        files.closed, close_roads(roads.graph, read_closures(files.closed, {frame.crs}, frame, 0)),
        frame);
  read.tally = roads.tally();
  read.region.roads = std::move(roads.graph);
  return read;
}

Grid<std::uint8_t> near_road_marks(const Region& region, Grid<std::uint8_t> cover_roads) {
  Lines lines;
  double all_m = 0;
  double assumed_m = 0;
  for (const RoadGraph::Section& section : region.roads.sections)
    if (const RoadRules& rules = region.roads.rules[section.rules];
        rules.all_season && rules.project < 0 && rules.structure != Structure::kTunnel) {
      lines.push_back(section.line);
      all_m += section.length_m;
      assumed_m += rules.surface_known ? 0 : section.length_m;
    }
  if (region.people.tally.placed > 0 && assumed_m > all_m / 4)
    note(
        "{:.0f}% of the length of the all-season roads has no surface in its file, and is assumed "
        "to serve all year",
        100 * assumed_m / all_m);
  return lines.empty() && cover_roads.empty()
             ? Grid<std::uint8_t>()
             : near_roads(region.ground.frame, std::move(cover_roads), lines);
}

}  // namespace wend
