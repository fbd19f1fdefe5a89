#pragma once

#include <compare>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "core/memory.hpp"

namespace wend {

/// Marks a cell without a value.
constexpr float kNoData = std::numeric_limits<float>::quiet_NaN();

/// A column and a row, counted from the top left; also the offset between two cells.
struct Cell {
  int x = 0;
  int y = 0;
  auto operator<=>(const Cell&) const = default;
};

inline Cell operator+(Cell a, Cell b) { return {a.x + b.x, a.y + b.y}; }
inline Cell operator-(Cell a, Cell b) { return {a.x - b.x, a.y - b.y}; }

/// The square of an offset's length; only for offsets of less than 30,000 cells.
inline constexpr auto squared = [](Cell o) { return o.x * o.x + o.y * o.y; };

using Path = std::vector<Cell>;

/// A raster in memory, row by row.
template <class T>
class Grid {
 public:
  Grid() = default;
  Grid(int width, int height, T value = T{})
      : width_(width), height_(height), values_(static_cast<std::size_t>(width) * height, value) {}

  /// For a caller that will write every cell.
  static Grid unset(int width, int height) {
    Grid grid;
    grid.width_ = width;
    grid.height_ = height;
    grid.values_.resize(static_cast<std::size_t>(width) * height);
    return grid;
  }

  int width() const { return width_; }
  int height() const { return height_; }
  std::size_t size() const { return values_.size(); }
  bool empty() const { return values_.empty(); }
  bool contains(Cell c) const { return c.x >= 0 && c.y >= 0 && c.x < width_ && c.y < height_; }

  std::size_t index(Cell c) const { return static_cast<std::size_t>(c.y) * width_ + c.x; }
  Cell cell(std::size_t i) const {
    return {static_cast<int>(i % width_), static_cast<int>(i / width_)};
  }

  T& operator[](Cell c) { return values_[index(c)]; }
  const T& operator[](Cell c) const { return values_[index(c)]; }
  T& operator[](std::size_t i) { return values_[i]; }
  const T& operator[](std::size_t i) const { return values_[i]; }

  /// The value at a cell, or `outside` beyond the edge and in an empty grid.
  T get(Cell c, T outside) const { return !empty() && contains(c) ? (*this)[c] : outside; }

  std::span<T> row(int y) { return {&(*this)[Cell{0, y}], static_cast<std::size_t>(width_)}; }
  std::span<const T> row(int y) const {
    return {&(*this)[Cell{0, y}], static_cast<std::size_t>(width_)};
  }
  T* data() { return values_.data(); }
  auto begin() { return values_.begin(); }
  auto end() { return values_.end(); }
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }

  template <class Visit>
  void for_each_cell(Visit visit) const {
    for (int y = 0; y < height_; ++y)
      for (int x = 0; x < width_; ++x) visit(Cell{x, y});
  }

 private:
  int width_ = 0;
  int height_ = 0;
  LargeVector<T> values_;
};

/// Visits the offsets of the square that reaches `radius` cells from the origin.
template <class Visit>
void for_each_offset(int radius, Visit visit) {
  for (int y = -radius; y <= radius; ++y)
    for (int x = -radius; x <= radius; ++x) visit(Cell{x, y});
}

}  // namespace wend
