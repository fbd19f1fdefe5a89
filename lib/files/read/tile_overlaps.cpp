#include "read/tile_overlaps.hpp"

#include <map>

#include "core/report.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"

namespace wend {

namespace {
struct TileOverlap {
  const Raster& first;
  const Raster& second;
  Frame shared;  ///< Some cells all over the ground that both have.
};

/// The pairs that overlap by more than an edge, within a frame.
std::vector<TileOverlap> overlaps_of(const std::vector<Raster>& tiles, const Frame& frame) {
  constexpr std::size_t kMostTiles = 400;
  constexpr double kSamplesAcross = 500;
  if (tiles.size() < 2 || tiles.size() > kMostTiles) return {};
  std::vector<Box> boxes;
  for (const Raster& tile : tiles)
    boxes.push_back(Transform(tile.crs(), frame.crs)(tile.box()).overlap(frame.box()));
  std::vector<TileOverlap> overlaps;
  for (std::size_t i = 0; i < tiles.size(); ++i)
    for (std::size_t k = 0; k < i; ++k) {
      const Box box = boxes[i].overlap(boxes[k]);
      const bool one_crs = tiles[i].crs() == tiles[k].crs();
      const Box common = one_crs ? tiles[i].box().overlap(tiles[k].box()) : box;
      const double pixel = one_crs ? distance(tiles[i].position(0, 0), tiles[i].position(0, 1)) : 0;
      if (box.empty() || common.empty() || std::min(common.width(), common.height()) <= 1.5 * pixel)
        continue;
      const double size =
          std::max(tiles[i].resolution_m(), std::sqrt(box.width() * box.height()) / kSamplesAcross);
      overlaps.push_back({tiles[k],
                          tiles[i],
                          {1 + static_cast<int>(box.width() / size),
                           1 + static_cast<int>(box.height() / size),
                           {box.low.x, box.high.y},
                           size,
                           frame.crs}});
    }
  return overlaps;
}
}  // namespace

bool have_collars(const std::vector<Raster>& tiles, const Frame& frame) {
  constexpr float kGroundM = 2;
  for (const auto& [first, second, shared] : overlaps_of(tiles, frame)) {
    if (std::abs(second.resolution_m() / first.resolution_m() - 1) > 0.2) continue;
    const Grid<float> a = first.read(shared, 0, Raster::Resampling::kNearest);
    const Grid<float> b = second.read(shared, 0, Raster::Resampling::kNearest);
    int differing = 0;
    for (std::size_t c = 0; c < a.size(); ++c)
      differing += (a[c] == 0 && b[c] > kGroundM) || (b[c] == 0 && a[c] > kGroundM) ? 1 : 0;
    if (differing > std::max(shared.width, shared.height) / 4) {
      note(
          "{} and {} overlap, and the zeros of one are taken as nodata where the other has heights",
          first.part(), second.part());
      return true;
    }
  }
  return false;
}

void note_steps_between(const std::vector<Raster>& tiles, const Frame& frame) {
  constexpr float kNotableM = 2;
  for (const auto& [first, second, shared] : overlaps_of(tiles, frame)) {
    const Grid<float> a = first.read(shared, 0, Raster::Resampling::kBilinear);
    const Grid<float> b = second.read(shared, 0, Raster::Resampling::kBilinear);
    std::vector<float> steps;
    for (std::size_t c = 0; c < a.size(); ++c)
      if (!std::isnan(a[c] + b[c]) && a[c] != 0 && b[c] != 0) steps.push_back(b[c] - a[c]);
    const auto median = steps.begin() + std::ssize(steps) / 2;
    std::ranges::nth_element(steps, median);
    if (steps.empty() || std::abs(*median) < kNotableM) continue;
    note(
        "{} lies {:.1f} m {} {} where they overlap, which leaves a step at its edge; they may "
        "differ in "
        "their vertical datum or unit, or one may show the treetops",
        second.part(), std::abs(*median), *median > 0 ? "above" : "below", first.part());
    return;
  }
}

void keep_datum(const std::vector<Raster>& tiles) {
  std::map<std::string, std::string> parts;  // One for each datum.
  for (const Raster& tile : tiles) parts.emplace(tile.vertical_datum(), tile.part());
  parts.erase("");
  std::vector<std::string> names;
  std::vector<std::string> uses;
  for (const auto& [name, part] : parts) {
    names.push_back(name);
    uses.push_back(fmt::format("{} in {}", name, part));
  }
  pass_on(kVerticalDatumKey, join(names, " and "));
  if (parts.size() > 1)
    note(
        "the tiles have different vertical datums ({}), and their heights are not converted; bring "
        "them to one first, as with gdalwarp",
        join(uses));
}

}  // namespace wend
