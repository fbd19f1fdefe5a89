#pragma once

#include <string>

#include "cost/prices.hpp"

namespace wend {

/// A table of item and price, or the built-in prices if `source` is empty. A note names the items
/// that keep theirs.
Prices read_prices(const std::string& source);

}  // namespace wend
