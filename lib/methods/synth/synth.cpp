#include "synth/synth.hpp"

#include <bit>

#include "core/preconditions.hpp"
#include "core/random.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
/// Fournier, Fussell and Carpenter's subdivision, on the next grid of 2^n + 1, stretched to the
/// relief.
Grid<float> diamond_square(const Frame& frame, const SynthOptions& options) {
  const auto side = static_cast<int>(
      std::bit_ceil(static_cast<unsigned>(std::max(frame.width, frame.height) - 1)));
  Grid<float> grid(side + 1, side + 1);
  Random random(options.noise.seed);
  double amplitude = options.mountain ? 0.35 : 1;
  const auto displace = [&](Cell c, Cell arm) {
    float sum = 0;
    float count = 0;
    for (int turn = 0; turn < 4; ++turn, arm = {-arm.y, arm.x})
      if (grid.contains(c + arm)) {
        sum += grid[c + arm];
        ++count;
      }
    grid[c] = sum / count + static_cast<float>(random.uniform(-amplitude, amplitude));
  };
  for (int half = side / 2; half >= 1; half /= 2, amplitude *= options.roughness) {
    if (options.mountain && half == side / 2) {
      grid[Cell{half, half}] = 1;  // The corners and the middles of the edges stay at zero.
      continue;
    }
    for (int y = half; y < side; y += 2 * half)
      for (int x = half; x < side; x += 2 * half) displace({x, y}, {half, half});
    for (int y = 0; y <= side; y += half)
      for (int x = (y + half) % (2 * half); x <= side; x += 2 * half) displace({x, y}, {half, 0});
  }
  Grid<float> heights = tabulate(frame, [&](Cell c) { return grid[c]; });
  const auto [least, most] = std::ranges::minmax(heights);
  for (float& height : heights)
    height = most > least
                 ? static_cast<float>(options.noise.relief_m * (height - least) / (most - least))
                 : 0;
  return heights;
}
}  // namespace

Terrain synthesise(const Frame& frame, const SynthOptions& options) {
  require_one_of("method", options.method, "fbm diamond-square");
  Terrain terrain{frame};
  terrain.elevation =
      options.method == "fbm"
          ? tabulate(frame,
                     [&](Cell c) { return static_cast<float>(options.noise(frame.centre(c))); })
          : diamond_square(frame, options);
  if (options.sea_level_m) {
    const auto level = static_cast<float>(*options.sea_level_m);
    terrain.water_depth =
        tabulate(frame, [&](Cell c) { return std::max(0.0F, level - terrain.elevation[c]); });
    for (float& height : terrain.elevation) height = std::max(height, level);
  }
  if (options.forest > 0) {
    // The noise is near to normal, so a logistic curve gives its quantile without looking at the
    // tile.
    constexpr double kLogisticScale = 0.1;
    const Fbm woods{~options.noise.seed, 5, options.noise.wavelength_m / 3, 1};
    const double edge = 0.5 + kLogisticScale * std::log((1 - options.forest) / options.forest);
    terrain.vegetation = tabulate(frame, [&](Cell c) {
      return terrain.dry(c) ? static_cast<float>(
                                  std::clamp(0.5 + 15 * (woods(frame.centre(c)) - edge), 0.0, 1.0))
                            : 0;
    });
  }
  return terrain;
}

std::vector<Town> scatter_towns(const Terrain& terrain, int count, std::uint64_t seed) {
  constexpr int kSitesCompared = 20;
  const Frame& frame = terrain.frame;
  const int apart = static_cast<int>(0.3 * std::sqrt(frame.cells() / count));
  auto taken = frame.grid<std::uint8_t>(0);
  Random random(seed, 1, 1);
  std::vector<Town> towns;
  for (int attempt = 0; attempt < 5 * count && std::ssize(towns) < count; ++attempt) {
    std::pair<double, Cell> best{kInfinity, {}};
    for (int i = 0; i < kSitesCompared; ++i)
      if (const Cell c{random.below(frame.width), random.below(frame.height)};
          terrain.dry(c) && taken[c] == 0)
        best = std::min(best, {1000 * norm(terrain.gradient(c)) + terrain.elevation[c], c});
    if (best.first == kInfinity) continue;
    for_each_offset(apart, [&](Cell o) {
      if (taken.contains(best.second + o)) taken[best.second + o] = 1;
    });
    const double rank = static_cast<double>(towns.size()) + 1;
    towns.push_back({"Town " + std::to_string(towns.size() + 1), frame.centre(best.second),
                     std::round(100 * count / rank), rank <= usual_major_count(count)});
  }
  return towns;
}

}  // namespace wend
