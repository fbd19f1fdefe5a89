// Internal: may change in any release.
#pragma once

#include <memory>
#include <string>

#include "grid/grid.hpp"

namespace wend {

enum class Compression { kDeflate, kZstd, kNone };

/// Writes the cells of a tiled TIFF of floats, and no more. GDAL could, but ISA-L deflates several
/// times as fast, and compressing would else be a quarter of a search's time.
class TiffTiles {
 public:
  static constexpr int kSide = 256;

  TiffTiles(std::string path, int width, int height, int bands, Compression compression);

  /// The next row of tiles, band after band. The strip is a whole number of tiles wide.
  void write(const Grid<float>& strip);
  void close();

 private:
  void check(bool fine) const;

  std::string path_;
  Compression compression_;
  std::shared_ptr<void> file_;
  unsigned next_tile_ = 0;
};

}  // namespace wend
