#pragma once

#include <memory>

#include "geometry/layer.hpp"
class OGRCoordinateTransformation;

namespace wend {

// A CRS is any text that GDAL takes for one. In a geographic CRS, x is the longitude.

inline const std::string kLonLat = "EPSG:4326";

std::string to_wkt(const std::string& crs);
/// In WKT's first version, which CAD programs read, if that can say it.
std::string older_wkt(const std::string& crs);
/// For people: the name, and the code if it has one.
std::string describe_crs(const std::string& crs);
bool same_crs(const std::string& a, const std::string& b);
bool is_metric(const std::string& crs);

/// The metres in a unit of a projected CRS; zero for any other.
double metres_per_unit(const std::string& crs);

/// A metric CRS for terrain that is nowhere on Earth, with its origin at 0, 0.
std::string local_crs();
bool is_local(const std::string& crs);

/// The largest relative error of a short length on the map, in any direction, over a box in the
/// CRS.
double scale_error(const std::string& crs, const Box& box);

/// A conformal projection for a box of longitudes and latitudes: its UTM zone if that is true to
/// 0.2%, else the best of a transverse Mercator, a conic and a stereographic centred on it.
std::string choose_crs(const Box& degrees);

/// "longitude A to B, latitude C to D".
std::string describe_extent(const Box& box, const std::string& crs);

/// Throws an error that shows both extents.
[[noreturn]] void refuse_disjoint(const std::string& name, const Box& box, const std::string& crs,
                                  const Box& area, const std::string& area_crs);

/// Points that have no image become infinite.
class Transform {
 public:
  Transform(const std::string& from, const std::string& to);

  bool identity() const { return !operation_; }
  Point operator()(Point p) const;
  void apply(Line& line) const;
  void apply(Feature& feature) const;

  /// The bounds of a box's image. Longitudes run on past 180 where it crosses the antimeridian.
  Box operator()(const Box& box) const;

 private:
  std::shared_ptr<OGRCoordinateTransformation> operation_;
  bool to_degrees_ = false;
};

}  // namespace wend
