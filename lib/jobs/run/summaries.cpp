#include "run/summaries.hpp"

#include "access/speeds_in_use.hpp"
#include "io/crs.hpp"

namespace wend {

Summary summary_of(const Frame& frame) {
  return Summary()
      .add("crs", describe_crs(frame.crs))
      .add("width", frame.width)
      .add("height", frame.height)
      .add("cell_size", frame.cell_size);
}

Summary summary_of(const Tally& people) {
  Summary reasons;
  for (const auto& [reason, count] : people.reasons) reasons.add(reason, count);
  std::vector<Summary> largest;
  for (const auto& [name, reason, count] : people.largest)
    largest.push_back(Summary().add("name", name).add("people", count).add("reason", reason));
  return Summary()
      .add("people_read", people.read())
      .add("people_placed", people.placed)
      .add("people_left_out", people.left_out())
      .add("people_left_out_by_reason", reasons)
      .add("largest_left_out", largest);
}

std::vector<Summary> rows_of(const Layer& layer) {
  std::vector<Summary> rows;
  for (const Feature& feature : layer.features) {
    Summary& row = rows.emplace_back();
    for (std::size_t i = 0; i < layer.fields.size(); ++i)
      std::visit(
          [&]<class T>(const T& value) {
            if constexpr (std::is_same_v<T, std::monostate>)
              row.add(layer.fields[i].name, std::nan(""));
            else
              row.add(layer.fields[i].name, value);
          },
          feature.values[i]);
  }
  return rows;
}

Summary summary_of(const RoadTally& tally) {
  Summary summary;
  summary.add("driven_km", tally.driven_km);
  for (const auto& [key, reasons] :
       {std::pair("walked_only", &tally.walked_km), {"left_out", &tally.left_out_km}}) {
    Summary by_reason;
    double sum = 0;
    for (auto [reason, km] : *reasons) {
      std::string name = reason;
      std::ranges::replace(name, ' ', '_');
      by_reason.add(name, km);
      sum += km;
    }
    summary.add(key + std::string("_km"), sum).add(key, by_reason);
  }
  return summary;
}

Metadata with_speeds(const Summary& summary, const RoadGraph& roads, const Speeds& ground) {
  Summary kept = summary;
  return {{"WEND_SUMMARY", kept.add("speeds", rows_of(speeds_in_use(roads, ground))).json()}};
}

std::vector<Summary> price_rows(const Prices& prices) {
  std::vector<Summary> rows;
  for (std::size_t i = 0; i < kItems.size(); ++i)
    rows.push_back(Summary()
                       .add("item", kItems.at(i).key)
                       .add("price", prices.each.amounts.at(i))
                       .add("assumed", prices.assumed.at(i)));
  return rows;
}

Summary bill_of(const Quantities& quantities, const Prices& prices) {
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
  return Summary().add("price", prices.of(quantities)).add("quantities", amounts).add("bill", bill);
}

}  // namespace wend
