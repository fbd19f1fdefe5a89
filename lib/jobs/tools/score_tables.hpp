#pragma once

#include <wend/summary.hpp>

#include "read/reference.hpp"
#include "read/scoring.hpp"
#include "score/breakdown.hpp"
#include "score/missed.hpp"

namespace wend {

// The tables and layers that say where a network agrees with the real roads, and where it does not.
// docs/tools/score.md describes them.

std::vector<Summary> rows_by_real_class(const Agreement& agreement, const std::vector<Road>& real,
                                        const Matching& matching);
std::vector<Summary> rows_by_slope(const Agreement& agreement, const std::string& terrain,
                                   const std::string& crs);
/// Empty if no town is major.
std::vector<Summary> rows_by_remoteness(const Agreement& agreement, std::span<const Town> towns,
                                        double step_m);
std::vector<Summary> rows_by_tolerance(const Agreement& agreement, const Matching& matching);

/// A row and a polygon for each zone, and a last row for the roads that lie in none. Squares of a
/// grid that hold no road are left out.
std::pair<std::vector<Summary>, Layer> zone_scores(const Agreement& agreement,
                                                   std::span<const Zone> zones,
                                                   std::span<const Town> towns, bool is_grid);

Layer predicted_layer(const Agreement& agreement, const Generated& generated, double step_m);
Layer reference_layer(const Agreement& agreement, const Reference& reference, double step_m);
/// The ten longest missed roads, named by the towns at their ends.
Layer missed_layer(const Agreement& agreement, const Reference& reference,
                   std::span<const Town> towns);

}  // namespace wend
