#include "core/error.hpp"
#include "read/access_released.hpp"
#include "read/cover.hpp"
#include "read/locations_released.hpp"
#include "read/obstacles.hpp"
#include "read/overlays.hpp"
#include "read/overlays_released.hpp"
#include "read/proposals.hpp"
#include "read/road_lines.hpp"
#include "read/speeds_released.hpp"
#include "read/towns_released.hpp"
#include "read/typed_point.hpp"
#include "read/water.hpp"

namespace wend {

namespace {
Way way_of(const RoadLines& roads, std::size_t line) {
  const RoadRules& rules = roads.rules[roads.rules_of[line]];
  return {roads.lines[line],
          rules.driven() ? std::ranges::max(rules.forward, rules.backward, {}, &Speed::kmh)
                         : Speed{rules.walking_kmh},
          rules.spans(), rules.all_season};
}

std::vector<Way> ways_of(const RoadLines& roads) {
  std::vector<Way> ways;
  for (std::size_t i = 0; i < roads.lines.size(); ++i) ways.push_back(way_of(roads, i));
  return ways;
}

void lay_alone(Terrain& terrain, const std::string& source,
               void (*read)(Terrain&, const std::string&, Ways&)) {
  Ways ways;
  read(terrain, source, ways);
  lay_ways(terrain, std::move(ways));
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): as released
std::vector<Way> read_ways(const std::string& source, const Frame& frame, RoadFilter filter,
                           const Speeds& speeds) {
  return ways_of(
      read_road_file(Source(source), {frame.crs, frame.box()}, filter, speeds, RoadUse::kTravel)
          .roads);
}

RoadPlan read_plan(const std::string& source, const Frame& frame, const Speeds& speeds) {
  const Proposals read = read_proposals(source, {frame.crs, frame.box()}, speeds);
  RoadPlan plan{{}, ways_of(read.existing)};
  for (const Proposal& proposal : read.proposals) plan.links.push_back({proposal.name, {}});
  for (std::size_t i = 0; i < read.lines.lines.size(); ++i)
    plan.links[read.lines.rules[read.lines.rules_of[i]].project].ways.push_back(
        way_of(read.lines, i));
  return plan;
}

Cover read_cover(const std::string& source, const Terrain& terrain, const Speeds& speeds) {
  GroundCover cover = read_ground_cover(source, terrain, speeds);
  return {std::move(cover.paces), std::move(cover.roads)};
}

Point read_point(const std::string& parameter, const std::string& text, const Terrain& terrain,
                 bool in_terrain_crs) {
  const Point p = to_point(text, terrain, in_terrain_crs);
  require_open(fmt::format("{} {}", parameter, text), p, terrain);
  return p;
}

std::vector<Location> read_locations(const std::string& parameter,
                                     const std::vector<std::string>& texts, const Terrain& terrain,
                                     bool in_terrain_crs) {
  return read_locations(parameter, texts, terrain, Placing{in_terrain_crs});
}

void add_water(Terrain& terrain, const std::string& source) {
  lay_alone(terrain, source, read_water);
}

void add_friction(Terrain& terrain, const std::string& source) {
  lay_alone(terrain, source, read_friction);
}

void add_barriers(Terrain& terrain, const std::string& source) {
  lay_alone(terrain, source, read_barriers);
}

Speeds read_speeds(const std::string& source) { return read_speed_table(source).all(); }

std::vector<Town> load_towns(const std::string& source, const Terrain& terrain) {
  return read_towns(source, terrain).towns;
}

}  // namespace wend
