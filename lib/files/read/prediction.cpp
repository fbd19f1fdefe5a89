#include "read/prediction.hpp"

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "read/grid_choice.hpp"
#include "style/style.hpp"

namespace wend {

namespace {
std::size_t band_meant(const std::string& path, const std::vector<std::string>& names,
                       const std::string& band) {
  if (band.empty()) return band_to_show(names);
  for (std::size_t i = 0; i < names.size(); ++i)
    if (band == names[i] || band == std::to_string(i + 1)) return i;
  throw Error("{} has no band '{}'; its {} bands are: {}", path, band, names.size(), join(names));
}

Raster placed_raster(const std::string& path) {
  const std::vector<Raster> parts = Raster::open(path);
  if (parts.size() > 1) throw Error("{} holds {} rasters; name one", path, parts.size());
  const Raster& file = parts.front();
  if (file.crs().empty() || !file.placed())
    throw Error("{} does not say where it lies, so real roads cannot be laid over it", path);
  return file;
}

bool has_band(const Raster& file, const std::string& band) {
  const std::vector<std::string> names = file.band_names();
  const std::optional<double> number = to_number(band);
  return std::ranges::count(names, band) > 0 ||
         (number >= 1 && number <= static_cast<double>(names.size()));
}

Frame common_frame(const std::vector<Raster>& files) {
  std::vector<Frame> frames;
  for (const Raster& file : files) frames.push_back(choose_frame({file}, {}, {}));
  const Frame finest = std::ranges::min(frames, {}, [](const Frame& own) {
    return std::tuple(own.cell_size, own.cells(), own.top_left.x, own.top_left.y, own.crs);
  });
  Box shared = finest.box();
  for (const Frame& frame : frames)
    shared = shared.overlap(Transform(frame.crs, finest.crs)(frame.box()));
  return shared.empty() ? finest : finest.part(shared.grown(-finest.cell_size / 4));
}
}  // namespace

Prediction read_prediction(const std::string& path, const std::string& band,
                           const std::optional<Frame>& grid) {
  const Raster file = placed_raster(path);
  const std::size_t number = band_meant(path, file.band_names(), band);
  Prediction prediction{grid ? *grid : choose_frame({file}, {}, {}), file.band_names()[number], {}};
  const Frame& frame = prediction.frame;
  if (file.patch_over(frame).empty())
    refuse_disjoint(path, file.box(), file.crs(), frame.box(), frame.crs);
  if (prediction.band.empty()) prediction.band = std::to_string(number + 1);
  plan_memory(frame.cells(), frame.cell_size, {4 * kGridBytes, 0});
  prediction.values = file.read(frame, number, Raster::Resampling::kNearest);
  record_input({path, "prediction", "band " + prediction.band});
  return prediction;
}

std::vector<Prediction> read_predictions(const std::vector<std::string>& paths,
                                         const std::string& band) {
  std::vector<Raster> files;
  for (const std::string& path : paths) files.push_back(placed_raster(path));
  const bool any_has_it =
      std::ranges::any_of(files, [&](const Raster& file) { return has_band(file, band); });
  const Frame frame = common_frame(files);
  std::vector<Prediction> predictions;
  for (std::size_t i = 0; i < paths.size(); ++i)
    predictions.push_back(
        read_prediction(paths[i], !any_has_it || has_band(files[i], band) ? band : "", frame));
  return predictions;
}

}  // namespace wend
