#include "cost/noise.hpp"

#include "core/random.hpp"
#include "grid/filters.hpp"
#include "grid/terrain.hpp"

namespace wend {

void perturb(Grid<float>& friction, const Frame& frame, std::uint64_t seed, double wave_cells,
             double spread) {
  Random random(seed);
  Terrain knots{{static_cast<int>(frame.width / wave_cells) + 2,
                 static_cast<int>(frame.height / wave_cells) + 2, frame.top_left,
                 wave_cells * frame.cell_size}};
  knots.elevation = knots.frame.grid(0.0F);
  for (float& factor : knots.elevation)
    factor = static_cast<float>(std::exp(random.uniform(-spread, spread)));
  friction = tabulate(frame, [&](Cell c) {
    return friction.get(c, 1) * static_cast<float>(knots.height_at(frame.centre(c)));
  });
}

}  // namespace wend
