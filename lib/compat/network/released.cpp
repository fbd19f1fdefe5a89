#include "network/finish_released.hpp"
#include "network/hubs_released.hpp"
#include "network/level_of_detail.hpp"
#include "network/links_released.hpp"
#include "network/missing_links_released.hpp"
#include "network/routes_released.hpp"

namespace wend {

Lines make_drivable(const Terrain& terrain, std::span<const Town> towns, std::vector<Road>& roads,
                    double ruling_percent, const RoadLimits& limits) {
  return make_drivable(terrain, towns, roads, ruling_percent, limits, {});
}

std::vector<Path> cells_of(std::span<const Hub> hubs) {
  std::vector<Path> cells;
  for (const Hub& hub : hubs) cells.push_back({hub.cell});
  return cells;
}

void add_suburbs(std::vector<Hub>& hubs, const Terrain& terrain, const Surface& surface,
                 double radius_m) {
  add_suburbs(hubs, terrain, surface, radius_m, 0);
}

void add_gateways(std::vector<Hub>& hubs, const Terrain& terrain, const Surface& surface,
                  double spacing_m, double pull) {
  add_gateways(hubs, terrain, Overview(surface, 1), spacing_m, pull);
}

std::vector<Link> candidate_links(const Surface& surface, std::span<const Hub> hubs) {
  return candidate_links(Overview(surface, 1), hubs);
}

std::vector<Road> add_missing_links(const Frame& frame, std::span<const Town> towns,
                                    const std::vector<Road>& existing, Surface& surface,
                                    std::vector<Hub> hubs, std::vector<Link> links, double density,
                                    double budget_m) {
  return add_missing_links(frame, towns, existing, surface, std::move(hubs), std::move(links),
                           density, budget_m, std::identity());
}

std::vector<Road> add_missing_links(const Frame& frame, std::span<const Town> towns,
                                    const std::vector<Road>& existing, Surface& surface,
                                    std::vector<Hub> hubs, std::vector<Link> links, double density,
                                    double budget_m, const Finish& finish) {
  return add_missing_links(frame, towns, existing, surface, std::move(hubs), std::move(links),
                           density, budget_m, finish, LevelOfDetail());
}

std::vector<Path> route_links(const Surface& surface, std::size_t hubs, std::span<const Link> links,
                              double density) {
  return route_links(surface, std::vector<Hub>(hubs), links, density, {});
}

std::vector<Path> route_links(const Surface& surface, std::span<const Hub> hubs,
                              std::span<const Link> links, double density,
                              const LevelOfDetail& detail) {
  std::vector<Path> paths;
  for (Course& course : route_courses(surface, hubs, links, density, detail))
    paths.push_back(std::move(course.path));
  return paths;
}

}  // namespace wend
