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

  /// The next tiles of a row, band after band. The strip is a whole number of tiles wide.
  void write(const Grid<float>& strip);
  /// So many more tiles that hold only this value.
  void fill(int tiles, float value);
  /// Ends the picture so far. The tiles that follow are of a smaller copy.
  void start_overview(int width, int height);
  void close();

 private:
  void describe(int width, int height);
  void put(std::vector<std::uint8_t>& tile);
  void check(bool fine) const;

  std::string path_;
  int bands_;
  Compression compression_;
  std::shared_ptr<void> file_;
  unsigned next_tile_ = 0;
};

}  // namespace wend
