#include "map/districts.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "style/xml.hpp"

namespace wend {

std::string draw_districts(const Layer& zones, const VectorStyle& style, const Scene& scene) {
  constexpr double kSide = 300;
  constexpr double kKeyWidth = 160;
  constexpr double kKeyRow = 20;
  constexpr std::size_t kMostZones = 5000;  // More would be specks, and the main map has them all.
  const Box box = zones.box();
  if (box.empty() || zones.features.size() > kMostZones) return {};
  const double scale = kSide / std::max(box.width(), box.height());
  const double height =
      std::max(scale * box.height(), kKeyRow * static_cast<double>(style.symbols.size()));
  const Xml document;
  const Xml svg = document.add(
      "svg", {{"viewBox", fmt::format("-1 -1 {} {:.0f}", kSide + kKeyWidth, height + 2)},
              {"role", "img"},
              {"aria-label", "Map of the districts by their F1, with north up"},
              {"font-size", "12"}});
  const auto path_of = [&](const Area& area) {
    std::string path;
    for (const Polygon& polygon : area)
      for (const Line& ring : polygon) {
        path += 'M';
        for (const Point p : simplify(ring, 0.3 / scale))
          path +=
              fmt::format("{:.1f},{:.1f} ", scale * (p.x - box.low.x), scale * (box.high.y - p.y));
        path += 'Z';
      }
    return path;
  };
  const auto fill_of = [](const Symbol& symbol) {
    return fmt::format("#{:06x}", mix({0xffffff}, {symbol.colour.rgb}, symbol.colour.alpha).rgb);
  };
  for (const Feature& zone : zones.features) {
    std::vector<std::string> names;
    for (const char* field : {"name", "largest_town"})
      if (const auto own = zones.find({field}); own && !to_text(zone.values[*own]).empty())
        names.push_back(to_text(zone.values[*own]));
    svg.add("path", {{"d", path_of(zone.polygons)},
                     {"fill", fill_of(style.symbols[style.symbol_of(zones, zone)])},
                     {"fill-rule", "evenodd"},
                     {"stroke", "#888"},
                     {"stroke-width", "0.4"}})
        .add("title")
        .write(join(names));
  }
  for (const Scene::Vectors& vectors : scene.vectors)
    if (const Box own = vectors.layer.box(); vectors.layer.name == "area" &&
                                             box.grown(box.width() / 20).contains(own.low) &&
                                             box.grown(box.width() / 20).contains(own.high))
      svg.add("path", {{"d", path_of(vectors.layer.polygons())},
                       {"fill", "none"},
                       {"stroke", "#222"},
                       {"stroke-width", "0.8"}});
  double top = 0;
  for (const Symbol& symbol : style.symbols) {
    svg.add("rect", {{"x", fmt::format("{}", kSide + 8)},
                     {"y", fmt::format("{}", top)},
                     {"width", "12"},
                     {"height", "12"},
                     {"fill", fill_of(symbol)},
                     {"stroke", "#888"}});
    svg.add("text", {{"x", fmt::format("{}", kSide + 25)}, {"y", fmt::format("{}", top + 11)}})
        .write(symbol.label);
    top += kKeyRow;
  }
  return document.text();
}

}  // namespace wend
