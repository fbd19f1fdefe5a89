#pragma once

#include <memory>

#include "grid/frame.hpp"
#include "io/provenance.hpp"
class GDALDataset;

namespace wend {

/// Whether GDAL reads the file, or something in it, as a raster. A table of points does not count.
bool is_raster(const std::string& path);

/// One raster of any format, grid and CRS. Its values come with scale and offset applied, and with
/// kNoData for nodata, masked cells and the usual undeclared stand-ins such as -9999.
class Raster {
 public:
  enum class Resampling { kBilinear, kAverage, kMaximum };

  /// The rasters at a path: one, or those in a zip.
  static std::vector<Raster> open(const std::string& path);

  const std::string& name() const { return name_; }
  /// Empty if the file has none.
  const std::string& crs() const { return crs_; }
  const Metadata& metadata() const { return metadata_; }
  std::vector<std::string> band_names() const;
  bool placed() const { return placed_; }

  /// In its own CRS.
  Point position(double column, double row) const;
  Box box() const;
  int width() const;
  int height() const;

  /// Its grid, if that has square cells and north up.
  std::optional<Frame> frame() const;

  /// The side of a square with the area of the middle cell.
  double resolution_m() const;

  /// Metres for each unit of height, if the file says; and for each unit of its projected CRS.
  std::optional<double> height_unit() const;
  double length_unit() const;

  void assume_crs(const std::string& crs) { crs_ = crs; }
  /// Puts a bare picture on the map, with its lower left corner at 0, 0.
  void assume_place(const std::string& crs, double cell_size);

  /// Overwrites the cells of `grid` for which the band (from zero) has values, times `factor`.
  void paint(Grid<float>& grid, const Frame& frame, std::size_t band, Resampling resampling,
             double factor = 1) const;
  Grid<float> read(const Frame& frame, std::size_t band, Resampling resampling) const;

  /// A rectangle of the band's own cells, row by row.
  void read_window(std::size_t band, Cell first, Cell size, float* values, double factor = 1) const;

 private:
  Raster(std::string name, std::shared_ptr<GDALDataset> dataset);
  Grid<float> read_whole(std::size_t band) const;

  std::string name_;
  std::shared_ptr<GDALDataset> dataset_;
  std::string crs_;
  Metadata metadata_;
  std::array<double, 6> affine_{};
  bool placed_;
};

}  // namespace wend
