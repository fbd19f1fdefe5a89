#include "common/tools.hpp"

namespace wend {

Tool fetch_tool() {
  Tool tool({"fetch", "Downloads elevation, towns, roads, water, land cover or people for a box",
             "wend fetch dem --bbox 1.4,42.4,1.8,42.7 -o dem.tif"});
  FetchRequest& request = tool.calls(fetch_data);
  tool.option(request.what, "what to get").argument().value_name = "WHAT";
  tool.option(request.bbox, "W,S,E,N", "the box, in degrees");
  tool.option(
      request.output, "FILE",
      "a .tif for dem, cover and people, a .csv or .gpkg for towns, an .osm for roads and water");
  tool.option(request.resolution, "metres; unless given, 30 for dem and 10 for cover");
  tool.option(request.source, "towns: GeoNames places, or US Census block groups");
  tool.option(request.states, "FIPS", "census: only this state");
  tool.option(request.classes, "A,B", "roads: the highway classes");
  tool.writes_rasters();
  tool.group("Downloading");
  tool.option(request.cache, "FOLDER", "keep downloads here, not in ~/.cache/wend");
  tool.option(request.refresh, "download again what the cache has");
  tool.option(request.retries, "N", "after a failure that may pass");
  tool.option(request.retry_wait_s, "SECONDS", "after a refusal for too many requests");
  tool.group("Mirrors");
  tool.option(request.dem_url, "URL", "base of the 30 m tiles");
  tool.option(request.dem90_url, "URL", "base of the 90 m tiles");
  tool.option(request.geonames_url, "URL", "base of the GeoNames dumps");
  tool.option(request.census_url, "URL", "base of the Census files");
  tool.option(request.overpass_url, "URL", "the Overpass interpreter");
  tool.option(request.cover_url, "URL", "base of WorldCover's tiles");
  tool.option(request.people_url, "URL", "base of GHS-POP's products");
  return tool;
}

}  // namespace wend
