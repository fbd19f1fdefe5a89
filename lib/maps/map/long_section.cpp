#include "map/long_section.hpp"

#include <fmt/format.h>

#include "map/canvas.hpp"

namespace wend {

namespace {
constexpr int kWidth = 1600;
constexpr int kPanel = 480;
constexpr double kText = 15;

void draw_panel(Canvas& canvas, const Alignment& road, double top) {
  const Box plot{{80, top + 50}, {kWidth - 30, top + kPanel - 50}};
  Box data;
  for (std::size_t i = 0; i < road.stations.size(); ++i)
    data.add(Line{{road.stations[i].chainage, road.ground[i]},
                  {road.stations[i].chainage, road.heights[i]}});
  const double margin = std::max(5.0, data.height() / 12);
  data.low.y -= margin;
  data.high.y += margin;
  const auto place = [&](double chainage, double height) {
    return Point{plot.low.x + plot.width() * chainage / data.width(),
                 plot.high.y - plot.height() * (height - data.low.y) / data.height()};
  };
  Line ground{{plot.low.x, plot.high.y}};
  for (std::size_t i = 0; i < road.stations.size(); ++i)
    ground.push_back(place(road.stations[i].chainage, road.ground[i]));
  ground.push_back(plot.high);
  canvas.fill({ground}, {0xdccfb4});
  canvas.stroke(ground, {0x8a7654}, 1);

  const Colour rule{0x000000, 0.12};
  const double rise = round_step(data.height() / 4);
  for (int n = static_cast<int>(std::ceil(data.low.y / rise)); n * rise < data.high.y; ++n) {
    canvas.stroke({place(0, n * rise), place(data.width(), n * rise)}, rule, 1);
    canvas.write(fmt::format("{:g} m", n * rise), place(0, n * rise) + Point{-70, 5}, kText);
  }
  const double run = round_step(data.width() / 6);
  for (int n = 0; n * run < data.width(); ++n) {
    canvas.stroke({place(n * run, data.low.y), place(n * run, data.high.y)}, rule, 1);
    canvas.write(fmt::format("{:g} km", n * run / 1000),
                 place(n * run, data.low.y) + Point{-15, 24}, kText);
  }

  const std::vector<Symbol> symbols = style_of({"roads", Shape::kLine, {{"structure"}}}).symbols;
  for (std::size_t i = 0; i < road.structures.size(); ++i) {
    const Symbol& symbol = *std::ranges::find(symbols, name_of(road.structures[i]), &Symbol::value);
    canvas.stroke({place(road.stations[i].chainage, road.heights[i]),
                   place(road.stations[i + 1].chainage, road.heights[i + 1])},
                  symbol.colour, 4 * symbol.size_mm);
  }
  Point key{plot.low.x, top + 30};
  for (const Symbol& symbol : symbols) {
    canvas.stroke({key - Point{0, 5}, key + Point{30, -5}}, symbol.colour, 4 * symbol.size_mm);
    canvas.write(symbol.label, key + Point{40, 0}, kText);
    key.x += 130;
  }
  canvas.write(fmt::format("Steepest grade {:.1f}%. Heights stretched {:.1f} times.",
                           road.steepest_percent(),
                           plot.height() / data.height() * data.width() / plot.width()),
               key, kText);
}
}  // namespace

std::string draw_long_sections(const std::vector<Alignment>& roads) {
  constexpr std::size_t kMostPanels = 40;
  const int panels = static_cast<int>(std::min(roads.size(), kMostPanels));
  Canvas canvas(kWidth, kPanel * panels);
  for (int i = 0; i < panels; ++i) draw_panel(canvas, roads[i], i * kPanel);
  return canvas.png();
}

}  // namespace wend
