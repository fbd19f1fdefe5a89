#include "read/people.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "prepare/sharing.hpp"
#include "read/places.hpp"
#include "read/towns.hpp"
#include "recognise/contents.hpp"
#include "recognise/density.hpp"
#include "recognise/fills.hpp"
#include "recognise/raster_layer.hpp"
#include "recognise/words.hpp"

namespace wend {
namespace {

/// The square metres that a value is given for; zero if it is a count.
double area_unit(const RasterLayer& layer) {
  const std::string unit = layer.unit();
  const std::string& path = layer.source().path;
  if (const double m2 =
          density_unit_m2(path, unit, [&](std::string_view words) { return layer.named(words); });
      m2 > 0)
    return m2;
  if (metres_in(unit) || unit == "%")
    throw Error("{} is in '{}', so it holds no people", path, unit);
  if (layer.is_classes()) layer.refuse_classes();
  return 0;
}

/// The corners of a row of a raster's cells, in the frame's CRS. Over a few cells a projection is
/// straight.
Line corners_of(const Raster& tile, const Transform& transform, Raster::Patch patch, int row,
                int stride) {
  Line knots;
  for (int x = 0; x < patch.size.x + stride + 1; x += stride)
    knots.push_back(tile.position(patch.first.x + x, patch.first.y + row));
  transform.apply(knots);
  Line corners(stride * (knots.size() - 1));
  const double step = 1.0 / stride;
  for (std::size_t k = 0; k + 1 < knots.size(); ++k)
    for (int i = 0; i < stride; ++i)
      corners[k * stride + i] = between(knots[k], knots[k + 1], i * step);
  return corners;
}

double sum_of(const Raster& tile, Raster::Patch patch) {
  std::vector<float> row(patch.size.x);
  double sum = 0;
  for (int y = 0; y < patch.size.y; ++y) {
    tile.read_window(0, patch.first + Cell{0, y}, {patch.size.x, 1}, row.data());
    for (const float value : row) sum += value > 0 ? value : 0;
  }
  return sum;
}

void share_tile(const Raster& tile, double unit_m2, const Terrain& terrain, Sharing& sharing,
                Tally& tally) {
  constexpr double kMostCounted =
      3e8;                         // Cells. Of a raster of the world, only the part nearby is read.
  constexpr double kSquare = 0.1;  // A cell turned by less than this is shared as if it were not.
  const Frame& frame = terrain.frame;
  const Raster::Patch patch = tile.patch_over(frame);
  const Cell size{tile.width(), tile.height()};
  if (unit_m2 == 0 && patch.size != size && 1.0 * size.x * size.y < kMostCounted)
    tally.leave_out("outside",
                    std::round(1e3 * (sum_of(tile, {{}, size}) - sum_of(tile, patch))) / 1e3);
  if (patch.empty()) return;
  const Transform transform(tile.crs(), frame.crs);
  const int stride = std::clamp(static_cast<int>(1000 / tile.resolution_m()), 1, 32);
  std::array<std::vector<float>, 3> rows;  // Above, here and below.
  const auto read_row = [&](int y) {
    std::rotate(rows.begin(), rows.begin() + 1, rows.end());
    rows[2].assign(patch.size.x, kNoData);
    if (y < patch.size.y)
      tile.read_window(0, patch.first + Cell{0, y}, {patch.size.x, 1}, rows[2].data());
  };
  const bool same_cells = unit_m2 == 0 && patch.size == size && tile.has_grid(frame);
  read_row(0);
  Line above;
  Line below;
  int below_row = -1;
  for (int y = 0; y < patch.size.y; ++y) {
    read_row(y + 1);
    bool has_corners = false;
    for (int x = 0; x < patch.size.x; ++x) {
      if (!(rows[1][x] > 0)) continue;
      if (same_cells && terrain.dry({x, y})) {
        sharing.place({x, y}, rows[1][x]);
        continue;
      }
      if (!std::exchange(has_corners, true)) {
        above = below_row == y ? std::move(below) : corners_of(tile, transform, patch, y, stride);
        below = corners_of(tile, transform, patch, below_row = y + 1, stride);
      }
      const Point across = (above[x + 1] - above[x] + below[x + 1] - below[x]) * 0.5;
      const Point down = (below[x] - above[x] + below[x + 1] - above[x + 1]) * 0.5;
      const Point centre = (above[x] + above[x + 1] + below[x] + below[x + 1]) * 0.25;
      const double people =
          rows[1][x] * (unit_m2 > 0 ? std::abs(cross(across, down)) / unit_m2 : 1);
      if (!std::isfinite(centre.x)) {
        tally.leave_out("outside", unit_m2 > 0 ? 0 : people);
        continue;
      }
      const Point half{std::abs(across.x) / 2, std::abs(down.y) / 2};
      if (std::abs(across.y) + std::abs(down.x) <
          kSquare * (half.x + half.y) * std::min(2.0, frame.cell_size / half.x))
        sharing.cover(Box{centre - half, centre + half});
      else
        sharing.cover(Area{{{above[x], above[x + 1], below[x + 1], below[x], above[x]}}});
      // Beyond a boundary people go on living, and at sea they do not.
      int empty = 0;
      int peopled = 0;
      if (sharing.on_a_shore())
        for_each_offset(1, [&](Cell o) {
          const std::vector<float>& row = rows.at(1 + o.y);
          if (o != Cell{} && x + o.x >= 0 && x + o.x < std::ssize(row) &&
              !terrain.open(frame.cell_at(centre + across * o.x + down * o.y)))
            ++(row[x + o.x] > 0 ? peopled : empty);
        });
      sharing.distribute(people, empty > peopled);
    }
  }
}

}  // namespace

People read_people_raster(const std::string& source, const Terrain& terrain, double snap_m,
                          double* resolution_m) {
  const RasterLayer layer(source, terrain.frame, Role::kPeople);
  const double unit_m2 = area_unit(layer);
  layer.record(unit_m2 == 0 ? "people a cell"
                            : fmt::format("people to {:g} square km", unit_m2 / 1e6));
  People people;
  Sharing sharing(terrain, snap_m, people);
  for (Raster tile : layer.tiles()) {
    tile.interpret([&](std::span<float> values) { clean(values, layer.fills(), 1); });
    share_tile(tile, unit_m2, terrain, sharing, people.tally);
  }
  if (resolution_m != nullptr) *resolution_m = layer.tiles().front().resolution_m();
  return people;
}

People read_people(const std::string& source, const Terrain& terrain) {
  const double snap_m = usual_snap_m(terrain.frame);
  if (holds_raster(source)) return read_people_raster(source, terrain, snap_m);
  People people;
  std::vector<Place> places =
      read_places(source, {terrain.frame.crs, terrain.frame.box().grown(snap_m)}, {}, people.tally);
  const auto is_tract = [](const Place& place) {
    return !place.area.empty() && place.population && !place.district;
  };
  if (std::ranges::any_of(places, is_tract)) {
    Sharing sharing(terrain, snap_m, people);
    for (const Place& place : places) {
      if (!is_tract(place)) continue;
      sharing.cover(place.area);
      sharing.distribute(place.population.value_or(0), false, place.name);
    }
    std::erase_if(places, is_tract);
    for (Place& place : places) place.withheld = place.withheld || !place.area.empty();
  }
  TownList list{.snap_m = snap_m, .people = people.tally};
  settle(source, places, terrain, {}, list);
  people.towns = std::move(list.towns);
  people.given_places = std::move(list.given_places);
  people.tally = list.people;
  if (list.assumed_population > 0)
    note("{}: {} places have no population, and count with an assumed one", source,
         list.assumed_population);
  return people;
}

}  // namespace wend
