#pragma once

#include "grid/terrain.hpp"
#include "io/provenance.hpp"
#include "style/style.hpp"

namespace wend {

struct MapView;

/// Everything that a map shows, in one CRS.
struct Scene {
  struct Raster {
    std::string path;
    std::string file_crs;
    Frame frame;
    Grid<float> values;
    std::size_t band = 0;
    Ramp ramp;
    bool is_terrain = false;
    bool shown = true;
    std::vector<std::pair<std::size_t, Ramp>>
        covers{};  ///< A terrain's bands of forest and settlement.
  };
  struct Vectors {
    std::string path;  ///< Empty for the terrain's water, until `save_water`.

    std::string file_crs;
    Layer layer;
    VectorStyle style;
  };

  std::string title;
  std::string crs;
  Box box;
  std::optional<Terrain> terrain;
  std::vector<Raster> rasters;
  std::vector<Vectors> vectors;  ///< From the bottom up.
  std::vector<std::pair<std::string, Metadata>> sources;
  bool in_sea = false;      ///< What the terrain lacks is sea.
  bool is_reduced = false;  ///< A raster was read on larger cells than its own.
};

/// `band` names the band to show of rasters that have it; empty for the usual one.
Scene load_scene(const std::vector<std::string>& sources, const std::string& band);

/// Reads no more than the view needs, and shows only its window.
Scene load_scene(const std::vector<std::string>& sources, const std::string& band,
                 const MapView& view);

/// Shows only a box, in the CRS of the first file. It is an error if that holds nothing.
void crop(Scene& scene, Box window);

/// Its title, or else one for the result that it shows.
std::string title_of(const Scene& scene);

/// Of several files, that of the lowest rank is the subject, as a plan is over its travel times.
std::size_t subject_rank(const Metadata& metadata);

/// Writes the terrain's water, if it has any, for a QGIS project that will find it at `final_path`.
void save_water(Scene& scene, const std::string& path, const std::string& final_path);

}  // namespace wend
