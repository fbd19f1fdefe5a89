#include "read/population_raster.hpp"

#include "prepare/centres.hpp"
#include "read/people.hpp"

namespace wend {

Centres find_centres(const std::string& path, const Terrain& terrain, double spacing_m,
                     double snap_m) {
  Centres found;
  double resolution_m = 0;
  const People all = read_people_raster(path, terrain, snap_m, &resolution_m);
  found.people_outside = all.tally.left_out();
  found.tally = all.tally;
  found.towns = centres_of(terrain, all.spread, std::max(spacing_m, 3 * resolution_m));
  return found;
}

}  // namespace wend
