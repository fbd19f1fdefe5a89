#pragma once

#include "io/raster_output.hpp"

namespace wend {

// The height maps of game engines: whole numbers from the lowest height to the highest, row by row
// from the north. A small JSON file beside each holds its range, its size and its place.

constexpr const char* kHeightMapEndings = ".png .r16 .raw";
constexpr const char* kScaleEnding = ".json";

bool is_height_map(const std::string& path);

/// The heights that the least and the greatest number stand for.
struct HeightRange {
  double low_m = 0;
  double high_m = 0;
};
HeightRange to_height_range(const std::string& text);

struct MapScale {
  HeightRange range;
  Frame frame;
  std::vector<std::string> credits{};
};
/// From the text of the file beside a height map.
MapScale parse_scale(const std::string& name, const std::string& text);
/// Nothing if there is no such file.
std::optional<MapScale> scale_beside(const std::string& path);

/// Writes 16 bits a cell, over the heights' own range if none is given, and returns the range.
HeightRange write_height_map(const std::string& path, const Frame& frame, const Band& heights,
                             std::optional<HeightRange> range);

/// Writes shares from 0 to 1 as a PNG of 8 bits.
void write_mask(const std::string& path, const Frame& frame, const Band& shares);

}  // namespace wend
