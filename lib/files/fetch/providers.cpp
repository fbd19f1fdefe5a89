#include "fetch/providers.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "fetch/rasters.hpp"
#include "fetch/states.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/osm.hpp"
#include "io/raster.hpp"
#include "prepare/voids.hpp"
#include "read/places.hpp"

namespace wend {

namespace {
std::optional<std::string> dem_tile(int west, int south, bool fine, const Providers& providers) {
  const std::string name =
      fmt::format("Copernicus_DSM_COG_{}_{}{:02}_00_{}{:03}_00_DEM", fine ? 10 : 30,
                  south < 0 ? 'S' : 'N', std::abs(south), west < 0 ? 'W' : 'E', std::abs(west));
  return fetch_tile(
      fmt::format("{0}/{1}/{1}.tif", fine ? providers.dem_30m : providers.dem_90m, name), ".tif",
      providers);
}

/// A tile lacks its south row and east column. So one of 90 m stops short of its neighbours, and
/// the box's last cells may lie in a tile that it only touches.
void close_tile_edges(Terrain& terrain) {
  constexpr int kWidestCells = 12;  // Tiles have fewer columns towards the poles.
  const Frame& frame = terrain.frame;
  Grid<float>& heights = terrain.elevation;
  const auto at_whole_degree = [&](double at) {
    return std::abs(at - std::round(at)) < kWidestCells * frame.cell_size;
  };
  fill_seams(heights, kWidestCells, [&](Cell c) {
    return at_whole_degree(frame.centre(c).x) || at_whole_degree(frame.centre(c).y);
  });
  const auto extend = [&](Cell edge, Cell inwards, double at) {
    if (terrain.open(edge) || !at_whole_degree(at)) return;
    Path strip{edge};
    while (std::ssize(strip) <= kWidestCells && !terrain.open(strip.back()))
      strip.push_back(strip.back() + inwards);
    if (!terrain.open(strip.back())) return;
    for (const Cell c : strip) heights[c] = heights[strip.back()];
  };
  const Box box = frame.box();
  for (int y = 0; y < frame.height; ++y) {
    extend({0, y}, {1, 0}, box.low.x);
    extend({frame.width - 1, y}, {-1, 0}, box.high.x);
  }
  for (int x = 0; x < frame.width; ++x) {
    extend({x, 0}, {0, 1}, box.high.y);
    extend({x, frame.height - 1}, {0, -1}, box.low.y);
  }
}

void add_places(const std::string& url, const char* extension, const Box& box,
                const Providers& providers, std::vector<Town>& towns) {
  std::vector<Place> places;
  const auto read = [&](const std::string& path) { places = read_places(path, {kLonLat}, {}); };
  const std::string path = download({url, extension, read}, providers.download).value_or("");
  if (places.empty()) read(path);
  for (const Place& place : places)
    if (place.at && !place.district &&
        (box.contains(*place.at) || box.contains(*place.at + Point{360, 0})))
      towns.push_back({place.name, *place.at, place.population.value_or(0)});
}

std::string overpass(const Box& box, const std::vector<std::string>& selectors,
                     const Providers& providers) {
  constexpr double kMostSquareDegrees = 25;
  if (box.width() * box.height() > kMostSquareDegrees)
    throw Error(
        "the box is over the limit of {} square degrees for Overpass; take an .osm.pbf extract "
        "from Geofabrik, which every tool reads",
        kMostSquareDegrees);
  std::string query = "[out:xml][timeout:300];(";
  for (const std::string& selector : selectors)
    query += fmt::format("{}({},{},{},{});", selector, box.low.y, box.low.x, box.high.y,
                         std::remainder(box.high.x, 360));
  const auto check = [](const std::string& path) {
    read_osm(path, {kLonLat}, {Shape::kPoint, {}, [](const auto&) { return false; }});
  };
  return download({providers.overpass, ".osm", check, query + ");(._;>;); out body;"},
                  providers.download)
      .value_or("");
}
}  // namespace

Terrain fetch_dem(const Box& box, bool fine, const Providers& providers) {
  const double cell = (fine ? 1 : 3) / 3600.0;
  // The tiles' cells are centred on whole seconds of arc.
  const Point first{std::floor(box.low.x / cell), std::ceil(box.high.y / cell)};
  const Point size{std::ceil(box.high.x / cell) - first.x + 1,
                   first.y - std::floor(box.low.y / cell) + 1};
  if (size.x * size.y * sizeof(float) > available_memory() / 2)
    throw Error(
        "{:.0f} x {:.0f} cells are over the limit of half the available memory; use a smaller box "
        "or `resolution` 90",
        size.x, size.y);
  Terrain terrain{{static_cast<int>(size.x), static_cast<int>(size.y),
                   (first + Point{-0.5, 0.5}) * cell, cell, to_wkt(kLonLat)}};
  terrain.elevation = terrain.frame.grid(kNoData);
  int found = 0;
  for (int south = static_cast<int>(std::floor(box.low.y)); south < box.high.y; ++south)
    for (int x = static_cast<int>(std::floor(box.low.x)); x < box.high.x; ++x) {
      const int west = x >= 180 ? x - 360 : x;
      auto path = dem_tile(west, south, fine, providers);
      if (!path && fine && (path = dem_tile(west, south, false, providers)))
        note("the 30 m tile at {}, {} is withheld, so the 90 m one stands in", west, south);
      if (!path) {
        note("there is no tile at {}, {}; it is left as sea", west, south);
        continue;
      }
      Frame shifted = terrain.frame;
      shifted.top_left.x -= x - west;
      Raster::open(*path).front().paint(terrain.elevation, shifted, 0,
                                        Raster::Resampling::kBilinear);
      ++found;
    }
  if (found == 0)
    throw Error("no elevation tile covers the box: it is all ocean, or its order is not W,S,E,N");
  close_tile_edges(terrain);
  return terrain;
}

std::vector<Town> fetch_geonames(const Box& box, const Providers& providers) {
  std::vector<Town> towns;
  add_places(providers.geonames + "/cities500.zip", ".zip", box, providers, towns);
  return towns;
}

std::vector<Town> fetch_census(const Box& box, std::vector<int> states,
                               const Providers& providers) {
  if (states.empty())
    for (const State& state : kStates)
      if (const Box common = state.box.overlap(box); !common.empty()) states.push_back(state.fips);
  if (states.empty()) throw Error("the box touches no US state; use `source` geonames");
  std::vector<Town> towns;
  for (const int state : states)
    add_places(fmt::format("{}/CenPop2020_Mean_BG{:02}.txt", providers.census, state), ".txt", box,
               providers, towns);
  for (std::size_t i = 0; i < towns.size(); ++i)
    towns[i].name = fmt::format("Block group {}", i + 1);
  return towns;
}

std::string fetch_roads(const Box& box, const std::string& classes, const Providers& providers) {
  const std::string pattern = join(split(classes, ','), "|");
  if (pattern.find_first_not_of("abcdefghijklmnopqrstuvwxyz_|") != std::string::npos)
    throw UsageError("'{}' is no list of highway classes", classes);
  return overpass(
      box, {fmt::format(R"(way["highway"~"^({})(_link)?$"])", pattern), R"(way["route"="ferry"])"},
      providers);
}

std::string fetch_water(const Box& box, const Providers& providers) {
  return overpass(
      box,
      {R"(way["natural"="water"])", R"(relation["natural"="water"])",
       R"(way["landuse"="reservoir"])", R"(relation["landuse"="reservoir"])",
       R"(relation["waterway"="riverbank"])", R"(way["natural"="coastline"])",
       R"(way["highway"]["bridge"])", R"(way["highway"]["tunnel"])", R"(way["route"="ferry"])",
       R"(way["waterway"~"^(river|stream|canal|riverbank)$"])"},
      providers);
}

}  // namespace wend
