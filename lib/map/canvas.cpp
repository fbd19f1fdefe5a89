#include "map/canvas.hpp"

#include <cairo-pdf.h>
#include <cairo.h>

#include "core/error.hpp"

namespace wend {

namespace {
using Image = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

cairo_status_t append(void* to, const unsigned char* data, unsigned size) {
  static_cast<std::string*>(to)->append(data, data + size);
  return CAIRO_STATUS_SUCCESS;
}

/// Cairo's own text has no shaping or fallback fonts, so scripts that need them are left out of a
/// label that has other letters, as in a name given in two scripts.
std::string drawable(const std::string& text) {
  constexpr unsigned char kHebrewAndBeyond = 0xd6;
  std::string kept;
  bool keep = true;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x80 || byte >= 0xc0)
      keep = byte >= ' ' && (byte < kHebrewAndBeyond || byte == 0xe1 || byte == 0xe2);
    if (keep) kept += c;
  }
  return kept.find_first_not_of(' ') == std::string::npos ? text : kept;
}
}  // namespace

Canvas::Canvas(int width, int height) {
  const Image image(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height),
                    cairo_surface_destroy);
  cairo_.reset(cairo_create(image.get()), cairo_destroy);
  use({0xffffff});
  cairo_paint(cairo_.get());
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

void Canvas::paste(const Grid<std::uint32_t>& pixels) {
  cairo_surface_t* image = cairo_get_target(cairo_.get());
  cairo_surface_flush(image);
  if (unsigned char* data = cairo_image_surface_get_data(image))
    for (int y = 0; y < pixels.height(); ++y, data += cairo_image_surface_get_stride(image))
      std::ranges::copy(pixels.row(y), reinterpret_cast<std::uint32_t*>(data));
  cairo_surface_mark_dirty(image);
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

void Canvas::fill(const Polygon& polygon, Colour colour) {
  for (const Line& ring : polygon) trace(ring);
  use(colour);
  cairo_fill(cairo_.get());
}

void Canvas::dot(Point centre, double diameter, Colour colour) {
  stroke({centre, centre}, {0x1c1c1c}, diameter + 0.8);
  stroke({centre, centre}, colour, diameter - 0.8);
}

void Canvas::choose_font(double size, bool bold) {
  cairo_select_font_face(cairo_.get(), "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                         bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(cairo_.get(), size);
}

void Canvas::write(const std::string& text, Point at, double size, bool bold) {
  if (text_width(text, size, bold) == 0) return;
  cairo_move_to(cairo_.get(), at.x, at.y);
  cairo_text_path(cairo_.get(), drawable(text).c_str());
  use({0xffffff, 0.85});
  cairo_set_line_width(cairo_.get(), size / 4);
  const bool on_paper =
      cairo_surface_get_type(cairo_get_target(cairo_.get())) == CAIRO_SURFACE_TYPE_PDF;
  if (!on_paper) cairo_stroke_preserve(cairo_.get());
  use({0x1c1c1c});
  if (!on_paper) return cairo_fill(cairo_.get());
  // In a document it stays text, which can be searched.
  cairo_new_path(cairo_.get());
  cairo_move_to(cairo_.get(), at.x, at.y);
  cairo_show_text(cairo_.get(), drawable(text).c_str());
  cairo_new_path(cairo_.get());
}

double Canvas::text_width(const std::string& text, double size, bool bold) {
  choose_font(size, bold);
  // On a context of its own, since text that is not UTF-8 spoils a context for good.
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> trial(
      cairo_create(cairo_get_target(cairo_.get())), cairo_destroy);
  cairo_set_font_face(trial.get(), cairo_get_font_face(cairo_.get()));
  cairo_set_font_size(trial.get(), size);
  cairo_move_to(trial.get(), 0, 0);
  cairo_text_path(trial.get(), drawable(text).c_str());
  Point end;
  cairo_get_current_point(trial.get(), &end.x, &end.y);
  return end.x;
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
  canvas.cairo_.reset(cairo_create(document.get()), cairo_destroy);
  cairo_set_line_join(canvas.cairo_.get(), CAIRO_LINE_JOIN_ROUND);
  for (std::size_t page = 0; page < pages; ++page) {
    draw(canvas, page);
    cairo_show_page(canvas.cairo_.get());
  }
  cairo_surface_finish(document.get());
  if (const cairo_status_t status = cairo_status(canvas.cairo_.get());
      status != CAIRO_STATUS_SUCCESS)
    throw Error("cannot draw the document: {}", cairo_status_to_string(status));
  return bytes;
}

double round_step(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)));
  if (value >= 5 * unit) return 5 * unit;
  return value >= 2 * unit ? 2 * unit : unit;
}

}  // namespace wend
