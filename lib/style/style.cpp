#include "style/style.hpp"

namespace wend {

namespace {
constexpr Colour kMajor{0xc2281e};
constexpr Colour kMinor{0x5c4632};
constexpr Colour kInk{0x1c1c1c};

VectorStyle road_style(const Layer& layer) {
  if (layer.find({"status"}))
    return {Shape::kLine,
            "status",
            {{"existing", "Existing road", {0x666666}, 0.3}, {"new", "Proposed link", kMajor, 0.7}},
            "",
            3};
  if (layer.find({"class"}))
    return {Shape::kLine,
            "class",
            {{"minor", "Minor road", kMinor, 0.3}, {"major", "Major road", kMajor, 0.65}},
            "",
            3};
  if (layer.find({"structure"}))
    return {Shape::kLine,
            "structure",
            {{"surface", "Road", kMajor, 0.6},
             {"tunnel", "Tunnel", kInk, 0.9},
             {"bridge", "Bridge", {0x1565d8}, 1.1}},
            "",
            3};
  return {Shape::kLine, "", {{"", "Road", kMinor, 0.3}}, "", 3};
}

Ramp stretch(std::string title, double least, double most,
             std::vector<std::pair<double, Colour>> stops) {
  for (auto& stop : stops)
    stop.first = std::lerp(least, most > least ? most : least + 1, stop.first);
  return {std::move(title), std::move(stops)};
}
}  // namespace

Colour mix(Colour a, Colour b, double share) {
  Colour mixed{0, std::lerp(a.alpha, b.alpha, share)};
  for (int i = 0; i < 3; ++i)
    mixed.rgb =
        mixed.rgb << 8 |
        static_cast<std::uint32_t>(std::lround(255 * std::lerp(a.channel(i), b.channel(i), share)));
  return mixed;
}

VectorStyle style_of(const Layer& layer) {
  const std::string& name = layer.name;
  const auto plain = [&](const std::string& label, Colour colour, double size_mm, int depth,
                         bool shown = true) {
    return VectorStyle{layer.shape, "", {{"", label, colour, size_mm}}, "", depth, shown};
  };
  if (name == "towns" && layer.find({"class"}))
    return {Shape::kPoint,
            "class",
            {{"minor", "Minor town", {0xffffff}, 1.0}, {"major", "Major town", {0xffd23f}, 2.2}},
            "name",
            6};
  if (name == "reference" && layer.find({"matched"}))
    return {Shape::kLine,
            "matched",
            {{"1", "Real, found", {0xc3a6e8}, 0.7}, {"0", "Real, missed", {0x3d3d8f}, 0.3}},
            "",
            4};
  if (name == "predicted" && layer.find({"matched"}))
    return {Shape::kLine,
            "matched",
            {{"0", "Generated, no real road near", {0xe8590c}, 0.35},
             {"1", "Generated, near a real road", {0x087f3c}, 0.35}},
            "",
            5};
  if (name == "roads") return road_style(layer);
  if (name == "area") return plain("Area", {0x555555, 0}, 0.2, 0, false);
  if (name == "junctions") return plain("Junction", kInk, 0.6, 4, false);
  if (name == "villages") return plain("Village", {0xf2b134, 0.3}, 0.2, 1);
  if (name == "buildings") return plain("Building", {0x3b2a20}, 0.05, 4);
  if (name == "isochrones") return plain("Isochrone", {0x30305a, 0}, 0.25, 1);
  if (layer.shape == Shape::kPolygon) return plain(name, {0x7b68ae, 0.3}, 0.2, 1);
  return plain(name, {0x6a1b9a}, layer.shape == Shape::kLine ? 0.45 : 1.5, 2);
}

Colour Ramp::at(double value) const {
  if (value <= stops.front().first) return stops.front().second;
  for (std::size_t i = 1; i < stops.size(); ++i)
    if (value <= stops[i].first)
      return mix(stops[i - 1].second, stops[i].second,
                 (value - stops[i - 1].first) / (stops[i].first - stops[i - 1].first));
  return stops.back().second;
}

Ramp ramp_of(const std::string& band, double least, double most) {
  if (band == "elevation" || band.empty())
    return stretch("Elevation (m)", least, most,
                   {{0, {0xc9dbb2}}, {0.3, {0xe9e6bd}}, {0.65, {0xd8c0a0}}, {1, {0xf7f5f2}}});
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
    const double deepest = std::max({-least, most, 0.1});
    return stretch("Cut (-) and fill (+), m", -deepest, deepest,
                   {{0, {0xb2182b}},
                    {0.48, {0xf4a582}},
                    {0.5, {0xffffff, 0}},
                    {0.52, {0x92c5de}},
                    {1, {0x2166ac}}});
  }
  return stretch(band, least, most,
                 {{0, {0xfde725, 0.75}},
                  {0.25, {0x5ec962, 0.75}},
                  {0.5, {0x21918c, 0.75}},
                  {0.75, {0x3b528b, 0.75}},
                  {1, {0x440154, 0.75}}});
}

Ramp ramp_of(const std::string& band, double least, double most, const std::string& unit) {
  Ramp ramp = ramp_of(band, least, most);
  if (ramp.title != band) return ramp;
  ramp.unit = unit;
  if ((unit == "s" || unit == "min") && (band == "cost" || band == "minutes"))
    ramp.title = "Travel time";
  return ramp;
}

std::size_t band_to_show(const std::vector<std::string>& bands) {
  const auto walkability = std::ranges::find(bands, "walkability");
  return walkability == bands.end() ? 0 : walkability - bands.begin();
}

}  // namespace wend
