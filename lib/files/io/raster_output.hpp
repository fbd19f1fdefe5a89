#pragma once

#include <functional>

#include "grid/frame.hpp"
#include "io/provenance.hpp"

namespace wend {

struct Band {
  /// The grid must outlive the band.
  Band(std::string title, const Grid<float>& grid);
  /// For values that need no grid of their own. `value` is called from several threads.
  template <class ValueAt>
  Band(std::string title, ValueAt value)
      : name(std::move(title)), fill_row([value](int y, std::span<float> row) {
          for (std::size_t x = 0; x < row.size(); ++x) row[x] = value(Cell{static_cast<int>(x), y});
        }) {}

  std::string name;
  std::function<void(int y, std::span<float> row)> fill_row;
  std::string unit;
};

/// For the rasters written from now on: "deflate", which every program reads and is the default,
/// "zstd" or "none".
void set_compression(const std::string& name);

/// Writes a tiled, compressed Float32 GeoTIFF with statistics, and a QGIS style beside it. A large
/// one has overviews.
void write_raster(const std::string& path, const Frame& frame, const std::vector<Band>& bands);

/// Writes a raster with more metadata.
void write_raster(const std::string& path, const Frame& frame, const std::vector<Band>& bands,
                  const Metadata& extra);

/// Writes a raster that has nodata but in a part of its frame, which is all that the bands hold.
void write_part(const std::string& path, const Frame& frame, const Frame& part,
                const std::vector<Band>& bands, const Metadata& extra = {});

/// The region where the band has values of at most `most`, along the cells' edges.
Area region_of(const Frame& frame, const Band& band,
               float most = std::numeric_limits<float>::infinity());

}  // namespace wend
