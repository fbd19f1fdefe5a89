// Internal: may change in any release.
#pragma once

#include <span>
#include <vector>

#include "network/links.hpp"

namespace wend {

struct LevelOfDetail;

/// A link that is worth building, by its place among the links, and its course.
struct Course {
  std::size_t link;
  Path path;
};

/// The course of each link that is worth building, in the links' order. The `given` cells are road
/// from the start. Roads keep apart or join, and merge before they reach a small town.
///
/// A new stretch costs its building and its travel, an old one only its travel. So a link of worth
/// w sees the roads before it at about w / (w + 1) of the cost of open ground. Each link is sought
/// in a swath along its own way, and those whose swaths are apart are sought at once.
std::vector<Course> route_courses(const Surface& surface, std::span<const Hub> hubs,
                                  std::span<const Link> links, double density,
                                  const LevelOfDetail& detail, const Path& given = {});

}  // namespace wend
