#include "read/study.hpp"

#include <numbers>

#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "io/crs.hpp"
#include "io/osm.hpp"
#include "io/osm_dialects.hpp"
#include "read/grid_choice.hpp"
#include "read/overlays.hpp"
#include "read/roads.hpp"
#include "recognise/tags.hpp"
#include "recognise/words.hpp"

namespace wend {

StudyArea choose_area(const std::vector<std::string>& dems, const std::string& boundary,
                      const std::string& osm) {
  const Box covered = degrees_of(open_tiles(dems, {}));
  const auto within = [&](const Box& box) {
    return box.overlap(covered).empty() ? covered : box.overlap(covered);
  };
  if (!boundary.empty()) {
    const Area given = read_boundary(boundary, {kLonLat});
    return {within(bounds(given)), "as given", false, false, given};
  }
  if (osm.empty()) return {covered, "the whole DEM"};
  const auto [area, name, places] = osm_area(osm);
  if (!area.empty() && !bounds(area).overlap(covered).empty())
    return {within(bounds(area)),
            fmt::format("'{}', the OSM file's largest administrative area", name), true, false,
            area};
  const Box box = osm_extent(osm, places);
  if (box.empty() || box.overlap(covered).empty()) return {covered, "the whole DEM"};
  const Box roomy = box.grown(0.005 + 0.02 * box.height());
  // Ways hang over the edge of an extract, and the ground out there has no roads to be found.
  const Box declared = is_osm(osm) ? declared_bounds(Source(osm).path) : Box();
  const bool cut = !declared.overlap(box).overlap(covered).empty() &&
                   !(declared.contains(box.low) && declared.contains(box.high));
  if (cut)
    return {within(declared),
            "the OSM file's own bounds",
            false,
            true,
            {declared.overlap(box).outline()}};
  return {within(declared.overlap(roomy).empty() ? roomy : declared.overlap(roomy)),
          "the box of the OSM file's places and roads",
          false,
          true,
          {box.outline()}};
}

Uncovered uncovered_part(const std::vector<std::string>& dems, const Area& degrees) {
  if (!(area_of(degrees) > 0)) return {};
  Area covered;
  for (const Raster& tile : open_tiles(dems, {}))
    for (const double turn : {-360.0, 0.0, 360.0}) {
      const Box box = degrees_of({tile});
      covered.push_back(Box{box.low + Point{turn, 0}, box.high + Point{turn, 0}}.outline());
    }
  const Area rest = subtract(degrees, dissolve(covered));
  return {area_of(rest) / area_of(degrees), bounds(rest)};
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
