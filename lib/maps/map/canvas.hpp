#pragma once

#include <functional>
#include <memory>

#include "grid/grid.hpp"
#include "style/style.hpp"
struct _cairo;          // NOLINT(bugprone-reserved-identifier)
struct _cairo_surface;  // NOLINT(bugprone-reserved-identifier)

namespace wend {

/// A white picture to draw on, in pixels from the top left.
class Canvas {
 public:
  Canvas(int width, int height);

  /// Lays opaque 0xRRGGBB pixels at the top left.
  void paste(const Grid<std::uint32_t>& pixels);
  /// Pastes pixels from a row down.
  void paste(const Grid<std::uint32_t>& pixels, int top);
  /// What is drawn between these two is laid on the picture as one.
  void begin_layer();
  void end_layer(double opacity);

  void stroke(const Line& line, Colour colour, double width);
  /// The next lines are dashed, or whole again if the lengths are zero.
  void set_dashes(double dash, double gap);
  void fill(const Polygon& polygon, Colour colour);
  void dot(Point centre, double diameter, Colour colour);

  /// `at` is the left end of the baseline. The text has a white halo.
  void write(const std::string& text, Point at, double size, bool bold = false);
  double text_width(const std::string& text, double size, bool bold = false);

  std::string png() const;

  /// A PDF of pages of this size in points. `draw` is called with each page's number.
  static std::string pdf(int width, int height, std::size_t pages,
                         const std::function<void(Canvas&, std::size_t)>& draw);

  /// One page as a PDF or an SVG file, where a pixel of the canvas is `points` wide.
  static std::string drawing(bool svg, Point size, double points,
                             const std::function<void(Canvas&)>& draw);

 private:
  void draw_on(_cairo_surface* surface);
  void use(Colour colour);
  void trace(const Line& line);

  std::shared_ptr<_cairo> cairo_;
};

/// The largest of 1, 2 or 5 times a power of ten that is at most `value`.
double round_step(double value);

}  // namespace wend
