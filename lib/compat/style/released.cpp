#include "style/qml_released.hpp"

namespace wend {

std::string qgis_hillshade() { return qgis_hillshade(1); }

}  // namespace wend
