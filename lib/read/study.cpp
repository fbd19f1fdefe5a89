#include "read/study.hpp"

#include <numbers>

#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "io/crs.hpp"
#include "read/grid_choice.hpp"
#include "read/overlays.hpp"
#include "read/roads.hpp"
#include "recognise/tags.hpp"
#include "recognise/words.hpp"

namespace wend {

StudyArea choose_area(const std::vector<std::string>& dems, const std::string& boundary,
                      const std::string& osm) {
  constexpr double kMostPlaces = 0.6;
  const Box covered = degrees_of(open_tiles(dems, {}));
  const auto within = [&](const Box& box) {
    return box.overlap(covered).empty() ? covered : box.overlap(covered);
  };
  if (!boundary.empty()) return {within(bounds(read_boundary(boundary, {kLonLat}))), "as given"};
  if (osm.empty()) return {covered, "the whole DEM"};
  Lines places;
  for (const Feature& place :
       read_tagged(osm, {kLonLat}, nullptr, Shape::kPoint, "place", words::kTowns, "").features)
    places.push_back({place.points[0], place.points[0] + Point{1e-7, 0}});
  const auto [area, name] = largest_administrative_area(osm, {kLonLat});
  if (!area.empty() && !bounds(area).overlap(covered).empty() &&
      static_cast<double>(clip(places, area).size()) >=
          kMostPlaces * static_cast<double>(places.size()))
    return {within(bounds(area)),
            fmt::format("'{}', the OSM file's largest administrative area", name), true};
  Box box = read_tagged(osm, {kLonLat}, nullptr, Shape::kLine, "highway",
                        "secondary tertiary unclassified residential", "")
                .box();
  box.add(places);
  if (box.empty() || box.overlap(covered).empty()) return {covered, "the whole DEM"};
  return {within(box.grown(0.005 + 0.02 * box.height())),
          "the box of the OSM file's places and roads", false, true};
}

double choose_cell_size(const std::vector<std::string>& dems, const Box& degrees) {
  constexpr double kDegreeM = 111'000;
  constexpr double kCells = 1.5e6;
  constexpr double kFineEnoughM = 50;
  constexpr double kLeastAcross = 200;  // Cells.
  const double side_m = kDegreeM * std::sqrt(degrees.width() * degrees.height() *
                                             std::cos(degrees.centre().y * std::numbers::pi / 180));
  const double least =
      std::max({0.98 * open_tiles(dems, {}).back().resolution_m(), side_m / std::sqrt(kCells),
                std::min(kFineEnoughM, side_m / kLeastAcross)});
  const double decade = std::pow(10, std::floor(std::log10(least)));
  for (const double step : {1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.5, 9.0})
    if (step * decade >= least) return step * decade;
  return 10 * decade;
}

double choose_tolerance(double cell_size_m) {
  if (cell_size_m <= 100) return std::min(250.0, 5 * cell_size_m);
  return 50 * std::round(std::max(250 * std::pow(cell_size_m / 100, 0.69), 1.3 * cell_size_m) / 50);
}

}  // namespace wend
