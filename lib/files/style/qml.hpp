#pragma once

#include "style/style.hpp"

namespace wend {

/// Qt 5 and Qt 6 count a font's weight on different scales, and both take this for the normal one.
constexpr const char* kUsualFontWeight = "-1";

// QGIS's XML for a style: the part that goes in a project's layer, or in a .qml file.

std::string qgis_renderer(const VectorStyle& style);

/// `band` counts from zero.
std::string qgis_renderer(const Ramp& ramp, std::size_t band);
std::string qgis_hillshade(double exaggeration);

/// A whole .qml document.
std::string qml(const std::string& renderer);

/// Whether a .qml is one that Wend wrote and nobody has changed.
bool is_own_style(const std::string& text);

}  // namespace wend
