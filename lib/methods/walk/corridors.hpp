#pragma once

#include "graph/network.hpp"

namespace wend {

/// The busiest corridors of a count of paths, as noded lines with the count as their flow. They
/// hold about `fraction` of the trodden cells: the busiest ones, thinned to their crests.
Network busiest_corridors(const Terrain& terrain, const Grid<float>& paths, double fraction);

/// Connected lines along the busiest ways of a count of paths between towns: a tree that joins the
/// towns, and the loops on it that are at least as busy as a middling branch.
Network corridors_between(const Terrain& terrain, const Grid<float>& paths,
                          std::span<const Town> towns);

}  // namespace wend
