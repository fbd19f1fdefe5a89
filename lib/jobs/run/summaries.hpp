// The parts that several jobs' summaries have.
#pragma once

#include <wend/summary.hpp>

#include "core/tally.hpp"
#include "cost/prices.hpp"
#include "read/region.hpp"

namespace wend {

/// The grid's CRS and size.
Summary summary_of(const Frame& frame);
/// Who was read, placed and left out.
Summary summary_of(const Tally& people);
/// The kilometres that are driven, walked only and left out.
Summary summary_of(const RoadTally& tally);

/// A row for each feature of a layer, with its fields.
std::vector<Summary> rows_of(const Layer& layer);

/// Each item's price, and whether that is only assumed.
std::vector<Summary> price_rows(const Prices& prices);
/// The price, the amounts and the bill of building a road.
Summary bill_of(const Quantities& quantities, const Prices& prices);

/// A summary as a file keeps it for reports: with the speeds that it rests on.
Metadata with_speeds(const Summary& summary, const RoadGraph& roads, const Speeds& ground);

}  // namespace wend
