#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

namespace wend {

/// The items of a bill, in the order of `kItems`.
enum class Item { kRoad, kUpgrade, kBridge, kTunnel, kCulvert, kCut, kFill, kClearing };

struct ItemName {
  const char* key;
  const char* title;
  const char* unit;
  double usual_price;  ///< An assumption, in US dollars, for a sealed rural road of two lanes.
};
constexpr std::array<ItemName, 8> kItems{{{"road_km", "Road", "km", 150'000},
                                          {"upgrade_km", "Upgrade", "km", 80'000},
                                          {"bridge_m", "Bridges", "m", 10'000},
                                          {"tunnel_m", "Tunnels", "m", 25'000},
                                          {"culvert", "Culverts", "each", 8'000},
                                          {"cut_m3", "Cut", "m3", 6},
                                          {"fill_m3", "Fill", "m3", 5},
                                          {"clearing_ha", "Clearing", "ha", 3'000}}};

/// An amount of each item.
struct Quantities {
  std::array<double, kItems.size()> amounts{};

  double& operator[](Item item) { return amounts.at(static_cast<std::size_t>(item)); }
  double operator[](Item item) const { return amounts.at(static_cast<std::size_t>(item)); }
  Quantities& operator+=(const Quantities& more) {
    std::ranges::transform(amounts, more.amounts, amounts.begin(), std::plus());
    return *this;
  }
};

struct Prices {
  /// The built-in ones.
  Prices() {
    for (std::size_t i = 0; i < kItems.size(); ++i) each.amounts.at(i) = kItems.at(i).usual_price;
    assumed.fill(true);
  }

  double of(const Quantities& quantities) const {
    double sum = 0;
    for (std::size_t i = 0; i < kItems.size(); ++i)
      sum += each.amounts.at(i) * quantities.amounts.at(i);
    return sum;
  }

  /// The metres of road that one unit of an item costs, within what a search can work with.
  double in_road_m(Item item) const {
    return std::min(1e5, 1000 * each[item] / std::max(each[Item::kRoad], 1e-9));
  }

  Quantities each;
  std::array<bool, kItems.size()> assumed{};
};

}  // namespace wend
