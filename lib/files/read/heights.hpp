// Internal: may change in any release.
#pragma once

#include <string>
#include <vector>

#include "grid/terrain.hpp"
#include "io/raster.hpp"

namespace wend {

/// The tiles' heights in metres on the frame, later tiles over earlier ones, without their fill
/// values and with the seams between them closed. `z_unit` overrules the files. Heights that are
/// not possible on Earth are an error, unless their unit or range is given or they are on a local
/// grid.
Grid<float> read_heights(const std::vector<Raster>& tiles, const Frame& frame,
                         const std::string& z_unit);

/// Throws if no cell has a height.
void require_ground(const Terrain& terrain, const std::string& name);

/// Says so if much of the dry ground is dead level at about 0 m, as DEMs store the sea.
void note_any_sea(const Terrain& terrain, const std::string& name);

}  // namespace wend
