#pragma once

// For this folder only: nothing outside it sees GDAL.
#include <gdal_priv.h>
#include <ogr_spatialref.h>

#include <array>
#include <memory>
#include <vector>

#include "core/error.hpp"
#include "io/file.hpp"
#include "io/provenance.hpp"

namespace wend {

/// While it lives, GDAL has Wend's settings on this thread, and keeps its messages for
/// `take_gdal_error`. Then the host's own are back. Every function that calls GDAL needs one, and
/// they may nest.
class UsingGdal {
 public:
  UsingGdal();
  UsingGdal(const UsingGdal&) = delete;
  UsingGdal& operator=(const UsingGdal&) = delete;
  ~UsingGdal();

 private:
  struct Settings;
  std::unique_ptr<Settings> settings_;  ///< Only the outermost has them.
};

/// GDAL's reason for the first failure on this thread since the last call, or an empty string.
std::string take_gdal_error();

/// Throws if GDAL has failed since the last look, or if `fine` is false.
void check_gdal(bool fine, const std::string& doing);

using GdalDataset = GDALDatasetUniquePtr;

/// The datasets at a path: one, or those in an archive. None if it holds nothing of the kind
/// (GDAL_OF_RASTER or GDAL_OF_VECTOR); `take_gdal_error` then says why.
std::vector<GdalDataset> open_datasets(const Source& file, unsigned kind);

GdalDataset create_dataset(const char* driver, const std::string& path, int width = 0,
                           int height = 0, int bands = 0,
                           const std::vector<std::string>& options = {});

/// Closing is when a full disk shows.
void finish(GdalDataset dataset, const std::string& path);

Metadata metadata_of(GDALDataset& dataset);
void add_metadata(GDALDataset& dataset, const Metadata& metadata);
CPLStringList string_list(const std::vector<std::string>& strings);

/// With x east and y north, whatever the authority's order.
OGRSpatialReference spatial_reference(const std::string& crs);

/// Empty if there is none, or only a placeholder.
std::string wkt_of(const OGRSpatialReference* reference);

}  // namespace wend
