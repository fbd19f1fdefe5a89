#pragma once

#include <functional>

#include "graph/network.hpp"
#include "network/links.hpp"

namespace wend {

struct LevelOfDetail;

/// A town this many cells from an existing road is on it.
constexpr double kServedCells = 2;

/// Gives the roads their last shape, which may lengthen some and leave others out.
using Finish = std::function<std::vector<Road>(std::vector<Road>)>;

/// The existing roads as they are, and the links that they lack, ranked by the travel that each
/// saves for its cost. The best links are kept whose finished roads fit in `budget_m`. The cells
/// may be ones that the `detail` has split.
std::vector<Road> add_missing_links(const Frame& frame, std::span<const Town> towns,
                                    const std::vector<Road>& existing, Surface& surface,
                                    std::vector<Hub> hubs, std::vector<Link> links, double density,
                                    double budget_m, const Finish& finish,
                                    const LevelOfDetail& detail);

}  // namespace wend
