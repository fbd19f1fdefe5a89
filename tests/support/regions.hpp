#pragma once

#include "access/speeds.hpp"
#include "access/travel_map.hpp"
#include "support/terrains.hpp"

namespace wend {

inline RoadRules driven_at(double kmh, int project = -1) {
  return {.forward = {kmh, Mode::kMotorized},
          .backward = {kmh, Mode::kMotorized},
          .walking_kmh = 5,
          .project = project};
}

/// Without roads or sites. A speed of zero closes all the ground.
inline Region region_on(Terrain terrain, double ground_kmh = 5) {
  const Frame frame = terrain.frame;
  return {ground_of(std::move(terrain), frame.grid(pace_of({ground_kmh})), 0)};
}

inline Address site_at(const Region& region, Point p, int id = 1) {
  return {std::to_string(id), p, {region.ground.frame.cell_at(p)}, true, id};
}

inline void add_town(Region& region, Point p, double people) {
  region.people.towns.push_back({"", p, people});
  region.homes.push_back(site_at(region, p));
}

inline Point anywhere(const Frame& frame, Random& random) {
  return frame.box().low +
         Point{random.uniform() * frame.box().width(), random.uniform() * frame.box().height()};
}

}  // namespace wend
