#include "tools/made_land.hpp"

namespace wend {

void add_parameters(JobParameters& all, MadeLand& land) {
  all.add("relief", &land.relief_m).range(0, 1e5).usually(Fbm().relief_m);
  all.add("wavelength", &land.wavelength_m).range(1, 1e9);
  all.add("octaves", &land.octaves).range(1, 20);
  all.add("sea_level", &land.sea_level_m).range(-1e5, 1e5);
  all.add("seed", &land.seed);
}

Fbm noise_of(const MadeLand& land) {
  return {.seed = land.seed,
          .octaves = land.octaves,
          .wavelength_m = land.wavelength_m,
          .relief_m = land.relief_m.value()};
}

}  // namespace wend
