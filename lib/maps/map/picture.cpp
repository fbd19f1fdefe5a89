#include "map/picture.hpp"

#include <fmt/format.h>

#include "core/credits.hpp"
#include "core/memory.hpp"
#include "core/text.hpp"
#include "map/backdrop.hpp"
#include "map/canvas.hpp"
#include "map/labels.hpp"

namespace wend {

namespace {
/// Sizes on paper are for a map this wide.
constexpr double kPageMm = 320;
constexpr double kLeastPixelsPerMm = 3.5;

struct Page {
  Canvas canvas;
  Frame pixels;
  double mm;  ///< In pixels.

  Line project(Line line) const {
    for (Point& p : line) p = pixels.to_grid(p);
    return line;
  }
};

bool takes(const Scene::Vectors& vectors, const Symbol& symbol, const Feature& feature) {
  return &symbol == &vectors.style.symbols[vectors.style.symbol_of(vectors.layer, feature)];
}

void draw_shapes(Page& page, const Symbol& symbol, const Feature& pixels) {
  const double size = symbol.size_mm * page.mm;
  for (const Polygon& polygon : pixels.polygons) {
    page.canvas.fill(polygon, symbol.colour);
    for (const Line& ring : polygon) page.canvas.stroke(ring, {symbol.colour.rgb}, size);
  }
  if (symbol.dashed) page.canvas.set_dashes(kDashMm * page.mm, kGapMm * page.mm);
  for (const Line& line : pixels.lines) page.canvas.stroke(line, symbol.colour, size);
  if (symbol.dashed) page.canvas.set_dashes(0, 0);
  for (const Point p : pixels.points) page.canvas.dot(p, size, symbol.colour);
}

void draw_layer(Page& page, const Scene::Vectors& vectors) {
  if (vectors.style.opacity < 1) page.canvas.begin_layer();
  for (const Symbol& symbol : vectors.style.symbols)
    for (const Feature& feature : vectors.layer.features) {
      if (!takes(vectors, symbol, feature)) continue;
      Feature shapes{{}, page.project(feature.points), feature.lines, feature.polygons};
      for (Line& line : shapes.lines) line = page.project(line);
      for (Polygon& polygon : shapes.polygons)
        for (Line& ring : polygon) ring = page.project(ring);
      draw_shapes(page, symbol, shapes);
    }
  if (vectors.style.opacity < 1) page.canvas.end_layer(vectors.style.opacity);
}

/// A point itself; for an area, places all round its largest outline.
Line anchors_of(const Feature& feature) {
  constexpr std::size_t kPlaces = 12;
  if (feature.polygons.empty()) return feature.points;
  const Line& ring = std::ranges::max_element(feature.polygons, {}, [](const Polygon& part) {
                       return area_of({part});
                     })->front();
  return resample(ring, length(ring) / kPlaces);
}

/// Each feature's number in a disc of its colour, with a leader.
void draw_numbers(Page& page, const Scene& scene, const Scene::Vectors& vectors,
                  std::vector<Box>& taken) {
  const auto step = vectors.layer.find({vectors.style.label_field});
  const double size = 2.8 * page.mm;
  const auto anchors = number_anchors(scene, vectors.layer);
  for (std::size_t number = 0; number < anchors.size(); ++number) {
    const Feature& project = vectors.layer.features[number];
    const std::optional<Point>& anchor = anchors[number];
    if (!step || !anchor || !page.pixels.box().contains(*anchor)) continue;
    const Point middle = page.pixels.to_grid(*anchor);
    const Colour colour =
        vectors.style.symbols[vectors.style.symbol_of(vectors.layer, project)].colour;
    for (int i = 0; i < 80; ++i) {
      const Point at = middle + heading(2.4 * i) * (size * (1.9 + 0.12 * i));
      const Box box = Box{at, at}.grown(size);
      if (std::ranges::any_of(taken, [&](const Box& other) { return !other.overlap(box).empty(); }))
        continue;
      const std::string text = to_text(project.values[*step]);
      page.canvas.stroke({middle, at}, colour, 0.25 * page.mm);
      page.canvas.dot(at, 2 * size, colour);
      page.canvas.dot(at, 1.75 * size, {0xffffff});
      page.canvas.write(
          text, at + Point{-page.canvas.text_width(text, size, true) / 2, 0.36 * size}, size, true);
      taken.push_back(box);
      break;
    }
  }
}

/// It points up the grid.
void draw_north(Page& page, std::vector<Box>& taken) {
  const double mm = page.mm;
  const Point tip{page.pixels.width - 7 * mm, 8 * mm};
  page.canvas.fill(
      {{tip, tip + Point{2, 7} * mm, tip + Point{0, 5.5} * mm, tip + Point{-2, 7} * mm}},
      {0x1c1c1c});
  page.canvas.write("N", tip - Point{page.canvas.text_width("N", 3 * mm, true) / 2, mm}, 3 * mm,
                    true);
  taken.push_back(Box{tip, tip}.grown(7 * mm));
}

/// The most populous first, each in the first of four positions that is free.
void draw_labels(Page& page, const Scene::Vectors& vectors, std::vector<Box>& taken) {
  const std::size_t most = taken.size() + (vectors.layer.name == "facilities" ? 20 : 36);
  const auto& features = vectors.layer.features;
  const auto name = vectors.layer.find({vectors.style.label_field});
  if (!name) return;
  const Box sheet{
      {}, {static_cast<double>(page.pixels.width), static_cast<double>(page.pixels.height)}};
  for (const int i : label_order(vectors.layer)) {
    if (taken.size() >= most) break;
    const bool outline = !features[i].polygons.empty();
    const bool major = outline || (vectors.layer.name != "places" &&
                                   takes(vectors, vectors.style.symbols.back(), features[i]));
    const std::string text = label_of(features[i].values[*name]);
    if (text.empty()) continue;
    const double size = (major ? 3.0 : 2.6) * page.mm;
    const double width = page.canvas.text_width(text, size, major);
    const double gap = 1.4 * page.mm;
    Line places;
    for (const Point anchor : page.project(anchors_of(features[i])))
      for (const Point offset : outline ? Line{{-width / 2, size / 2}}
                                        : Line{{gap, -gap},
                                               {gap, gap + size},
                                               {-gap - width, -gap},
                                               {-gap - width, gap + size}})
        places.push_back(anchor + offset);
    for (const Point at : places) {
      const Box box = Box{at - Point{0, size}, at + Point{width, 0}}.grown(page.mm);
      if (!sheet.contains(box.low) || !sheet.contains(box.high) ||
          std::ranges::any_of(taken, [&](const Box& other) { return !other.overlap(box).empty(); }))
        continue;
      page.canvas.write(text, at, size, major);
      taken.push_back(box);
      break;
    }
  }
}

/// Lays out the key in rows under the map.
class Legend {
 public:
  explicit Legend(Page& page)
      : page_(page), text_(3 * page.mm), at_{4 * page.mm, page.pixels.height + 7 * page.mm} {}

  double bottom() const { return at_.y + 4 * page_.mm; }

  void title(const std::string& text) {
    write(text, at_.x, 1.4 * text_, true);
    new_row();
  }

  void small_print(const std::string& text) {
    new_row();
    write(text, at_.x, 0.85 * text_, false);
  }

  void symbol(Shape shape, const Symbol& symbol) {
    const Box key = entry(6 * page_.mm, symbol.label);
    Feature shapes;
    if (shape == Shape::kPoint) shapes.points = {key.centre()};
    if (shape == Shape::kLine)
      shapes.lines = {{{key.low.x, key.centre().y}, {key.high.x, key.centre().y}}};
    if (shape == Shape::kPolygon) shapes.polygons = {key.outline()};
    draw_shapes(page_, symbol, shapes);
  }

  void ramp(const Ramp& ramp) {
    if (!ramp.classes.empty()) return classes(ramp);
    const double least = ramp.stops.front().first;
    const double most = ramp.stops.back().first;
    const Box key = entry(18 * page_.mm, fmt::format("{}: {} to {}", ramp.title, ramp.label(least),
                                                     ramp.label(most)));
    for (int x = 0; x < key.width(); ++x) {
      const double left = std::floor(key.low.x) + x;
      page_.canvas.fill(Box{{left, key.low.y}, {left + 1, key.high.y}}.outline(),
                        ramp.at(std::lerp(least, most, x / key.width())));
    }
  }

  void scale_bar() {
    const double metres = round_step(0.14 * page_.pixels.box().width());
    const Box key = entry(
        metres / page_.pixels.cell_size,
        metres >= 1000 ? fmt::format("{:g} km", metres / 1000) : fmt::format("{:g} m", metres));
    page_.canvas.stroke({key.low, {key.low.x, key.high.y}, key.high, {key.high.x, key.low.y}},
                        {0x1c1c1c}, 0.35 * page_.mm);
  }

 private:
  void classes(const Ramp& ramp) {
    constexpr std::size_t kMostListed = 30;
    new_row();
    const bool many = ramp.classes.size() > kMostListed;
    entry(-2 * page_.mm, ramp.title + (many ? " are the colours around the facilities." : ":"));
    for (std::size_t i = 0; i < ramp.classes.size() && !many; ++i)
      symbol(Shape::kPolygon, {"", ramp.classes[i], ramp.stops[i].second});
  }

  void new_row() { at_ = {4 * page_.mm, at_.y + 5.5 * page_.mm}; }

  /// Goes on in new rows where the page ends, between words if it can.
  void write(const std::string& text, double left, double size, bool bold) {
    const double room = page_.pixels.width - left - 2 * page_.mm;
    std::string row;
    for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
      for (end = at + 1; end < text.size() && (text[end] & 0xc0) == 0x80;)
        ++end;  // One letter of UTF-8.
      if (!row.empty() &&
          page_.canvas.text_width(row + text.substr(at, end - at), size, bold) > room) {
        const std::size_t space = std::min(row.rfind(' '), row.size());
        page_.canvas.write(row.substr(0, space), {left, at_.y}, size, bold);
        row.erase(0, space + 1);
        at_.y += 1.4 * size;
      }
      row += text.substr(at, end - at);
    }
    page_.canvas.write(row, {left, at_.y}, size, bold);
  }

  /// Writes a label and returns the room for its key.
  Box entry(double key_width, const std::string& label) {
    const double width = key_width + 2 * page_.mm + page_.canvas.text_width(label, text_);
    if (at_.x + width > page_.pixels.width - 3 * page_.mm && at_.x > 4 * page_.mm) new_row();
    const Box key{at_ - Point{0, 0.8 * text_}, at_ + Point{key_width, 0}};
    write(label, at_.x + key_width + 2 * page_.mm, text_, false);
    at_.x += width + 6 * page_.mm;
    return key;
  }

  Page& page_;
  double text_;
  Point at_;
};

/// Returns the height of the page that it needs.
int draw_legend(Page& page, const Scene& scene) {
  Legend legend(page);
  legend.title(title_of(scene));
  legend.scale_bar();
  std::vector<std::string> listed;
  for (const Scene::Vectors& vectors : scene.vectors)
    for (const Symbol& symbol : vectors.style.symbols) {
      const auto used = [&](const Feature& feature) { return takes(vectors, symbol, feature); };
      if (!vectors.style.shown || std::ranges::count(listed, symbol.label) > 0 ||
          std::ranges::none_of(vectors.layer.features, used))
        continue;
      listed.push_back(symbol.label);
      legend.symbol(vectors.style.shape, symbol);
    }
  // Classes cover the ground, whose own colours then say little.
  const bool covered = std::ranges::any_of(scene.rasters, [](const Scene::Raster& raster) {
    return raster.shown && !raster.ramp.classes.empty();
  });
  if (!covered && scene.terrain && !scene.terrain->vegetation.empty())
    legend.symbol(Shape::kPolygon, {"", "Forest", kForest});
  if (!covered && scene.terrain && !scene.terrain->settlement.empty())
    legend.symbol(Shape::kPolygon, {"", "Built on", kSettled});
  for (const Scene::Raster& raster : scene.rasters)
    if (raster.shown && !(covered && raster.is_terrain)) legend.ramp(raster.ramp);
  if (!credits().empty()) legend.small_print("Data: " + join(credits(), "; "));
  return static_cast<int>(legend.bottom());
}

/// The scene's box in the middle of so many pixels.
Frame pixels_of(const Scene& scene, double pixel_m, int least_width) {
  const int width =
      std::max(least_width, static_cast<int>(std::lround(scene.box.width() / pixel_m)));
  const int height = std::max(1, static_cast<int>(std::lround(scene.box.height() / pixel_m)));
  return {width,
          height,
          {scene.box.centre().x - width * pixel_m / 2, scene.box.high.y},
          pixel_m,
          scene.crs};
}

/// The ground is drawn in strips of `rows`, so that a large picture is not held twice.
void draw_page(Page& page, const Scene& scene, int page_height, int rows) {
  const Frame& pixels = page.pixels;
  for (int top = 0; top < pixels.height; top += rows) {
    Frame strip = pixels;
    strip.height = std::min(rows, pixels.height - top);
    strip.top_left.y -= top * pixels.cell_size;
    page.canvas.paste(backdrop(scene, strip), top);
  }
  for (const Scene::Vectors& vectors : scene.vectors)
    if (vectors.style.shown) draw_layer(page, vectors);
  std::vector<Box> labels;
  draw_north(page, labels);
  for (const Scene::Vectors& vectors : scene.vectors)
    if (vectors.style.shown && is_numbered(vectors)) draw_numbers(page, scene, vectors, labels);
  // The upper layers choose their places first.
  for (auto vectors = scene.vectors.rbegin(); vectors != scene.vectors.rend(); ++vectors)
    if (vectors->style.shown && !is_numbered(*vectors)) draw_labels(page, *vectors, labels);
  page.canvas.fill(Box{{0, 1.0 * pixels.height}, {1.0 * pixels.width, 1.0 * page_height}}.outline(),
                   {0xffffff});
  draw_legend(page, scene);
}

std::string png_of(Page page, const Scene& scene) {
  constexpr int kStripRows = 512;
  const int page_height = draw_legend(page, scene);
  const bool layered = std::ranges::any_of(
      scene.vectors, [](const auto& own) { return own.style.shown && own.style.opacity < 1; });
  // The pixels, a translucent layer of them, and the file.
  const double bytes = (layered ? 10.0 : 6.0) * page.pixels.width * page_height;
  plan_more_memory(bytes, "the picture's pixels", "lower `size`");
  page.canvas = Canvas(page.pixels.width, page_height);
  draw_page(page, scene, page_height, kStripRows);
  plan_more_memory(-bytes, {}, {});
  return page.canvas.png();
}
}  // namespace

std::string draw_map(const Scene& scene, int size) {
  const double pixel_m = std::max(scene.box.width(), scene.box.height()) / size;
  return png_of({Canvas(1, 1), pixels_of(scene, pixel_m, size / 2),
                 std::max(size / kPageMm, kLeastPixelsPerMm)},
                scene);
}

std::string draw_for_paper(const Scene& scene, int width, Format format) {
  constexpr double kWidthMm = 180;
  constexpr double kTallestMm = 150;  // With the legend, that leaves room for a few sentences.
  constexpr double kPointsPerMm = 72 / 25.4;
  const double mm = width / kWidthMm;
  const double pixel_m =
      std::max(scene.box.width() / kWidthMm, scene.box.height() / kTallestMm) / mm;
  Page page{Canvas(1, 1), pixels_of(scene, pixel_m, width), mm};
  if (format == Format::kPng) return png_of(page, scene);
  const int page_height = draw_legend(page, scene);
  plan_more_memory(12 * page.pixels.cells(), "the picture's pixels", "lower `size`");
  return Canvas::drawing(format == Format::kSvg, {1.0 * width, 1.0 * page_height},
                         kPointsPerMm / mm, [&](Canvas& canvas) {
                           page.canvas = canvas;
                           draw_page(page, scene, page_height, page.pixels.height);
                         });
}

}  // namespace wend
