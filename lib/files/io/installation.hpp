// Internal: may change in any release.
#pragma once

#include <string>

namespace wend {

/// Points PROJ and GDAL at the data and plugins that came with them, whatever another
/// installation's QGIS or shell has put in the environment. WEND_PROJ_DATA overrules it. Returns
/// the folders in which PROJ is to look.
std::string use_own_installation();

}  // namespace wend
