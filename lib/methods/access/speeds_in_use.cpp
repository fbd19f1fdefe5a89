#include "access/speeds_in_use.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace wend {

Layer speeds_in_use(const RoadGraph& roads, const Speeds& ground) {
  struct Sum {
    double km = 0;
    double hours = 0;
  };
  std::map<std::pair<std::string, Mode>, Sum> classes;
  std::vector<double> lengths_km(roads.rules.size());
  for (const RoadGraph::Section& section : roads.sections)
    lengths_km[section.rules] += section.length_m / 1000;
  for (std::size_t i = 0; i < roads.rules.size(); ++i) {
    const RoadRules& rules = roads.rules[i];
    if (!rules.usable() || rules.project >= 0 || lengths_km[i] == 0) continue;
    const Speed faster = rules.forward.kmh >= rules.backward.kmh ? rules.forward : rules.backward;
    const Speed speed = rules.driven() ? faster : Speed{rules.walking_kmh};
    Sum& sum = classes[{rules.kind.substr(0, rules.kind.rfind("_link")), speed.mode}];
    sum = {sum.km + lengths_km[i], sum.hours + lengths_km[i] / speed.kmh};
  }
  using enum Field::Type;
  Layer table{"speeds", Shape::kLine, {{"on"}, {"mode"}, {"speed_kmh", kReal}, {"km", kReal}}};
  const auto add = [&](const std::string& name, Speed speed, const Value& km) {
    const char* mode =
        std::array{"on foot", "by bicycle", "by motor"}.at(static_cast<int>(speed.mode));
    table.features.push_back({{name, speed.kmh > 0 ? mode : "closed", speed.kmh, km}});
  };
  for (const auto& [key, sum] : classes) {
    std::string name = key.first.empty()      ? "Roads"
                       : key.first == "ferry" ? "Ferry"
                                              : "Road: " + key.first;
    std::ranges::replace(name, '_', ' ');
    add(name, {sum.km / sum.hours, key.second}, sum.km);
  }
  std::ranges::stable_sort(table.features, std::greater(),
                           [](const Feature& row) { return number_in(row.values[2]); });
  for (const auto& [code, speed] : ground)
    add(code == "ground" ? "Off the roads" : "Land cover class " + code, speed, {});
  return table;
}

}  // namespace wend
