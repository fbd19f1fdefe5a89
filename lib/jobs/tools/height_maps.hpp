#pragma once

#include <wend/summary.hpp>

#include "io/height_map.hpp"

namespace wend {

/// What the jobs that read or write height maps share.
class HeightMaps {
 public:
  /// `range` is "LOW,HIGH", or empty.
  explicit HeightMaps(std::string range) : range_(std::move(range)) {}

  /// An input, with the range if that is meant for it. Beside a height map to write, it is not
  /// meant for a DEM, or for a height map that has its own.
  std::string source(const std::string& input, const std::string& output);

  /// Writes a GeoTIFF, or the first band as a height map, whose range goes into the summary.
  void write(const std::string& path, const Frame& frame, const std::vector<Band>& bands,
             Summary& summary) const;

 private:
  std::string range_;
  std::optional<HeightRange> of_input_;
};

}  // namespace wend
