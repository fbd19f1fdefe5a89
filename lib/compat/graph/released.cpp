#include "graph/network_released.hpp"

namespace wend {

std::vector<int> cut_at(Network& network, const Line& places, double reach_m) {
  return cut_at(network, places, reach_m, false);
}

}  // namespace wend
