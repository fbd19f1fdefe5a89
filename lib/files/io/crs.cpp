#include "io/crs.hpp"

#include <geodesic.h>

#include "io/gdal.hpp"

namespace wend {

namespace {
/// A lattice of points over a box, its edges included.
Line lattice(const Box& box, int steps) {
  Line points;
  for (int y = 0; y <= steps; ++y)
    for (int x = 0; x <= steps; ++x)
      points.push_back(box.low + Point{box.width() * x / steps, box.height() * y / steps});
  return points;
}

std::string named_projection(const std::string& name, const std::string& definition) {
  const UsingGdal gdal;
  OGRSpatialReference reference = spatial_reference(definition + " +datum=WGS84 +units=m");
  reference.SetProjCS(name.c_str());
  return wkt_of(&reference);
}
}  // namespace

std::string to_wkt(const std::string& crs) {
  const UsingGdal gdal;
  const OGRSpatialReference reference = spatial_reference(crs);
  return wkt_of(&reference);
}

std::string older_wkt(const std::string& crs) {
  const UsingGdal gdal;
  char* text = nullptr;
  const std::array<const char*, 2> options{"FORMAT=WKT1", nullptr};
  const bool can = spatial_reference(crs).exportToWkt(&text, options.data()) == OGRERR_NONE;
  std::string wkt = can ? text : crs;
  CPLFree(text);
  take_gdal_error();
  return wkt;
}

std::string describe_crs(const std::string& crs) {
  const OGRSpatialReference reference = spatial_reference(crs);
  const char* authority = reference.GetAuthorityName(nullptr);
  const std::string name = reference.GetName() == nullptr ? "unnamed" : reference.GetName();
  return authority == nullptr
             ? name
             : fmt::format("{} ({}:{})", name, authority, reference.GetAuthorityCode(nullptr));
}

bool same_crs(const std::string& a, const std::string& b) {
  if (a == b) return true;
  const UsingGdal gdal;
  const OGRSpatialReference other = spatial_reference(b);
  return spatial_reference(a).IsSame(&other) != 0;
}

bool is_metric(const std::string& crs) {
  const OGRSpatialReference reference = spatial_reference(crs);
  return reference.IsProjected() != 0 && reference.GetLinearUnits() == 1;
}

double metres_per_unit(const std::string& crs) {
  const OGRSpatialReference reference = spatial_reference(crs);
  return reference.IsProjected() != 0 ? reference.GetLinearUnits() : 0;
}

std::string local_crs() {
  return named_projection("Wend local grid", "+proj=tmerc +lat_0=0 +lon_0=0 +k=1");
}

bool is_local(const std::string& crs) {
  // A shapefile's .prj has underscores for spaces.
  return crs.find("Wend local grid") != std::string::npos ||
         crs.find("Wend_local_grid") != std::string::npos;
}

double scale_error(const std::string& crs, const Box& box) {
  const UsingGdal gdal;
  // On the CRS's own datum, which needs no search for a datum shift.
  const OGRSpatialReference reference = spatial_reference(crs);
  OGRSpatialReference own;
  own.CopyGeogCSFrom(&reference);
  const Transform to_angles(crs, wkt_of(&own));
  const double degrees = own.GetAngularUnits() * 180 / M_PI;
  geod_geodesic earth{};
  geod_init(&earth, 6378137, 1 / 298.257223563);
  constexpr double kStepM = 100;
  double worst = 0;
  for (const Point p : lattice(box, 4))
    for (const double angle : {0.0, M_PI / 4, M_PI / 2, -M_PI / 4}) {
      const Point a = to_angles(p) * degrees;
      const Point b = to_angles(p + heading(angle) * kStepM) * degrees;
      double ground = 0;
      geod_inverse(&earth, a.y, a.x, b.y, b.x, &ground, nullptr, nullptr);
      if (!(ground > 0)) return kInfinity;
      worst = std::max(worst, std::abs(kStepM / ground - 1));
    }
  return worst;
}

std::string choose_crs(const Box& degrees) {
  const double longitude = std::remainder(degrees.centre().x, 360);
  const double latitude = degrees.centre().y;
  const auto error = [&](const std::string& crs) {
    return scale_error(crs, Transform(kLonLat, crs)(degrees));
  };
  const int zone = std::min(60, 1 + static_cast<int>((longitude + 180) / 6));
  std::string best = to_wkt(fmt::format("EPSG:{}", (latitude < 0 ? 32700 : 32600) + zone));
  double least = std::abs(latitude) < 80 ? error(best) : kInfinity;
  if (least <= 0.002) return best;
  const auto consider = [&](const char* name, const std::string& definition) {
    std::string crs = named_projection(
        fmt::format("{} at {:.2f}, {:.2f}", name, longitude, latitude),
        fmt::format("{} +lon_0={:.2f} +lat_0={:.2f}", definition, longitude, latitude));
    if (const double found = error(crs); found < least)
      std::tie(best, least) = std::pair(std::move(crs), found);
  };
  consider("Transverse Mercator", "+proj=tmerc");
  consider("Stereographic", "+proj=stere");
  if (std::abs(latitude) > 1)
    consider("Lambert conic",
             fmt::format("+proj=lcc +lat_1={:.2f} +lat_2={:.2f}", latitude - degrees.height() / 3,
                         latitude + degrees.height() / 3));
  return best;
}

std::string describe_extent(const Box& box, const std::string& crs) {
  if (box.empty()) return "nothing";
  const Box degrees = Transform(crs, kLonLat)(box);
  if (degrees.empty())
    return fmt::format("x {} to {}, y {} to {}, which is off the Earth", box.low.x, box.high.x,
                       box.low.y, box.high.y);
  return fmt::format("longitude {:.3f} to {:.3f}, latitude {:.3f} to {:.3f}", degrees.low.x,
                     degrees.high.x, degrees.low.y, degrees.high.y);
}

void refuse_disjoint(const std::string& name, const Box& box, const std::string& crs,
                     const Box& area, const std::string& area_crs) {
  throw Error(
      "{} does not overlap the area: its extent is {}, and the area's is {}; check the file and "
      "its CRS",
      name, describe_extent(box, crs), describe_extent(area, area_crs));
}

Transform::Transform(const std::string& from, const std::string& to) {
  if (same_crs(from, to)) return;
  const UsingGdal gdal;
  const OGRSpatialReference source = spatial_reference(from);
  const OGRSpatialReference target = spatial_reference(to);
  operation_.reset(OGRCreateCoordinateTransformation(&source, &target),
                   OGRCoordinateTransformation::DestroyCT);
  if (!operation_)
    check_gdal(false, fmt::format("transform from {} to {}", describe_crs(from), describe_crs(to)));
  operation_->SetEmitErrors(false);
  to_degrees_ = target.IsGeographic() != 0;
}

Point Transform::operator()(Point p) const {
  Line one{p};
  apply(one);
  return one.front();
}

void Transform::apply(Line& line) const {
  if (identity() || line.empty()) return;
  thread_local std::vector<double> x;
  thread_local std::vector<double> y;
  thread_local std::vector<int> fine;
  x.resize(line.size());
  y.resize(line.size());
  fine.resize(line.size());
  std::ranges::transform(line, x.begin(), &Point::x);
  std::ranges::transform(line, y.begin(), &Point::y);
  CPLPushErrorHandler(CPLQuietErrorHandler);
  operation_->Transform(static_cast<int>(line.size()), x.data(), y.data(), nullptr, fine.data());
  CPLPopErrorHandler();
  for (std::size_t i = 0; i < line.size(); ++i)
    line[i] = fine[i] != 0 && std::isfinite(x[i] + y[i]) ? Point{x[i], y[i]}
                                                         : Point{kInfinity, kInfinity};
}

void Transform::apply(Feature& feature) const {
  const auto broken = [](const Line& line) {
    return std::ranges::any_of(line, [](Point p) { return !std::isfinite(p.x + p.y); });
  };
  apply(feature.points);
  for (Line& line : feature.lines) apply(line);
  for (Polygon& polygon : feature.polygons)
    for (Line& ring : polygon) apply(ring);
  if (std::erase_if(feature.lines, broken) > 0) feature.heights.clear();
  std::erase_if(feature.polygons,
                [&](const Polygon& polygon) { return std::ranges::any_of(polygon, broken); });
}

Box Transform::operator()(const Box& box) const {
  if (identity()) return box;
  const double middle = (*this)(box.centre()).x;
  Box image;
  for (Point p : lattice(box, 16)) {
    p = (*this)(p);
    if (to_degrees_) p.x = middle + std::remainder(p.x - middle, 360);
    if (std::isfinite(p.x)) image.add(p);
  }
  return image;
}

}  // namespace wend
