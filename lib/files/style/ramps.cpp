// The half of style.hpp that colours rasters.

#include <algorithm>
#include <array>
#include <cmath>

#include "core/preconditions.hpp"
#include "core/wording.hpp"
#include "reach/bands.hpp"
#include "style/style.hpp"

namespace wend {

namespace {
Ramp stretch(std::string title, double least, double most,
             std::vector<std::pair<double, Colour>> stops) {
  for (auto& stop : stops)
    stop.first = std::lerp(least, most > least ? most : least + 1, stop.first);
  return {std::move(title), std::move(stops)};
}

/// A few classes of round times that cover those up to `most`, from light to dark.
Ramp travel_times(double most, const std::string& unit) {
  constexpr std::array kColours{0xffe600U, 0x8fd032U, 0x2fb5a8U, 0x2b7fd0U, 0x6a4fc0U, 0x5a2a6eU};
  const double minute = unit == "s" ? 60 : 1;
  const std::array limits =
      most <= 30 * minute ? std::array{2, 5, 10, 15, 30} : std::array{15, 30, 60, 120, 240};
  Ramp ramp{"Travel time", {}, unit};
  for (std::size_t i = 0; i == 0 || (i < kColours.size() && ramp.stops.back().first < most); ++i) {
    const bool open_ended = i == limits.size();
    const double limit = open_ended ? most : limits.at(i) * minute;
    ramp.classes.push_back(i == 0 ? "Within " + ramp.label(limit)
                           : open_ended
                               ? "Over " + ramp.label(ramp.stops.back().first)
                               : ramp.label(ramp.stops.back().first) + " to " + ramp.label(limit));
    ramp.stops.emplace_back(limit, Colour{kColours.at(i), 0.75});
  }
  return ramp;
}

/// How much more than the best path the way through a cell costs. Most ground is left bare.
Ramp corridor_classes(double least) {
  Ramp ramp{"Cost of a way through here"};
  for (const auto& [percent, colour] : {std::pair(1, Colour{0x08306b, 0.9}),
                                        {2, {0x2171b5, 0.8}},
                                        {5, {0x4eb3d3, 0.7}},
                                        {10, {0xa8ddd0, 0.6}}}) {
    ramp.classes.push_back(fmt::format("Within {}% of the best", percent));
    ramp.stops.emplace_back(least * (1 + percent / 100.0), colour);
  }
  ramp.classes.emplace_back("More");
  ramp.stops.emplace_back(2 * least, Colour{0xffffff, 0});
  return ramp;
}

/// The round numbers just outside a range.
std::pair<double, double> rounded_out(double least, double most) {
  if (!(most > least)) return {least, most};
  const double step = std::pow(10, std::floor(std::log10((most - least) / 4)));
  return {step * std::floor(least / step + 0.01) + 0.0, step * std::ceil(most / step - 0.01) + 0.0};
}
}  // namespace

Colour mix(Colour a, Colour b, double t) {
  Colour mixed{0, std::lerp(a.alpha, b.alpha, t)};
  for (int i = 0; i < 3; ++i)
    mixed.rgb = mixed.rgb << 8 | static_cast<std::uint32_t>(
                                     std::lround(255 * std::lerp(a.channel(i), b.channel(i), t)));
  return mixed;
}

std::string Ramp::label(double value) const {
  if (unit == "s" || unit == "min") return describe_cost(value, unit);
  return in_words(value) + (unit.empty() ? "" : " " + unit);
}

Colour Ramp::at(double value) const {
  require(!stops.empty(), "the ramp has no colours");
  if (!classes.empty())
    return std::ranges::lower_bound(stops.begin(), stops.end() - 1, value, {},
                                    &std::pair<double, Colour>::first)
        ->second;
  if (value <= stops.front().first) return stops.front().second;
  for (std::size_t i = 1; i < stops.size(); ++i)
    if (value <= stops[i].first)
      return mix(stops[i - 1].second, stops[i].second,
                 (value - stops[i - 1].first) / (stops[i].first - stops[i - 1].first));
  return stops.back().second;
}

Ramp ramp_of(const std::string& band, double least, double most) {
  const auto [low, high] = rounded_out(least, most);
  if (band == "elevation" || band.empty())
    return stretch("Elevation (m)", low, high,
                   {{0, {0xc9dbb2}}, {0.3, {0xe9e6bd}}, {0.65, {0xd8c0a0}}, {1, {0xf7f5f2}}});
  if (band == "vegetation") return {"Forest", {{0, {kForest.rgb, 0}}, {1, kForest}}};
  if (band == "settlement")
    return {"Built on",
            {{0, {kSettled.rgb, 0}}, {3, {kSettled.rgb, kSettled.alpha / 2}}, {20, kSettled}},
            "%"};
  if (band == "corridor" && least > 0) return corridor_classes(least);
  if (band == "probability")
    return {"Share of the runs",
            {{0, {0x9ecae1, 0}},
             {0.005, {0x7fcdf0, 0.55}},
             {0.05, {0x3d9be0, 0.85}},
             {0.2, {0x1850b0}},
             {1, {0x0a0a46}}}};
  if (band == "likelihood")
    return stretch("Likelihood of a way", least, most,
                   {{0, {0xffe066, 0}},
                    {0.25, {0xffe066, 0.15}},
                    {0.5, {0xffa92c, 0.65}},
                    {0.75, {0xd9381e, 0.85}},
                    {1, {0x4a0a57}}});
  // Walkability is a square, so most of its detail is near zero.
  if (band == "walkability" || band == "smoothed")
    return stretch(band == "smoothed" ? "Smoothed walkability" : "Walkability", 0, most,
                   {{0, {0xffe066, 0}},
                    {0.005, {0xffc93c, 0.6}},
                    {0.04, {0xf76707, 0.9}},
                    {0.25, {0xc2185b}},
                    {1, {0x3b0a57}}});
  // Habitability is 1 on level, untrodden ground, and most ground is close to that.
  if (band == "habitability")
    return {"Habitability",
            {{0, {0x1b0c41, 0.9}},
             {0.9, {0x4a2c7a, 0.8}},
             {0.98, {0x3f8f9b, 0.6}},
             {1.02, {0xf2e85c, 0.8}},
             {std::max(most, 1.1), {0xd7301f}}}};
  if (band == "cut_fill") {
    const double deepest = std::max({-low, high, 0.1});
    return stretch("Cut (-) and fill (+), m", -deepest, deepest,
                   {{0, {0xb2182b}},
                    {0.48, {0xf4a582}},
                    {0.5, {0xffffff, 0}},
                    {0.52, {0x92c5de}},
                    {1, {0x2166ac}}});
  }
  return stretch(band, low, high,
                 {{0, {0xfde725, 0.75}},
                  {0.25, {0x5ec962, 0.75}},
                  {0.5, {0x21918c, 0.75}},
                  {0.75, {0x3b528b, 0.75}},
                  {1, {0x440154, 0.75}}});
}

Ramp ramp_of(const std::string& band, double least, double most, const std::string& unit) {
  if ((unit == "s" || unit == "min") &&
      (band == "cost" || band == "minutes" || band == "minutes_on_foot"))
    return travel_times(most, unit);
  if (band == "minutes_saved") {
    const double top = rounded_out(0, std::max(most, 1.0)).second;
    return {"Time saved",
            {{0, {0x9ecae1, 0}}, {top / 50, {0x9ecae1, 0.6}}, {top, {0x08306b, 0.9}}},
            unit};
  }
  Ramp ramp = ramp_of(band, least, most);
  if (ramp.title == band) ramp.unit = band == "water_depth" ? "m" : unit;
  return ramp;
}

std::size_t band_to_show(const std::vector<std::string>& bands) {
  for (const char* name : {"likelihood", "walkability", "probability", "corridor"})
    if (const auto band = std::ranges::find(bands, name); band != bands.end())
      return band - bands.begin();
  return 0;
}

}  // namespace wend
