#include "map/route_tables.hpp"

#include <algorithm>

namespace wend {

namespace {
void add_to_bill(Json& bill, const Json& row) {
  const auto same = std::ranges::find_if(
      bill, [&](const Json& own) { return own.value("item", "") == row.value("item", ""); });
  if (same == bill.end()) return bill.push_back(row);
  for (const char* key : {"quantity", "price"})
    (*same)[key] = same->value(key, 0.0) + row.value(key, 0.0);
}
}  // namespace

Json with_all_routes(Json summary) {
  Json structures = Json::array();
  Json bill = Json::array();
  const Json routes = summary.value("routes", Json::array());
  for (const Json& route : routes) {
    for (const Json& structure : route.value("structures", Json::array())) {
      structures.push_back({{"route", route.value("route", Json())}});
      structures.back().update(structure);
    }
    for (const Json& row : route.value("bill", Json::array())) add_to_bill(bill, row);
  }
  if (!routes.empty()) summary["structures"] = structures;
  if (!summary.contains("bill")) summary["bill"] = bill;
  return summary;
}

}  // namespace wend
