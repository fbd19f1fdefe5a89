#pragma once

#include "network/routes.hpp"

namespace wend {

using Grain = LevelOfDetail;

/// The course of each link that is worth building, in the links' order; empty if there
/// is none near its way.
///
/// A new stretch costs its building and its travel, an old one only its travel. So a link of worth
/// w sees the roads before it at about w / (w + 1) of the cost of open ground. Each link is sought
/// in a swath along its own way, and those whose swaths are apart are sought at once.
std::vector<Path> route_links(const Surface& surface, std::size_t hubs, std::span<const Link> links,
                              double density);

/// Routes links as roads that keep apart or join, and that merge before they reach a small town.
std::vector<Path> route_links(const Surface& surface, std::span<const Hub> hubs,
                              std::span<const Link> links, double density,
                              const LevelOfDetail& detail);

}  // namespace wend
