#pragma once

#include <cairo.h>

#include <memory>
#include <string>
struct _PangoLayout;  // NOLINT(bugprone-reserved-identifier)

namespace wend {

/// One line of text, shaped by Pango, with the machine's other fonts for the letters that DejaVu
/// lacks. It is drawn from the current point, which is the left end of its baseline.
class Lettering {
 public:
  Lettering(cairo_t* cairo, const std::string& text, double size, bool bold);

  double width() const;
  /// Adds its outlines to the path.
  void trace() const;
  /// As text, which a document keeps. A note tells of letters that no font has.
  void show() const;

 private:
  cairo_t* cairo_;
  std::shared_ptr<_PangoLayout> layout_;
};

}  // namespace wend
