#include "common/tools.hpp"

namespace wend {

Tool map_tool() {
  Tool tool({"map", "Draws Wend's files as a picture, a QGIS project or a report",
             "wend map terrain.tif network.gpkg -o map.png"});
  MapRequest& request = tool.calls(make_map);
  tool.option(request.files, "FILE", "a terrain, other outputs, or any vector layers").argument();
  tool.option(request.output, "map.png",
              "a picture (.png, .pdf or .svg), a .qgs project or an .html report");
  tool.option(request.title, "TEXT", "a title");
  tool.option(request.band, "NAME", "the band to show, such as habitability");
  tool.option(request.window, "XMIN,YMIN,XMAX,YMAX", "show only this, in the terrain's CRS");
  tool.option(request.size_pixels, "PIXELS", "of the map's longer side");
  return tool;
}

}  // namespace wend
