#include "map/lettering.hpp"

#include <dlfcn.h>
#include <pango/pangocairo.h>

#include <algorithm>
#include <set>

#include "core/error.hpp"
#include "core/job.hpp"
#include "core/report.hpp"

namespace wend {
namespace {

/// Pango is loaded when it is first needed, since its libraries would slow the start of every tool.
void* pango_symbol(const char* name) {
  static void* const library = dlopen("libpangocairo-1.0.so.0", RTLD_LAZY);
  void* symbol = library == nullptr ? nullptr : dlsym(library, name);
  if (symbol == nullptr)
    throw Error("cannot draw text without Pango; install it, as with Debian's libpangocairo-1.0-0");
  return symbol;
}

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a function's name
#define WEND_PANGO(function) reinterpret_cast<decltype(&function)>(pango_symbol(#function))

/// Letters keep their true widths, so that a picture of any size has one layout.
void turn_off_hinting(PangoContext* context) {
  const std::unique_ptr<cairo_font_options_t, decltype(&cairo_font_options_destroy)> options(
      cairo_font_options_create(), cairo_font_options_destroy);
  cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
  WEND_PANGO(pango_cairo_context_set_font_options)(context, options.get());
  WEND_PANGO(pango_context_set_round_glyph_positions)(context, 0);
}

}  // namespace

Lettering::Lettering(cairo_t* cairo, const std::string& text, double size, bool bold)
    : cairo_(cairo),
      layout_(WEND_PANGO(pango_cairo_create_layout)(cairo), WEND_PANGO(g_object_unref)) {
  turn_off_hinting(WEND_PANGO(pango_layout_get_context)(layout_.get()));
  const std::shared_ptr<PangoFontDescription> font(
      WEND_PANGO(pango_font_description_from_string)(bold ? "DejaVu Sans, Sans Bold"
                                                          : "DejaVu Sans, Sans"),
      WEND_PANGO(pango_font_description_free));
  WEND_PANGO(pango_font_description_set_absolute_size)(font.get(), size * PANGO_SCALE);
  WEND_PANGO(pango_layout_set_font_description)(layout_.get(), font.get());
  const std::shared_ptr<char> valid(WEND_PANGO(g_utf8_make_valid)(text.c_str(), -1),
                                    WEND_PANGO(g_free));
  std::string line = valid.get();
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' '; }, ' ');
  WEND_PANGO(pango_layout_set_text)(layout_.get(), line.c_str(), -1);
}

double Lettering::width() const {
  int width = 0;
  WEND_PANGO(pango_layout_get_size)(layout_.get(), &width, nullptr);
  return 1.0 * width / PANGO_SCALE;
}

void Lettering::trace() const {
  WEND_PANGO(pango_cairo_layout_line_path)
  (cairo_, WEND_PANGO(pango_layout_get_line_readonly)(layout_.get(), 0));
}

void Lettering::show() const {
  struct TextsWithBoxes : std::set<std::string> {};
  auto& told = job_local<TextsWithBoxes>();
  constexpr std::size_t kMostNotes = 3;
  if (const std::string text = WEND_PANGO(pango_layout_get_text)(layout_.get());
      WEND_PANGO(pango_layout_get_unknown_glyphs_count)(layout_.get()) > 0 &&
      told.size() < kMostNotes && told.insert(text).second)
    note(
        "no font on this machine has all the letters of '{}', so they are drawn as boxes; install "
        "one for its script, such as Noto",
        text);
  WEND_PANGO(pango_cairo_show_layout_line)
  (cairo_, WEND_PANGO(pango_layout_get_line_readonly)(layout_.get(), 0));
}

}  // namespace wend
