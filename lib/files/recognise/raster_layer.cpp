#include "recognise/raster_layer.hpp"

#include <filesystem>

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/scratch.hpp"
#include "core/text.hpp"
#include "grid/filters.hpp"
#include "grid/thin_lines.hpp"
#include "io/crs.hpp"
#include "recognise/contents.hpp"
#include "recognise/fills.hpp"
#include "recognise/words.hpp"

namespace wend {

RasterLayer::RasterLayer(const std::string& source, const Frame& frame, Role role, double most)
    : source_(source), frame_(frame), role_(role), tiles_(rasters_for(source, role)) {
  bool overlaps = false;
  for (Raster& tile : tiles_) {
    if (tile.crs().empty())
      throw Error("{} has no CRS; give it one, as with gdal_edit.py -a_srs", source_.path);
    if (role == Role::kFriction || role == Role::kBarriers) tile.keep_infinity();
    const Raster::Patch patch = tile.patch_over(frame);
    overlaps = overlaps || !patch.empty();
    const Survey own = survey_of(tile, patch);
    survey_.add(own);
  }
  const Raster& first = tiles_.front();
  if (!overlaps) refuse_disjoint(source_.path, first.box(), first.crs(), frame.box(), frame.crs);
  const bool marks = role == Role::kWater || role == Role::kBarriers || role == Role::kVegetation ||
                     role == Role::kSettlement;
  if (marks && is_mask() && source_.nodata.empty()) return;
  // A negative friction is a mistake to be told of, and of all else there is simply none.
  fills_ = find_fills(
      first, survey_,
      {role == Role::kFriction ? -kInfinity : 0, most, std::isfinite(most) ? most / 2 : 1});
  std::vector<float> doubtful = fills_;
  std::erase_if(doubtful, [](float fill) { return fill < 0; });
  if (!doubtful.empty() && source_.nodata.empty())
    note("{} is read{}, being far from its other values; '|nodata=none' keeps all", source_.path,
         describe_fills(doubtful).substr(1));
}

std::string RasterLayer::unit() const {
  return source_.unit.empty() ? tiles_.front().band_info().unit : lower(source_.unit);
}

bool RasterLayer::named(std::string_view words) const {
  return words::in(fmt::format("{} {} {}", std::filesystem::path(source_.path).filename().string(),
                               tiles_.front().part(), tiles_.front().band_info().name),
                   words);
}

bool RasterLayer::is_mask() const {
  const auto only = [&](float yes) {
    return std::ranges::all_of(survey_.values(),
                               [yes](float value) { return value == 0 || value == yes; });
  };
  return tiles_.front().band_info().whole && unit().empty() && (only(1) || only(255));
}

bool RasterLayer::is_world_cover() const {
  if (!unit().empty()) return unit() == "worldcover";
  if (named(words::kOtherLegends) && !named("worldcover")) return false;
  std::size_t telling = 0;
  for (const float value : survey_.values()) {
    if (value != 95 && (std::fmod(value, 10.0F) != 0 || value < 0 || value > 100)) return false;
    telling += value != 0 && value != 100 ? 1 : 0;
  }
  if (named(words::kAmounts)) return false;
  if (named(words::kWorldCover) ||
      (telling > 0 &&
       (role_ == Role::kCover || tiles_.front().band_info().palette || named(words::kLandCover))))
    return true;
  if (telling < 2 || !tiles_.front().band_info().whole) return false;
  const bool likely = telling > 3;
  note(
      "{0} could hold ESA WorldCover's classes or amounts, and is read as {1}; '{0}|unit={2}' says "
      "otherwise",
      source_.path, likely ? "classes" : "amounts",
      !likely                 ? "worldcover"
      : role_ == Role::kWater ? "m"
                              : "percent");
  return likely;
}

bool RasterLayer::is_classes() const {
  if (!survey_.codes() || !unit().empty() || is_mask() || named(words::kAmounts)) return false;
  return tiles_.front().band_info().palette || named(words::kClasses);
}

std::set<float> RasterLayer::chosen_classes() const {
  if (source_.heeded_classes().empty()) return {};
  const auto codes =
      to_numbers(source_.classes, split(source_.classes, ',').size(), "|classes=A,B");
  for (const double code : codes)
    if (!survey_.many() && !survey_.values().contains(static_cast<float>(code)))
      note("{} has no class {} here", source_.path, code);
  return {codes.begin(), codes.end()};
}

void RasterLayer::refuse_classes() const {
  std::vector<std::string> codes;
  for (const float value : survey_.values()) codes.push_back(fmt::format("{}", value));
  throw Error(
      "{0} holds classes such as land cover ({1}), not amounts of {2}; {3}give the amounts' unit, "
      "as in '{0}|unit={4}'",
      source_.path, first_few(codes, 12), name_of(role_),
      role_ == Role::kFriction || role_ == Role::kPeople
          ? "if it does hold amounts, "
          : "list the classes that are meant with '|classes=A,B', or ",
      role_ == Role::kWater      ? "m"
      : role_ == Role::kFriction ? "factor"
      : role_ == Role::kPeople   ? "people"
                                 : "percent");
}

Raster RasterLayer::meaning_of(Raster tile, const Meaning& meaning) const {
  tile.interpret([fills = fills_, meaning](std::span<float> values) {
    clean(values, fills, 1);
    for (float& value : values)
      if (meaning && !std::isnan(value)) value = meaning(value);
  });
  return tile;
}

Grid<float> RasterLayer::read(const Meaning& meaning, Raster::Resampling resampling) const {
  Grid<float> grid = meaning_of(tiles_.front(), meaning).read(frame_, 0, resampling);
  for (std::size_t i = 1; i < tiles_.size(); ++i)
    meaning_of(tiles_[i], meaning).paint(grid, frame_, 0, resampling);
  return grid;
}

void RasterLayer::for_each_line_cell(const Meaning& meaning, bool high,
                                     const std::function<void(Cell, float)>& visit) const {
  constexpr double kBytesPerCell = 6 * sizeof(float);
  for (const Raster& tile : tiles_) {
    const Raster::Patch patch = tile.patch_over(frame_);
    if (patch.empty() || tile.has_grid(frame_)) continue;
    const double bytes = kBytesPerCell * patch.size.x * patch.size.y;
    plan_grid_memory(bytes, "the cells of " + source_.path + ", to trace its thin lines,",
                     "crop it to the area");
    auto values = Grid<float>::unset(patch.size.x, patch.size.y);
    meaning_of(tile, meaning).read_window(0, patch.first, patch.size, values.data());
    const int radius = static_cast<int>(std::ceil(frame_.cell_size / tile.resolution_m()));
    const Grid<std::uint8_t> lines = find_lines(values, radius, std::max(6, 2 * radius), high);
    const Transform transform(tile.crs(), frame_.crs);
    const auto place = [&](Cell c) {
      return tile.position(patch.first.x + c.x + 0.5, patch.first.y + c.y + 0.5);
    };
    Line ends;
    std::vector<float> levels;
    lines.for_each_cell([&](Cell c) {
      if (lines[c] == 0) return;
      // Past its last cell too, so that it joins the wider ground that it leads to.
      for_each_offset(1, [&](Cell o) {
        const float next = values.get(c + o, kNoData);
        if (lines.get(c + o, 0) != 0 ? o > Cell{} : high ? next >= values[c] : next <= values[c]) {
          ends.insert(ends.end(), {place(c), place(c + o)});
          levels.push_back(high ? std::min(values[c], next) : std::max(values[c], next));
        }
      });
    });
    transform.apply(ends);
    for (std::size_t i = 0; i < levels.size(); ++i)
      if (std::isfinite(ends[2 * i].x + ends[2 * i + 1].x))
        for_each_cell_on(frame_, {ends[2 * i], ends[2 * i + 1]},
                         [&](Cell c) { visit(c, levels[i]); });
    plan_grid_memory(-bytes, {}, {});
  }
}

void RasterLayer::record(const std::string& unit) const {
  record_input({source_.path, name_of(role_), describe_parts(tiles_) + describe_fills(fills_), unit,
                survey_.least(), survey_.most()});
}

}  // namespace wend
