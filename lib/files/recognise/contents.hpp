// Internal: may change in any release.
#pragma once

#include <string>
#include <vector>

#include "grid/survey.hpp"
#include "io/raster.hpp"
#include "io/vector.hpp"
#include "recognise/role.hpp"

namespace wend {

// Which part of a file is meant. Tiles of one thing are a mosaic, and different things over one
// extent a choice, which is made only where names, types or values leave no doubt. Otherwise the
// error lists what is there and says how to name one.

/// Whether the source is to be read as a raster, not as a table or features.
bool holds_raster(const std::string& source);

/// The tiles that are meant, each with one band. Bands of people that are to be added up come as
/// rasters of their own.
std::vector<Raster> rasters_for(const std::string& source, Role role);

/// Takes out what accompanies the others, or is outdone by one over the same extent. Returns the
/// names of those.
std::vector<std::string> drop_companions(std::vector<Raster>& parts, Role role);

/// The parts and bands of some rasters, in words.
std::string describe_parts(const std::vector<Raster>& tiles);

/// Every value in a patch of a raster.
Survey survey_of(const Raster& raster, Raster::Patch patch);

/// Every layer that is meant.
std::vector<Layer> layers_for(const Source& source, const Window& window, Role role,
                              LayerQuery query);
inline std::vector<Layer> layers_for(const std::string& source, const Window& window, Role role,
                                     LayerQuery query) {
  return layers_for(Source(source), window, role, std::move(query));
}

/// The one layer that is meant, or its tiles as one.
Layer layer_for(const Source& source, const Window& window, Role role, LayerQuery query);
inline Layer layer_for(const std::string& source, const Window& window, Role role,
                       LayerQuery query) {
  return layer_for(Source(source), window, role, std::move(query));
}

}  // namespace wend
