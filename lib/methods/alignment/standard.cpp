#include "alignment/standard.hpp"

#include "core/error.hpp"

namespace wend {

namespace {
RoadStandard costs_of(const std::string& name) {
  using T = Transfer;
  if (name == "trail")
    return {T("0:0,10:0.4,25:2.5"),
            T("0:0,1:4"),
            T("0:0,1:0.3"),
            T("0:0,0.25:0.3"),
            T("0:8,30:20"),
            T("0:60,300:80"),
            T("0:0,100:40"),
            3,
            4,
            2};
  if (name == "rural")
    return {T("0:0,4:0.3,10:2"),
            T("0:0,1.5:6"),
            T("0:0,1:0.8"),
            T("0:0,0.01:0.2,0.05:2"),
            T("0:8,80:24"),
            T("0:16,1000:24"),
            T("0:0,200:40"),
            8,
            12,
            7};
  if (name == "highway")
    return {T("0:0,3:0.3,6:2"),
            T("0:0,1.5:6"),
            T("0:0,1:0.5"),
            T("0:0,0.001:0.2,0.004:2"),
            T("0:5,150:20"),
            T("0:8,2000:14"),
            T("0:0,200:30"),
            12,
            20,
            22};
  throw UsageError("'{}' is no preset; use trail, rural or highway", name);
}

}  // namespace

RoadStandard RoadStandard::preset(const std::string& name) {
  RoadStandard standard = costs_of(name);
  standard.name = name;
  standard.fords = name == "trail";
  standard.min_k = name == "trail" ? 0 : name == "rural" ? 6 : 30;
  standard.max_cut_m = standard.max_fill_m = name == "trail" ? 6 : name == "rural" ? 25 : 40;
  if (name == "highway") standard.usual_span_m = 4000;
  standard.prices = Prices(name == "trail" ? 0 : name == "rural" ? 1 : 2);
  standard.design_kmh = name == "trail" ? 0 : name == "rural" ? 40 : 80;
  return standard;
}

void RoadStandard::set_width(double metres) {
  for (std::size_t i = 0; i < kItems.size(); ++i)
    prices.each.amounts.at(i) *= std::lerp(1.0, metres / width_m, kItems.at(i).by_width);
  width_m = metres;
}

}  // namespace wend
