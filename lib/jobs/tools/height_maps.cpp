#include "tools/height_maps.hpp"

#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"

namespace wend {

std::string HeightMaps::source(const std::string& input, const std::string& output) {
  const Source file(input);
  const auto scale = scale_beside(file.path);
  if (scale) of_input_ = scale->range;
  if (!file.range.empty()) of_input_ = to_height_range(file.range);
  const bool has_own = scale || !file.range.empty() || !is_height_map(file.path);
  return range_.empty() || (has_own && is_height_map(output)) ? input : input + "|range=" + range_;
}

void HeightMaps::write(const std::string& path, const Frame& frame, const std::vector<Band>& bands,
                       Summary& summary) const {
  if (!is_height_map(path)) return write_raster(path, frame, bands);
  std::vector<std::string> others;
  for (const Band& band : std::span(bands).subspan(1))
    if (band.name != "cut_fill") others.push_back(band.name);
  if (!others.empty())
    note("a height map holds heights alone; a .tif would also have {}", join(others));
  const HeightRange range = write_height_map(path, frame, bands.front(),
                                             range_.empty() ? of_input_ : to_height_range(range_));
  summary.add("black_m", range.low_m).add("white_m", range.high_m);
}

}  // namespace wend
