#pragma once

#include "cost/prices.hpp"

namespace wend {

/// The `usual` prices with those of a table of item and price, if one is named. If the table is in
/// another currency, the prices that it leaves out are converted as its `road_km` is.
Prices read_prices(const std::string& source, const Prices& usual);

/// Takes a currency's sign or code off either end, as a spreadsheet's format leaves it.
std::string without_currency(const std::string& cell);

}  // namespace wend
