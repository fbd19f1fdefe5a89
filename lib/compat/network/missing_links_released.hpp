#pragma once

#include "network/missing_links.hpp"

namespace wend {

/// The existing roads as they are, and the links that they lack, ranked by the travel that each
/// saves for its cost. The best links that fit in `budget_m` are kept.
std::vector<Road> add_missing_links(const Frame& frame, std::span<const Town> towns,
                                    const std::vector<Road>& existing, Surface& surface,
                                    std::vector<Hub> hubs, std::vector<Link> links, double density,
                                    double budget_m);

/// Adds the missing links so that the budget holds for the finished roads.
std::vector<Road> add_missing_links(const Frame& frame, std::span<const Town> towns,
                                    const std::vector<Road>& existing, Surface& surface,
                                    std::vector<Hub> hubs, std::vector<Link> links, double density,
                                    double budget_m, const Finish& finish);

}  // namespace wend
