#include "map/chart.hpp"

#include <fmt/format.h>

#include "core/wording.hpp"

namespace wend {

namespace {
constexpr double kChartText = 17;
}

Chart::Chart(Canvas& canvas, const Box& area, const Box& data, const std::string& x_title,
             const std::string& y_title)
    : area_(area), data_(data) {
  if (!(data_.width() > 0)) data_.high.x = data_.low.x + 1;
  if (!(data_.height() > 0)) data_.high.y = data_.low.y + 1;
  const auto for_each_tick = [](double low, double high, double count, auto visit) {
    const double step = round_step((high - low) / count);
    for (auto n = static_cast<std::int64_t>(std::ceil(low / step));
         static_cast<double>(n) * step <= high; ++n)
      visit(static_cast<double>(n) * step, in_words(static_cast<double>(n) * step, 6));
  };
  const Colour rule{0x000000, 0.12};
  for_each_tick(data_.low.y, data_.high.y, 4, [&](double y, const std::string& text) {
    canvas.stroke(place(Line{{data_.low.x, y}, {data_.high.x, y}}), rule, 1);
    canvas.write(text,
                 place(Point{data_.low.x, y}) +
                     Point{-8 - canvas.text_width(text, kChartText), kChartText / 3},
                 kChartText);
  });
  for_each_tick(data_.low.x, data_.high.x, 4, [&](double x, const std::string& text) {
    canvas.stroke(place(Line{{x, data_.low.y}, {x, data_.high.y}}), rule, 1);
    canvas.write(text,
                 place(Point{x, data_.low.y}) +
                     Point{-canvas.text_width(text, kChartText) / 2, 1.5 * kChartText},
                 kChartText);
  });
  canvas.write(x_title,
               {area.centre().x - canvas.text_width(x_title, kChartText) / 2,
                area.high.y + 3.2 * kChartText},
               kChartText);
  canvas.write(y_title, area.low - Point{0, 0.9 * kChartText}, kChartText, true);
}

Point Chart::place(Point value) const {
  return {area_.low.x + area_.width() * (value.x - data_.low.x) / data_.width(),
          area_.high.y - area_.height() * (value.y - data_.low.y) / data_.height()};
}

Line Chart::place(Line values) const {
  for (Point& p : values) p = place(p);
  return values;
}

std::string draw_benefit_curve(const Line& steps, const std::string& benefit, double budget,
                               bool assumed_prices) {
  const Colour colour{0x0072b2};
  Canvas canvas(1100, 660);
  Line curve{{}};
  curve.insert(curve.end(), steps.begin(), steps.end());
  const Chart chart(canvas, {{130, 60}, {1040, 570}},
                    {{},
                     {1.02 * std::min(budget, std::max(2 * curve.back().x, budget * 1e-3)),
                      1.08 * curve.back().y}},
                    assumed_prices ? "Money spent, at assumed prices" : "Money spent", benefit);
  curve = chart.place(curve);
  canvas.stroke(curve, colour, 3);
  Point labelled{-100, -100};
  for (std::size_t i = 1; i < curve.size(); ++i) {
    canvas.dot(curve[i], 10, colour);
    if (distance(curve[i], labelled) > 1.6 * kChartText)
      canvas.write(std::to_string(i), (labelled = curve[i]) + Point{8, 1.2 * kChartText},
                   0.9 * kChartText);
  }
  return canvas.png();
}

}  // namespace wend
