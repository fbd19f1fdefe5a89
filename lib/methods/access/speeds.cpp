#include "access/speeds.hpp"

namespace wend {

const Speeds& world_cover_speeds() {
  static const Speeds speeds{{"0", {0}},  {"10", {3}}, {"20", {4}},   {"30", {5}},
                             {"40", {4}}, {"50", {5}}, {"60", {4}},   {"70", {1}},
                             {"80", {0}}, {"90", {1}}, {"95", {0.5}}, {"100", {3}}};
  return speeds;
}

const Speeds& usual_road_speeds() {
  const auto drive = [](double kmh) { return Speed{kmh, Mode::kMotorized}; };
  static const Speeds speeds{
      {"motorway", drive(90)},    {"trunk", drive(80)},       {"primary", drive(60)},
      {"secondary", drive(50)},   {"tertiary", drive(40)},    {"unclassified", drive(30)},
      {"residential", drive(30)}, {"service", drive(20)},     {"living_street", drive(15)},
      {"track", drive(15)},       {"ferry", drive(15)},       {"road", drive(40)},
      {"major", drive(60)},       {"minor", drive(40)},       {"s1100", drive(80)},
      {"s1200", drive(60)},       {"s1400", drive(30)},       {"s1500", drive(15)},
      {"s1630", drive(50)},       {"s1640", drive(20)},       {"path", kUsualWalk},
      {"footway", kUsualWalk},    {"pedestrian", kUsualWalk}, {"steps", kUsualWalk},
      {"bridleway", kUsualWalk},  {"cycleway", kUsualWalk},   {"unknown", drive(30)},
      {"s1730", drive(15)},       {"s1750", drive(20)},       {"s1780", drive(15)},
      {"l4165", drive(15)},       {"busway", kUsualWalk},     {"bus_guideway", kUsualWalk},
      {"corridor", kUsualWalk},   {"elevator", kUsualWalk},   {"escape", kUsualWalk},
      {"platform", kUsualWalk},   {"raceway", kUsualWalk},    {"pier", kUsualWalk},
      {"s1710", kUsualWalk},      {"s1720", kUsualWalk},      {"s1740", kUsualWalk},
      {"s1810", kUsualWalk},      {"s1820", kUsualWalk},      {"s1830", kUsualWalk},
      {"trail", kUsualWalk}};
  return speeds;
}

std::optional<Speed> road_speed(const Speeds& speeds, const std::string& kind) {
  for (const std::string& name : {kind, kind.substr(0, kind.find('_'))})
    if (const auto found = speeds.find(name); found != speeds.end()) return found->second;
  return {};
}

}  // namespace wend
