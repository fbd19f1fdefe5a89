#include "map/canvas.hpp"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <cairo.h>

#include "core/error.hpp"
#include "map/lettering.hpp"

namespace wend {

namespace {
using Image = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

cairo_status_t append(void* to, const unsigned char* data, unsigned size) {
  static_cast<std::string*>(to)->append(data, data + size);
  return CAIRO_STATUS_SUCCESS;
}

void close_document(const Image& document, cairo_t* cairo) {
  cairo_surface_finish(document.get());
  if (const cairo_status_t status = cairo_status(cairo); status != CAIRO_STATUS_SUCCESS)
    throw Error("cannot draw the document: {}", cairo_status_to_string(status));
}

}  // namespace

Canvas::Canvas(int width, int height) {
  const Image image(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height),
                    cairo_surface_destroy);
  draw_on(image.get());
  use({0xffffff});
  cairo_paint(cairo_.get());
}

void Canvas::draw_on(cairo_surface_t* surface) {
  cairo_.reset(cairo_create(surface), cairo_destroy);
  cairo_set_line_cap(cairo_.get(), CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cairo_.get(), CAIRO_LINE_JOIN_ROUND);
  cairo_set_fill_rule(cairo_.get(), CAIRO_FILL_RULE_EVEN_ODD);
}

void Canvas::use(Colour c) {
  cairo_set_source_rgba(cairo_.get(), c.channel(0), c.channel(1), c.channel(2), c.alpha);
}

void Canvas::trace(const Line& line) {
  cairo_new_sub_path(cairo_.get());
  for (const Point p : line) cairo_line_to(cairo_.get(), p.x, p.y);
}

void Canvas::paste(const Grid<std::uint32_t>& pixels) { paste(pixels, 0); }

void Canvas::paste(const Grid<std::uint32_t>& pixels, int top) {
  const Image image(cairo_image_surface_create(CAIRO_FORMAT_RGB24, pixels.width(), pixels.height()),
                    cairo_surface_destroy);
  if (unsigned char* data = cairo_image_surface_get_data(image.get()))
    for (int y = 0; y < pixels.height(); ++y, data += cairo_image_surface_get_stride(image.get()))
      std::ranges::copy(pixels.row(y), reinterpret_cast<std::uint32_t*>(data));
  cairo_surface_mark_dirty(image.get());
  cairo_set_source_surface(cairo_.get(), image.get(), 0, top);
  cairo_paint(cairo_.get());
}

void Canvas::begin_layer() { cairo_push_group(cairo_.get()); }

void Canvas::end_layer(double opacity) {
  cairo_pop_group_to_source(cairo_.get());
  cairo_paint_with_alpha(cairo_.get(), opacity);
}

void Canvas::stroke(const Line& line, Colour colour, double width) {
  trace(line);
  use(colour);
  cairo_set_line_width(cairo_.get(), width);
  cairo_stroke(cairo_.get());
}

void Canvas::set_dashes(double dash, double gap) {
  const std::array lengths{dash, gap};
  cairo_set_dash(cairo_.get(), lengths.data(), dash > 0 ? 2 : 0, 0);
}

void Canvas::fill(const Polygon& polygon, Colour colour) {
  for (const Line& ring : polygon) trace(ring);
  use(colour);
  cairo_fill(cairo_.get());
}

void Canvas::dot(Point centre, double diameter, Colour colour) {
  stroke({centre, centre}, {0x1c1c1c}, diameter + 0.8);
  stroke({centre, centre}, colour, diameter - 0.8);
}

void Canvas::write(const std::string& text, Point at, double size, bool bold) {
  const Lettering letters(cairo_.get(), text, size, bold);
  cairo_move_to(cairo_.get(), at.x, at.y);
  letters.trace();
  use({0xffffff, 0.85});
  cairo_set_line_width(cairo_.get(), size / 4);
  cairo_stroke(cairo_.get());
  use({0x1c1c1c});
  cairo_move_to(cairo_.get(), at.x, at.y);
  letters.show();
  cairo_new_path(cairo_.get());
}

double Canvas::text_width(const std::string& text, double size, bool bold) {
  return Lettering(cairo_.get(), text, size, bold).width();
}

std::string Canvas::png() const {
  std::string bytes;
  cairo_status_t status = cairo_status(cairo_.get());
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_write_to_png_stream(cairo_get_target(cairo_.get()), append, &bytes);
  if (status != CAIRO_STATUS_SUCCESS)
    throw Error("cannot draw the picture: {}", cairo_status_to_string(status));
  return bytes;
}

std::string Canvas::pdf(int width, int height, std::size_t pages,
                        const std::function<void(Canvas&, std::size_t)>& draw) {
  std::string bytes;
  const Image document(cairo_pdf_surface_create_for_stream(append, &bytes, width, height),
                       cairo_surface_destroy);
  cairo_pdf_surface_set_metadata(document.get(), CAIRO_PDF_METADATA_CREATE_DATE, "");
  Canvas canvas(1, 1);
  canvas.draw_on(document.get());
  for (std::size_t page = 0; page < pages; ++page) {
    draw(canvas, page);
    cairo_show_page(canvas.cairo_.get());
  }
  close_document(document, canvas.cairo_.get());
  return bytes;
}

std::string Canvas::drawing(bool svg, Point size, double points,
                            const std::function<void(Canvas&)>& draw) {
  std::string bytes;
  const Image document(
      (svg ? cairo_svg_surface_create_for_stream : cairo_pdf_surface_create_for_stream)(
          append, &bytes, size.x * points, size.y * points),
      cairo_surface_destroy);
  if (svg)
    cairo_svg_surface_set_document_unit(document.get(), CAIRO_SVG_UNIT_PT);
  else
    cairo_pdf_surface_set_metadata(document.get(), CAIRO_PDF_METADATA_CREATE_DATE, "");
  Canvas canvas(1, 1);
  canvas.draw_on(document.get());
  cairo_scale(canvas.cairo_.get(), points, points);
  draw(canvas);
  close_document(document, canvas.cairo_.get());
  return bytes;
}

double round_step(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)));
  if (value >= 5 * unit) return 5 * unit;
  return value >= 2 * unit ? 2 * unit : unit;
}

}  // namespace wend
