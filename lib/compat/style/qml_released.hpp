#pragma once

#include "style/qml.hpp"

namespace wend {

std::string qgis_hillshade();

}  // namespace wend
