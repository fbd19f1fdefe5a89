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
}  // namespace

Prediction read_prediction(const std::string& path, const std::string& band,
                           const std::optional<Frame>& grid) {
  const std::vector<Raster> parts = Raster::open(path);
  if (parts.size() > 1) throw Error("{} holds {} rasters; name one", path, parts.size());
  const Raster& file = parts.front();
  if (file.crs().empty() || !file.placed())
    throw Error("{} does not say where it lies, so real roads cannot be laid over it", path);
  const std::size_t number = band_meant(path, file.band_names(), band);
  Prediction prediction{grid ? *grid : choose_frame(parts, {}, {}), file.band_names()[number], {}};
  const Frame& frame = prediction.frame;
  if (file.patch_over(frame).empty())
    refuse_disjoint(path, file.box(), file.crs(), frame.box(), frame.crs);
  if (prediction.band.empty()) prediction.band = std::to_string(number + 1);
  plan_memory(frame.cells(), frame.cell_size, {4 * kGridBytes, 0});
  prediction.values = file.read(frame, number, Raster::Resampling::kNearest);
  record_input({path, "prediction", "band " + prediction.band});
  return prediction;
}

}  // namespace wend
