#pragma once

#include "style/style.hpp"

namespace wend {

// QGIS's XML for a style: the part that goes in a project's layer, or in a .qml file.

std::string qgis_renderer(const VectorStyle& style);

/// `band` counts from zero.
std::string qgis_renderer(const Ramp& ramp, std::size_t band);
std::string qgis_hillshade();

/// A whole .qml document.
std::string qml(const std::string& renderer);

}  // namespace wend
