#pragma once

#include "design/gullies.hpp"
#include "read/locations.hpp"
#include "read/terrain.hpp"

namespace wend {

/// A terrain or a plain DEM that is opened but not read, so that a small job can read a part.
class TerrainFile {
 public:
  /// With `friction`, it is read as `load_friction` would.
  explicit TerrainFile(std::string path, bool friction = false);

  /// The whole grid and its CRS for drawings, without any cells.
  const Terrain& whole() const { return whole_; }

  /// Around all that `read_locations` would find.
  Box extent_of(const std::string& parameter, const std::vector<std::string>& texts,
                const Placing& placing) const;

  /// The cells within a margin of a box. That is all of them if the grid is small.
  Frame part(const Box& box, double margin_m) const;
  /// The margin that makes such a part about as large as a small grid.
  double modest_margin_m() const;
  /// How far a point in a part is from the ground that the part leaves out.
  double room_m(const Frame& part, Point p) const;

  /// As `load_terrain`, for the whole frame or a part.
  Terrain load(const Frame& frame, Footprint work,
               const std::vector<std::string>& unwanted = {}) const;

  /// As `load`, for a picture whose cells may be several of the file's own.
  Terrain load_to_draw(const Frame& frame) const;

  /// As `find_gullies` on the whole terrain. If the box reaches beyond the part that is `loaded`,
  /// its ground is read on cells no finer than the gullies need.
  std::vector<Gully> gullies(const Terrain& loaded, const Box& box, double most_cells) const;

 private:
  Terrain load_friction(const Frame& frame, Footprint work) const;

  std::string path_;
  std::vector<Raster> tiles_;
  bool only_friction_ = false;
  bool ours_ = false;
  Terrain whole_;
};

}  // namespace wend
