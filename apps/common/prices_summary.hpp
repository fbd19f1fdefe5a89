#pragma once

#include "common/summary.hpp"
#include "cost/prices.hpp"

namespace wend {

/// Each item's price, and whether that is only assumed.
inline std::vector<Summary> price_rows(const Prices& prices) {
  std::vector<Summary> rows;
  for (std::size_t i = 0; i < kItems.size(); ++i)
    rows.push_back(Summary()
                       .add("item", kItems.at(i).key)
                       .add("price", prices.each.amounts.at(i))
                       .add("assumed", prices.assumed.at(i)));
  return rows;
}

/// Adds the price, the amounts and the bill of building a road.
inline Summary& add_bill(Summary& summary, const Quantities& quantities, const Prices& prices) {
  Summary amounts;
  std::vector<Summary> bill;
  for (std::size_t i = 0; i < kItems.size(); ++i) {
    const double amount = quantities.amounts.at(i);
    const auto item = static_cast<Item>(i);
    amounts.add(kItems.at(i).key, amount);
    if (item == Item::kUpkeep ||
        ((item == Item::kUpgrade || item == Item::kBuilding) && amount == 0))
      continue;
    bill.push_back(Summary()
                       .add("item", kItems.at(i).key)
                       .add("quantity", amount)
                       .add("unit_price", prices.each.amounts.at(i))
                       .add("price", amount * prices.each.amounts.at(i))
                       .add("assumed", prices.assumed.at(i)));
  }
  return summary.add("price", prices.of(quantities)).add("quantities", amounts).add("bill", bill);
}

}  // namespace wend
