#include "map/catchments.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "io/json.hpp"

namespace wend {

namespace {
/// Paul Tol's muted colours, which stay apart for colour-blind readers.
constexpr std::array kColours{0xddcc77U, 0xcc6677U, 0x117733U, 0x332288U, 0x44aa99U,
                              0x882255U, 0x999933U, 0xaa4499U, 0x88cceeU};

std::map<float, std::string> names_in(const Metadata& metadata) {
  const Json summary = object_in(metadata, "WEND_SUMMARY");
  std::map<float, std::string> names;
  if (summary.contains("facilities"))
    for (const auto& row : summary["facilities"])
      if (row.contains("name") && row["name"].is_string() &&
          !row["name"].get<std::string>().empty())
        names[row.value("number", 0.0F)] = row["name"];
  return names;
}
}  // namespace

Ramp catchments(const Grid<float>& nearest, const Metadata& metadata) {
  std::map<float, std::set<float>> neighbours;
  float last = kNoData;
  nearest.for_each_cell([&](Cell c) {
    const float own = nearest[c];
    if (std::isnan(own)) return;
    if (own != std::exchange(last, own)) neighbours[own];
    for (const Cell step : {Cell{1, 0}, Cell{0, 1}})
      if (const float other = nearest.get(c + step, own); !std::isnan(other) && other != own)
        neighbours[std::max(own, other)].insert(std::min(own, other));
  });
  const std::map<float, std::string> names = names_in(metadata);
  std::map<float, std::size_t> colours;
  Ramp ramp{"Catchments", {}};
  for (const auto& [number, earlier] : neighbours) {
    std::size_t colour = ramp.stops.size() % kColours.size();
    const auto taken = [&](float other) { return colours.at(other) == colour; };
    for (std::size_t tried = 0; tried < kColours.size() && std::ranges::any_of(earlier, taken);
         ++tried)
      colour = (colour + 1) % kColours.size();
    colours[number] = colour;
    ramp.stops.emplace_back(number + 0.5, Colour{kColours.at(colour), 0.6});
    ramp.classes.push_back(names.contains(number) ? names.at(number)
                                                  : (names.empty() ? "Number " : "Facility ") +
                                                        std::to_string(std::lround(number)));
  }
  return ramp.stops.empty() ? ramp_of("nearest", 0, 1) : ramp;
}

}  // namespace wend
