#include "map/readings.hpp"

#include <map>
#include <unordered_map>

#include "io/file.hpp"
#include "map/canvas.hpp"
#include "map/figures.hpp"

namespace wend {

namespace {
/// Numbers the texts of a raster's values, of which few differ once they are rounded.
class Texts {
 public:
  explicit Texts(const Ramp& ramp) : ramp_(ramp) {}

  std::uint32_t number_of(float value) {
    if (!std::isfinite(value)) return 0;
    const double unit = std::pow(10, std::floor(std::log10(std::abs(value) + 1e-30)) - 2);
    const double rounded = ramp_.title == "Catchments" ? value : unit * std::round(value / unit);
    const auto [known, is_new] = by_value_.try_emplace(rounded);
    if (!is_new) return known->second;
    const auto [text, is_new_text] = by_text_.try_emplace(reading_of(ramp_, rounded), all.size());
    if (is_new_text) all.push_back(text->first);
    return known->second = text->second;
  }

  std::vector<std::string> all{""};

 private:
  const Ramp& ramp_;
  std::unordered_map<double, std::uint32_t> by_value_;
  std::map<std::string, std::uint32_t> by_text_;
};
}  // namespace

std::string reading_of(const Ramp& ramp, double value) {
  if (ramp.title == "Catchments")
    for (std::size_t k = 0; k < ramp.classes.size(); ++k)
      if (value <= ramp.stops[k].first) return ramp.classes[k];
  static const std::array kShares{ramp_of("likelihood", 0, 1).title,
                                  ramp_of("probability", 0, 1).title};
  return std::ranges::count(kShares, ramp.title) > 0 ? percent(value) : ramp.label(value);
}

Json readings_of(const Scene& scene, const Scene::Raster& raster, std::size_t most_bytes) {
  constexpr double kMostPixels = 2e6;
  const Frame& frame = raster.frame;
  Texts texts(raster.ramp);
  for (int side = static_cast<int>(std::ceil(std::sqrt(frame.cells() / kMostPixels)));; ++side) {
    Grid<std::uint32_t> numbers((frame.width - 1) / side + 1, (frame.height - 1) / side + 1);
    numbers.for_each_cell([&](Cell c) {
      numbers[c] = texts.number_of(
          raster.values.get({c.x * side + side / 2, c.y * side + side / 2}, kNoData));
    });
    Canvas canvas(numbers.width(), numbers.height());
    canvas.paste(numbers);
    if (const std::string png = base64(canvas.png()); png.size() <= most_bytes)
      return {{"picture", "data:image/png;base64," + png},
              {"texts", texts.all},
              {"left", frame.top_left.x - scene.box.low.x},
              {"top", frame.top_left.y - scene.box.low.y},
              {"side", side * frame.cell_size},
              {"exact", side == 1 && !scene.is_reduced}};
  }
}

}  // namespace wend
