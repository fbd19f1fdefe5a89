#pragma once

#include "map/scene.hpp"

namespace wend {

/// The scene as a PNG whose longer side is about `size` pixels, with labels, legend and scale bar.
std::string draw_map(const Scene& scene, int size);

enum class Format { kPng, kPdf, kSvg };

/// As `draw_map`, for the width of an A4 page's text, with letters of their true size. `width` is
/// in pixels, which in a PDF or an SVG are only those of the ground.
std::string draw_for_paper(const Scene& scene, int width, Format format);

}  // namespace wend
