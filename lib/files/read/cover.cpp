#include "read/cover.hpp"

#include <atomic>
#include <mutex>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"
#include "read/thin_barriers.hpp"
#include "recognise/contents.hpp"
#include "recognise/words.hpp"

namespace wend {
namespace {

[[noreturn]] void refuse_classes(const std::string& source, const std::set<std::string>& classes) {
  throw Error(
      "{} has classes with no speed: {}; give each a row in `speeds`, with a speed of 0 if it is "
      "closed",
      source, first_few({classes.begin(), classes.end()}, 60));
}

std::set<float> codes_in(const Grid<float>& codes, const std::string& source) {
  constexpr std::size_t kMostClasses = 5000;
  std::set<float> all;
  std::mutex turn;
  parallel_rows(codes.height(), [&](int y) {
    std::vector<float> seen;
    float last = kNoData;
    for (const float code : codes.row(y))
      if (!std::isnan(code) && code != std::exchange(last, code) && seen.size() <= kMostClasses &&
          std::ranges::find(seen, code) == seen.end())
        seen.push_back(code);
    const std::scoped_lock lock(turn);
    if (all.size() <= kMostClasses) all.insert(seen.begin(), seen.end());
  });
  if (all.size() > kMostClasses ||
      std::ranges::any_of(all, [](float code) { return code != std::round(code); }))
    throw Error("{} holds amounts, not the whole numbers of classes", source);
  return all;
}

}  // namespace

GroundCover read_ground_cover(const std::string& source, const Terrain& terrain,
                              const Speeds& speeds, const std::set<float>& paths) {
  const Frame& frame = terrain.frame;
  if (source.empty()) {
    const Speed speed = road_speed(speeds, "ground").value_or(kUsualWalk);
    return {{frame.grid(pace_of(speed))}, {}, {}, {{"ground", speed}}};
  }
  if (!holds_raster(source))
    throw Error("{} is no raster; `cover` takes a raster of classes", source);
  const RasterLayer layer(source, frame, Role::kCover);
  GroundCover cover{{layer.read({}, Raster::Resampling::kMode)}};
  const std::set<float>& codes = cover.codes = codes_in(cover.paces, source);
  const auto key = [](float code) { return fmt::format("{:.10g}", code); };
  const bool listed =
      std::ranges::any_of(codes, [&](float code) { return speeds.contains(key(code)); });
  const bool built_in = !listed && layer.is_world_cover();
  if (built_in && layer.unit().empty() && !layer.named(words::kWorldCover))
    note(
        "{} is read with the legend of ESA WorldCover, which its codes fit; if it has another, "
        "give each class a row in `speeds`",
        layer.source().path);
  layer.record(built_in ? "WorldCover classes" : "classes");
  const Speeds& table = built_in ? world_cover_speeds() : speeds;
  std::map<float, float> paces;
  std::set<std::string> unknown;
  for (const float code : codes)
    if (!table.contains(key(code))) unknown.insert(key(code));
  if (!unknown.empty()) refuse_classes(layer.source().path, unknown);
  for (const float code : codes) cover.speeds[key(code)] = table.at(key(code));
  for (const auto& [name, speed] : table)
    if (const auto code = to_number(name)) paces[static_cast<float>(*code)] = pace_of(speed);

  // A river of a closed class stays a barrier on another grid.
  std::optional<float> closed;
  for (const auto& [code, pace] : paces)
    if (std::isnan(pace) && (layer.survey().many() || layer.survey().values().contains(code)))
      closed = code;
  const auto is_barrier = [&](float code) {
    return std::isnan(code) ? layer.tiles().size() == 1
                            : paces.contains(code) && std::isnan(paces.at(code));
  };
  if (closed || layer.tiles().front().band_info().has_nodata)
    cover.narrowed = thin_barriers(layer, frame, is_barrier);
  const auto is_closed = [&](float code) { return std::isnan(code) || std::isnan(paces.at(code)); };
  std::erase_if(cover.narrowed, [&](Cell c) { return is_closed(cover.paces[c]); });
  if (2.0 * static_cast<double>(cover.narrowed.size()) > frame.cells()) {
    note(
        "{} has thin closed strips in most cells, so they are taken as part of the ground and bar "
        "nothing; use a smaller cell size to see them",
        layer.source().path);
    cover.narrowed.clear();
  }
  for (const Cell c : cover.narrowed) cover.paces[c] = closed.value_or(kNoData);

  // Roads that are part of the cover stay whole on another grid.
  const auto is_road = [&](float code) {
    return code >= kFirstRoadCode && paces.contains(code) && !std::isnan(paces.at(code));
  };
  if (layer.survey().most() >= kFirstRoadCode) {
    cover.roads = frame.grid<std::uint8_t>(0);
    layer.for_each_line_cell([&](float code) { return is_road(code) ? code : 0; }, true,
                             [&](Cell c, float code) {
                               if (is_road(code) && !(is_road(cover.paces[c]) &&
                                                      level_minutes(paces.at(cover.paces[c])) <
                                                          level_minutes(paces.at(code))))
                                 cover.paces[c] = code;
                             });
  }
  std::atomic<std::size_t> ground = 0;
  std::atomic<std::size_t> unclassed = 0;
  parallel_rows(frame.height, [&](int y) {
    std::pair<float, float> last{kNoData, kNoData};
    std::size_t dry = 0;
    std::size_t blank = 0;
    for (Cell c{0, y}; c.x < frame.width; ++c.x) {
      const float code = cover.paces[c];
      dry += terrain.dry(c) ? 1 : 0;
      blank += std::isnan(code) && terrain.dry(c) ? 1 : 0;
      if (std::isnan(code)) continue;
      if (code != last.first) last = {code, paces.at(code)};
      cover.paces[c] = last.second;
      if (code >= kFirstRoadCode && !std::isnan(last.second) && !paths.contains(code))
        cover.roads[c] = 1;
    }
    ground += dry;
    unclassed += blank;
  });
  if (unclassed > ground / 100)
    note("{} has no class for {:.0f}% of the terrain, which is therefore closed",
         layer.source().path, 100.0 * static_cast<double>(unclassed) / static_cast<double>(ground));
  return cover;
}

}  // namespace wend
