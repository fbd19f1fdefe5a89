#include "read/thin_barriers.hpp"

#include "core/parallel.hpp"
#include "io/crs.hpp"
#include "recognise/fills.hpp"

namespace wend {
namespace {

constexpr std::uint8_t kBarrier = 1;
constexpr std::uint8_t kLong = 2;
constexpr std::uint8_t kShort = 3;

/// Marks each patch of barrier as long or short.
void sort_by_length(Grid<std::uint8_t>& marks, double least) {
  Path patch;
  marks.for_each_cell([&](Cell start) {
    if (marks[start] != kBarrier) return;
    patch = {start};
    marks[start] = kShort;
    Box box;
    for (std::size_t i = 0; i < patch.size(); ++i) {
      const Cell c = patch[i];
      box.add({1.0 * c.x, 1.0 * c.y});
      for_each_offset(1, [&](Cell o) {
        if (marks.get(c + o, 0) != kBarrier) return;
        marks[c + o] = kShort;
        patch.push_back(c + o);
      });
    }
    if (std::max(box.width(), box.height()) + 1 >= least)
      for (const Cell c : patch) marks[c] = kLong;
  });
}

/// The centres of a block's cells, as columns and rows of a raster's patch. Over a few cells a
/// projection is straight.
Grid<Point> centres_in(const Raster& tile, Raster::Patch patch, const Frame& block,
                       const Transform& transform) {
  const int stride = std::clamp(static_cast<int>(2000 / block.cell_size), 1, 32);
  Grid<Point> centres(block.width, block.height);
  for (int y = 0; y < block.height; ++y) {
    Line knots;
    for (int x = 0; x < block.width + stride; x += stride) knots.push_back(block.centre({x, y}));
    transform.apply(knots);
    for (Point& knot : knots)
      knot = tile.place_of(knot) - Point{1.0 * patch.first.x, 1.0 * patch.first.y};
    for (int x = 0; x < block.width; ++x)
      centres[Cell{x, y}] =
          between(knots[x / stride], knots[x / stride + 1], 1.0 * (x % stride) / stride);
  }
  return centres;
}

/// Adds the cells of a block, which has a margin so that long barriers show as such.
void add_block(const Grid<std::uint8_t>& marks, const Grid<Point>& centres, Cell corner, int margin,
               Path& cells) {
  const Frame pixels{marks.width(), marks.height(), {}, 1, {}};
  const auto place = [&](Cell c) { return Point{centres[c].x, -centres[c].y}; };
  const auto is_long = [&](Cell pixel) { return marks.get(pixel, 0) == kLong; };
  std::vector<Path> rows(centres.height());
  parallel_rows(centres.height() - 2 * margin, [&](int row) {
    for (Cell c{margin, row + margin}; c.x < centres.width() - margin; ++c.x)
      for (const Cell next : {c + Cell{1, 0}, c + Cell{0, 1}}) {
        const Point a = place(c);
        const Point b = place(next);
        if (!pixels.box().grown(1).contains(a) || !pixels.box().grown(1).contains(b)) continue;
        Cell before = pixels.cell_at(a);
        pixels.trace(a, b, [&](Cell pixel) {
          const bool met =
              is_long(pixel) || (is_long({pixel.x, before.y}) && is_long({before.x, pixel.y}));
          before = pixel;
          if (!met) return;
          // A barrier under a centre is that cell's, however far it reaches.
          const Cell own = is_long(pixels.cell_at(a))                  ? c
                           : is_long(pixels.cell_at(b))                ? next
                           : project(pixels.centre(pixel), a, b) < 0.5 ? c
                                                                       : next;
          if (rows[row].empty() || rows[row].back() != corner + own)
            rows[row].push_back(corner + own);
        });
      }
  });
  for (const Path& row : rows) cells.insert(cells.end(), row.begin(), row.end());
}

}  // namespace

Path thin_barriers(const RasterLayer& layer, const Frame& frame,
                   const std::function<bool(float)>& is_barrier) {
  constexpr int kMargin = 3;  // Cells.
  constexpr double kBlockPixels = 2000;
  Path cells;
  for (const Raster& tile : layer.tiles()) {
    if (tile.has_grid(frame) || tile.patch_over(frame).empty()) continue;
    const double pixels_a_cell = frame.cell_size / tile.resolution_m();
    const int side = std::clamp(static_cast<int>(kBlockPixels / pixels_a_cell), 8, 1000);
    const Transform transform(frame.crs, tile.crs());
    for (Cell first; first.y < frame.height; first.y += side)
      for (first.x = 0; first.x < frame.width; first.x += side) {
        const Cell corner = first - Cell{kMargin, kMargin};
        const Frame block{std::min(side, frame.width - first.x) + 2 * kMargin,
                          std::min(side, frame.height - first.y) + 2 * kMargin,
                          frame.top_left + Point{1.0 * corner.x, -1.0 * corner.y} * frame.cell_size,
                          frame.cell_size, frame.crs};
        const Raster::Patch patch = tile.patch_over(block);
        if (patch.empty()) continue;
        auto values = Grid<float>::unset(patch.size.x, patch.size.y);
        tile.read_window(0, patch.first, patch.size, values.data());
        clean({values.data(), values.size()}, layer.fills(), 1);
        Grid<std::uint8_t> marks(patch.size.x, patch.size.y);
        for (std::size_t i = 0; i < values.size(); ++i)
          marks[i] = i > 0 && values[i] == values[i - 1] ? marks[i - 1]
                     : is_barrier(values[i])             ? kBarrier
                                                         : 0;
        if (std::ranges::find(marks, kBarrier) == marks.end()) continue;
        sort_by_length(marks, 2 * pixels_a_cell);
        add_block(marks, centres_in(tile, patch, block, transform), corner, kMargin, cells);
      }
  }
  std::erase_if(cells, [&](Cell c) { return c.x >= frame.width || c.y >= frame.height; });
  std::sort(cells.begin(), cells.end());
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  return cells;
}

}  // namespace wend
