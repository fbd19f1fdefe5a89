#pragma once

#include <array>
#include <functional>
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
  enum class Resampling { kBilinear, kAverage, kMaximum, kMinimum, kMode, kNearest };

  /// What the file says of a band.
  struct BandInfo {
    std::string name;
    std::string unit;  ///< In lower case.
    int bits = 32;
    bool whole = false;   ///< Of an integer type.
    bool colour = false;  ///< Red, green or blue.
    bool alpha = false;
    bool palette = false;  ///< It has a table of colours other than greys, or of class names.
    bool has_nodata = false;
    std::vector<float>
        limits{};  ///< The ends of an integer type's range, scaled as its values are.
  };

  /// A rectangle of its own cells. Round the globe, columns run on past either edge.
  struct Patch {
    Cell first;
    Cell size;
    bool empty() const { return size.x <= 0 || size.y <= 0; }
  };

  /// The rasters at a path (see `Source`): one, those in an archive, or a file's subdatasets.
  static std::vector<Raster> open(const std::string& path);

  const std::string& name() const { return name_; }
  /// Its member of an archive, or its subdataset; else the file's own name.
  const std::string& part() const { return part_; }
  bool is_mosaic() const { return is_mosaic_; }
  /// Empty if the file has none.
  const std::string& crs() const { return crs_; }
  const Metadata& metadata() const { return metadata_; }
  std::vector<std::string> band_names() const;
  BandInfo band_info(std::size_t band = 0) const;
  /// This raster with this band as its only one.
  Raster only_band(std::size_t band) const;
  Raster all_bands() const {
    Raster all = *this;
    all.only_.reset();
    all.colour_code_.reset();
    return all;
  }
  bool placed() const { return placed_; }

  /// In its own CRS.
  Point position(double column, double row) const;
  /// The column and row of a position.
  Point place_of(Point position) const;
  Box box() const;
  int width() const;
  int height() const;

  /// Its grid, if that has square cells and north up.
  std::optional<Frame> frame() const;

  /// Whether its cells are exactly those of the frame.
  bool has_grid(const Frame& frame) const;
  /// Where the frame's first cell lies, if its cells are some of the raster's own.
  std::optional<Cell> corner_of(const Frame& frame) const;
  /// The cells that a frame could draw on; empty if the two do not meet.
  Patch patch_over(const Frame& frame) const;

  /// The side of a square with the area of the middle cell.
  double resolution_m() const;

  /// Metres for each unit of height, if the file says; and for each unit of its projected CRS.
  std::optional<double> height_unit() const;
  double length_unit() const;
  /// The name of what its heights are measured from; empty if it does not say.
  std::string vertical_datum() const;

  void assume_crs(const std::string& crs) { crs_ = crs; }
  /// Puts a bare picture on the map, with its lower left corner at 0, 0.
  void assume_place(const std::string& crs, double cell_size);

  /// Every value read from now on passes through `convert`, a row or more at a time.
  void interpret(std::function<void(std::span<float>)> convert) { convert_ = std::move(convert); }
  /// Infinity is then a value, not nodata.
  void keep_infinity() { keeps_infinity_ = true; }
  /// The first band then reads as (65536 red + 256 green + blue) x `scale` + `offset`.
  void join_colours(double scale, double offset) { colour_code_ = {scale, offset}; }
  bool joins_colours() const { return colour_code_.has_value(); }
  /// The file's band, from zero, that is this raster's first.
  std::size_t first_band() const { return only_.value_or(0); }

  /// Overwrites the cells of `grid` for which the band (from zero) has values, times `factor`.
  void paint(Grid<float>& grid, const Frame& frame, std::size_t band, Resampling resampling,
             double factor = 1) const;
  /// As `paint`, for the first band of each in turn. Tiles of one lattice are resampled as one
  /// raster, so that their seams leave no step.
  static void paint_tiles(std::span<const Raster> tiles, Grid<float>& grid, const Frame& frame,
                          Resampling resampling);
  Grid<float> read(const Frame& frame, std::size_t band, Resampling resampling) const;

  /// Its cells under a frame, with one for each `factor` by `factor` of its own, for a picture.
  /// They come from its overviews, if it has any. Otherwise they are means if it is to be `smooth`.
  Raster coarser(const Frame& frame, int factor, bool smooth) const;

  /// A rectangle of the band's own cells, row by row.
  void read_window(std::size_t band, Cell first, Cell size, float* values, double factor = 1) const;

  /// Calls `read` for each number below `count`, on all threads if the format allows, with a raster
  /// that the thread may read.
  void for_each_strip(int count, const std::function<void(const Raster&, int)>& read) const;

 private:
  Raster(std::string name, std::shared_ptr<GDALDataset> dataset);
  Grid<float> read_own(std::size_t band, Patch patch) const;
  int band_number(std::size_t band) const { return static_cast<int>(only_.value_or(0) + band) + 1; }
  bool spans_the_globe() const;
  /// Where another's first cell lies among its own, if the two share a lattice.
  std::optional<Cell> offset_of(const Raster& other) const;

  std::string name_;
  std::shared_ptr<GDALDataset> dataset_;
  std::string crs_;
  Metadata metadata_;
  std::array<double, 6> affine_{};
  bool placed_;
  bool is_mosaic_;
  std::string part_;
  std::optional<std::size_t> only_;
  std::function<void(std::span<float>)> convert_;
  bool keeps_infinity_ = false;
  std::optional<std::pair<double, double>> colour_code_;
};

/// Metres for a unit of length as files spell it, such as "ft", "US survey foot" or "m a.s.l.".
std::optional<double> metres_in(const std::string& unit);

}  // namespace wend
