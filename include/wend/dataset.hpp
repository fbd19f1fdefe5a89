#pragma once

#include <memory>
#include <string>
#include <vector>
#include <wend/summary.hpp>

namespace wend {

/// In the dataset's own CRS.
struct Position {
  double x = 0;
  double y = 0;
};

struct BandValues {
  int width = 0;
  int height = 0;
  Position top_left;  ///< The outer corner of the first cell.
  double cell_size_m = 0;
  std::vector<float> cells;  ///< Row by row from the north; NaN where there is no value.
};

struct LayerFeature {
  Summary fields;
  std::vector<std::vector<Position>> parts;  ///< Each point, each line, or each polygon's rings.
};

/// Data in a file: a user's, or the result of a job. It is cheap to copy, and never changes.
///
/// A job that is given no `output` keeps its result in a temporary file, which is removed with the
/// last copy of the dataset.
class Dataset {
 public:
  Dataset() = default;
  /// The path may end in settings, as in "roads.gpkg|layername=main"; see docs/inputs.md.
  Dataset(std::string path);
  Dataset(const char* path);

  bool empty() const { return path().empty(); }
  const std::string& path() const;

  /// The figures of the job that made it; empty for a user's file.
  const Summary& summary() const;
  /// Who must be named on all that is made from a job's result. They stand in its file too, and
  /// pass from there to the results of later jobs.
  const std::vector<std::string>& credits() const;

  // These read the file. docs/formats.md names each result's bands, layers and fields.

  /// As WKT.
  std::string crs() const;
  BandValues band(const std::string& name) const;
  std::vector<LayerFeature> layer(const std::string& name) const;

  struct Body;
  explicit Dataset(std::shared_ptr<const Body> body) : body_(std::move(body)) {}

 private:
  const Body& body() const;

  std::shared_ptr<const Body> body_;
};

/// A dataset of places, or instead of a path one point as "LON,LAT", or a town's name.
using Whereabouts = Dataset;

}  // namespace wend
