#include "score/routing_released.hpp"

namespace wend {

Network routable(const Lines& lines, double gap_m) {
  std::vector<Road> roads;
  for (const Line& line : lines) roads.push_back({line});
  return routable_roads(roads, gap_m);
}

}  // namespace wend
