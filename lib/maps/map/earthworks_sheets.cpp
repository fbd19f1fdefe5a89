#include "map/earthworks_sheets.hpp"

#include <fmt/format.h>

#include "map/chart.hpp"

namespace wend {
namespace {

constexpr Colour kCut{0xd55e00, 0.45};
constexpr Colour kFill{0x0072b2, 0.45};

/// Colours what lies between two lines over the same x, by which of them is on top.
template <class Place>
void shade(Canvas& canvas, const Line& ground, const Line& works, Place place) {
  for (const bool cut : {true, false}) {
    Line ring;
    for (const Point p : ground) ring.push_back(place(p));
    for (std::size_t i = works.size(); i-- > 0;)
      ring.push_back(place((works[i].y < ground[i].y) == cut ? works[i] : ground[i]));
    canvas.fill({ring}, cut ? kCut : kFill);
  }
}

void draw_section(Canvas& canvas, const Box& area, const Terrain& terrain,
                  const Measurement& station, const CrossSection& shape) {
  const Section section =
      section_at(terrain, station.at, station.left, station.height, shape, station.curvature);
  Box data;
  for (const Line* line : {&section.ground, &section.works})
    for (const Point p : *line) data.add(p);
  data = data.grown(3);
  const double fits = std::min(area.width() / data.width(), (area.height() - 45) / data.height());
  const double scale = round_step(std::min(fits, 5.0));
  // Seen along the road, so that its left is on the left.
  const auto place = [&](Point p) {
    return area.centre() + Point{0, 10} - (p - data.centre()) * scale;
  };
  const auto stroke = [&](Line line, Colour colour, double width) {
    for (Point& p : line) p = place(p);
    canvas.stroke(line, colour, width);
  };
  shade(canvas, section.ground, section.works, place);
  Line ground = section.ground;
  for (const double offset : {data.low.x, data.high.x})
    if (const double z = terrain.height_at(station.at + station.left * offset); !std::isnan(z))
      ground.insert(offset < 0 ? ground.begin() : ground.end(), {offset, z});
  stroke(ground, {0x5a7d3a}, 1);
  stroke(section.works, {0x000000}, 0.6);
  stroke(section.carriageway, {0x000000}, 2);
  for (std::size_t i = 1; i < section.works.size(); ++i)
    if (section.works[i].x == section.works[i - 1].x)
      stroke({section.works[i - 1], section.works[i]}, {0x555555}, 2.5);
  const auto metres = std::llround(station.chainage);
  canvas.write(fmt::format("{}+{:03}", metres / 1000, metres % 1000), area.low + Point{0, 10}, 10,
               true);
  canvas.write(
      fmt::format("Road at {:.2f} m, cut {:.1f} m², fill {:.1f} m²{}", station.height,
                  section.cut_m2, section.fill_m2,
                  section.wall_m > 0 ? fmt::format(", wall {:.1f} m", section.wall_m) : ""),
      area.low + Point{0, 22}, 8);
  if (const double bank = shape.superelevation(station.curvature); bank >= 0.001)
    canvas.write(fmt::format("Superelevation {:.1f}%, widened by {:.2f} m", 100 * bank,
                             shape.widening_m(station.curvature)),
                 area.low + Point{0, 32}, 8);
  const double bar_m = round_step(60 / scale);
  const Point bar{area.low.x, area.high.y - 8};
  canvas.stroke({bar, bar + Point{bar_m * scale, 0}}, {0x000000}, 1);
  canvas.write(fmt::format("{:g} m", bar_m), bar + Point{bar_m * scale + 4, 3}, 7);
}

}  // namespace

std::string draw_cross_sections(const Terrain& terrain, const std::vector<Road>& roads,
                                std::span<const Measurement> stations, const CrossSection& shape) {
  constexpr std::size_t kAPage = 8;
  const Point size{250, 180};
  std::vector<Measurement> drawn;
  std::ranges::copy_if(stations, std::back_inserter(drawn), [&](const Measurement& station) {
    return roads[station.road].structure == Structure::kSurface && !roads[station.road].existing &&
           !std::isnan(terrain.height_at(station.at));
  });
  const std::size_t pages = std::max<std::size_t>(1, (drawn.size() + kAPage - 1) / kAPage);
  return Canvas::pdf(595, 842, pages, [&](Canvas& canvas, std::size_t page) {
    canvas.write(fmt::format("Cross-sections, page {} of {}", page + 1, pages), {36, 40}, 13, true);
    canvas.write(
        "Seen along the road. The ground is green, cut is orange, fill is blue and a wall is grey.",
        {36, 55}, 8);
    for (std::size_t i = 0; i < kAPage && page * kAPage + i < drawn.size(); ++i) {
      const std::size_t row = i / 2;
      const Point corner{i % 2 == 0 ? 36.0 : 310.0, 72 + 186 * static_cast<double>(row)};
      draw_section(canvas, {corner, corner + size}, terrain, drawn[page * kAPage + i],
                   shape.of(roads[drawn[page * kAPage + i].road]));
    }
  });
}

std::string draw_mass_haul(std::span<const Measurement> measurements) {
  Line curve;
  Line level;
  Box data{{}, {}};
  for (const Measurement& own : measurements) {
    curve.push_back({own.chainage / 1000, own.so_far.cut_m3 - own.so_far.fill_m3});
    level.push_back({curve.back().x, 0});
    data.add(curve.back());
  }
  const Point margin{0, 0.05 * data.height()};
  Canvas canvas(1400, 660);
  const Chart chart(
      canvas, {{150, 60}, {1350, 570}}, {data.low - margin, data.high + margin}, "Chainage, km",
      "Mass haul: cut less fill so far, m³. Orange is a surplus, and blue a shortfall");
  shade(canvas, curve, level, [&](Point p) { return chart.place(p); });
  canvas.stroke(chart.place(curve), {0x000000}, 2);
  return canvas.png();
}

}  // namespace wend
