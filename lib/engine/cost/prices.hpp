#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

namespace wend {

/// The items of a bill, in the order of `kItems`.
enum class Item {
  kRoad,
  kUpgrade,
  kBridge,
  kTunnel,
  kCulvert,
  kCut,
  kFill,
  kClearing,
  kWall,
  kBuilding,
  kUpkeep
};

struct ItemName {
  const char* key;
  const char* title;
  const char* unit;
  /// In US dollars, for a trail, a sealed rural road of two lanes and a highway of four.
  /// docs/tools/route.md says where they come from.
  std::array<double, 3> usual_prices;
  double by_width;  ///< The share of the price that grows with the road's width.
};
constexpr std::array<ItemName, 11> kItems{
    {{"road_km", "Road", "km", {15'000, 400'000, 2'000'000}, 0.8},
     {"upgrade_km", "Upgrade", "km", {6'000, 250'000, 1'600'000}, 0.8},
     {"bridge_m", "Bridges", "m", {1'500, 10'000, 35'000}, 0.8},
     {"tunnel_m", "Tunnels", "m", {8'000, 25'000, 70'000}, 0.8},
     {"culvert", "Culverts", "each", {600, 8'000, 30'000}, 0.6},
     {"cut_m3", "Cut", "m3", {6, 6, 6}, 0},
     {"fill_m3", "Fill", "m3", {5, 5, 5}, 0},
     {"clearing_ha", "Clearing", "ha", {3'000, 3'000, 3'000}, 0},
     {"wall_m2", "Retaining walls", "m2", {80, 250, 400}, 0},
     {"building", "Buildings taken", "each", {200'000, 200'000, 200'000}, 0},
     {"upkeep_km", "Upkeep", "km a year", {500, 8'000, 40'000}, 0.8}}};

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
  /// The built-in ones: 0 for a trail, 1 for a rural road and 2 for a highway.
  Prices(std::size_t kind = 1) {  // NOLINT(google-explicit-constructor): {} is a rural road.
    for (std::size_t i = 0; i < kItems.size(); ++i)
      each.amounts.at(i) = kItems.at(i).usual_prices.at(kind);
    assumed.fill(true);
  }

  /// Of building, without the upkeep.
  double of(const Quantities& quantities) const {
    double sum = 0;
    for (std::size_t i = 0; i < kItems.size(); ++i)
      if (static_cast<Item>(i) != Item::kUpkeep)
        sum += each.amounts.at(i) * quantities.amounts.at(i);
    return sum;
  }

  /// The metres of road that one unit of an item costs, within what a search can work with.
  double in_road_m(Item item) const {
    return std::min(1e5, 1000 * each[item] / std::max(each[Item::kRoad], 1e-9));
  }

  Quantities each;
  std::array<bool, kItems.size()> assumed{};
  bool in_dollars = true;
};

}  // namespace wend
