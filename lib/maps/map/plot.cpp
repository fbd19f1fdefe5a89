#include "map/plot.hpp"

#include <fmt/format.h>

#include "core/wording.hpp"
#include "map/canvas.hpp"
#include "style/xml.hpp"

namespace wend {

std::string plot_shares(const std::vector<Series>& curves, const std::string& x_title) {
  const Box area{{44, 30}, {420, 220}};
  double most = 1e-9;
  for (const Series& curve : curves) most = std::max(most, bounds(curve.points).high.x);
  const auto place = [&](Point p) {
    return Point{area.low.x + area.width() * p.x / most, area.high.y - area.height() * p.y};
  };
  const Xml document;
  const Xml svg = document.add("svg", {{"viewBox", "0 0 460 262"},
                                       {"role", "img"},
                                       {"aria-label", "Plot against " + x_title},
                                       {"font-size", "12"}});
  const auto stroke = [&](const Line& line, std::uint32_t rgb, const char* width) {
    std::string points;
    for (const Point p : line) points += fmt::format("{:.1f},{:.1f} ", place(p).x, place(p).y);
    svg.add("polyline", {{"points", points},
                         {"fill", "none"},
                         {"stroke", fmt::format("#{:06x}", rgb)},
                         {"stroke-width", width}});
  };
  const auto write = [&](const std::string& text, Point at, const char* anchor,
                         std::uint32_t rgb = 0x333333) {
    svg.add("text", {{"x", fmt::format("{:.0f}", at.x)},
                     {"y", fmt::format("{:.0f}", at.y)},
                     {"text-anchor", anchor},
                     {"fill", fmt::format("#{:06x}", rgb)}})
        .write(text);
  };
  for (int quarter = 0; quarter <= 4; ++quarter) {
    stroke({{0, quarter / 4.0}, {most, quarter / 4.0}}, 0xdddddd, "1");
    write(fmt::format("{}%", 25 * quarter), place({0, quarter / 4.0}) + Point{-6, 4}, "end");
  }
  const double step = round_step(most / 4);
  for (int i = 0; i * step <= most * 1.001; ++i)
    write(in_words(i * step), place({i * step, 0}) + Point{0, 16}, "middle");
  write(x_title, {area.centre().x, area.high.y + 36}, "middle");
  for (std::size_t i = 0; i < curves.size(); ++i) {
    stroke(curves[i].points, curves[i].colour.rgb, "2.5");
    write(curves[i].label, {area.low.x + 150 * static_cast<double>(i), 16}, "start",
          curves[i].colour.rgb);
  }
  return document.text();
}

}  // namespace wend
