#include "villages/close_up_released.hpp"
#include "villages/streets.hpp"

namespace wend {

void add_fine_streets(Network& network, const CloseUp& village) {
  constexpr int kBuildings = 30;
  add_streets(network, village.terrain, village, kBuildings, 0, Random(1));
}

}  // namespace wend
