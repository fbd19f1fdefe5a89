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

}  // namespace wend
