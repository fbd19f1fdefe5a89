#include "run/dataset.hpp"

#include <cstring>

#include "core/error.hpp"
#include "core/job.hpp"
#include "core/text.hpp"
#include "io/raster.hpp"
#include "io/vector.hpp"
#include "run/summaries.hpp"

namespace wend {

namespace {
std::vector<Position> positions_of(const Line& line) {
  std::vector<Position> positions;
  for (const Point point : line) positions.push_back({point.x, point.y});
  return positions;
}

std::vector<std::vector<Position>> parts_of(const Feature& feature) {
  std::vector<std::vector<Position>> parts;
  for (const Point point : feature.points) parts.push_back(positions_of({point}));
  for (const Line& line : feature.lines) parts.push_back(positions_of(line));
  for (const Polygon& polygon : feature.polygons)
    for (const Line& ring : polygon) parts.push_back(positions_of(ring));
  return parts;
}

/// Reading is a job of its own, so that the file's credits pass to no other.
struct ReadingJob {
  explicit ReadingJob(const Dataset& dataset) {
    if (dataset.empty()) throw UsageError("the dataset has no file; give its job an `output`");
  }
  Job job;
  WorkingFor working{job};
};
}  // namespace

TemporaryFolder::TemporaryFolder() {
  const std::filesystem::path parent = std::filesystem::temp_directory_path();
  std::string name = parent / "wend-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw Error("cannot write in {}: {}; give an `output`, or name another folder in TMPDIR",
                parent.string(), std::strerror(errno));
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

Dataset::Dataset(std::string path) : body_(std::make_shared<Body>(Body{std::move(path)})) {}
Dataset::Dataset(const char* path) : Dataset(std::string(path == nullptr ? "" : path)) {}

const Dataset::Body& Dataset::body() const {
  static const Body nothing;
  return body_ ? *body_ : nothing;
}

const std::string& Dataset::path() const { return body().path; }
const Summary& Dataset::summary() const { return body().summary; }
const std::vector<std::string>& Dataset::credits() const { return body().credits; }

std::string Dataset::crs() const {
  const ReadingJob reading(*this);
  return is_raster(path()) ? Raster::open(path()).front().crs() : read_catalogue(path()).crs;
}

BandValues Dataset::band(const std::string& name) const {
  const ReadingJob reading(*this);
  const Raster raster = Raster::open(path()).front();
  const std::vector<std::string> names = raster.band_names();
  const auto band = std::ranges::find(names, name);
  if (band == names.end())
    throw Error("{} has no band '{}'; its bands are: {}", path(), name, join(names));
  const std::optional<Frame> frame = raster.frame();
  if (!frame) throw Error("{} has no square cells with north up; make a terrain of it", path());
  plan_memory(frame->cells(), frame->cell_size, {2 * kGridBytes, 0});
  const Grid<float> cells = raster.read(*frame, band - names.begin(), Raster::Resampling::kNearest);
  return {frame->width,
          frame->height,
          {frame->top_left.x, frame->top_left.y},
          frame->cell_size,
          {cells.begin(), cells.end()}};
}

std::vector<LayerFeature> Dataset::layer(const std::string& name) const {
  const ReadingJob reading(*this);
  const Layer layer = read_layer(path() + "|layername=" + name, {read_catalogue(path()).crs}, {});
  std::vector<LayerFeature> features;
  for (const Summary& fields : rows_of(layer))
    features.push_back({fields, parts_of(layer.features[features.size()])});
  return features;
}

std::vector<std::string> paths_of(const std::vector<Dataset>& datasets) {
  std::vector<std::string> paths;
  for (const Dataset& dataset : datasets) paths.push_back(dataset.path());
  return paths;
}

}  // namespace wend
