#include "plan/estimate.hpp"

#include "design/along.hpp"

namespace wend {

void estimate(Project& project, const Costing& costing) {
  Quantities& sum = project.quantities = {};
  const double length_m = length(project.lines);
  if (project.work == Work::kUpgrade) {
    sum[Item::kUpgrade] = length_m / 1000;
  } else if (project.rules.spans()) {
    sum[Item::kRoad] = length_m / 1000;
    sum[project.rules.structure == Structure::kTunnel ? Item::kTunnel : Item::kBridge] =
        project.rules.ferry ? 0 : length_m;
  } else {
    for (const Line& line : project.lines) sum += quantities_along(costing, line);
  }
  sum[Item::kUpkeep] = length_m / 1000;
  project.price = costing.standard().prices.of(sum);
  const Prices usual;
  if (2 * sum[Item::kBridge] * usual.each[Item::kBridge] > usual.of(sum))
    project.work = Work::kBridge;
}

}  // namespace wend
