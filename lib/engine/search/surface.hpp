#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <span>

#include "cost/models.hpp"
#include "grid/neighbourhood.hpp"

namespace wend {

/// A cell's place in a surface's padded arrays.
using Index = std::uint32_t;

/// A step's place in the stencil: its row times `kRowSlots`, plus its column.
using Slot = std::uint8_t;
constexpr std::size_t kRowSlots = 16;
constexpr std::size_t kStencilSlots = kRowSlots * kRowSlots;

/// Whether costs are of travel from the sources or to them.
enum class Direction { kAway, kTowards };

/// A neighbourhood laid out so that each row of offsets is one vector load.
struct Stencil {
  using Row = std::array<float, kRowSlots>;
  /// A cell between the ends of a row's steps, and its share of each.
  struct Passed {
    std::ptrdiff_t offset;
    Row shares;
  };
  /// A step is shut if both of these cells are blocked. For a cell on its way, they are the same.
  using Gate = std::array<std::ptrdiff_t, 2>;

  Stencil(const Neighbourhood& neighbourhood, std::ptrdiff_t stride, double cell_size);

  Slot slot(Cell step) const {
    return static_cast<Slot>((step.y + radius) * kRowSlots + step.x + radius);
  }
  Cell step(Slot slot) const {
    return {static_cast<int>(slot % kRowSlots) - radius,
            static_cast<int>(slot / kRowSlots) - radius};
  }

  int radius;
  std::array<std::ptrdiff_t, kStencilSlots> offsets{};
  alignas(64) std::array<float, kStencilSlots> lengths{};  ///< Zero in a slot that holds no step.
  alignas(64) std::array<float, kStencilSlots> per_lengths{};
  alignas(64) std::array<float, kStencilSlots> end_shares{};
  std::array<std::vector<Passed>, kRowSlots> passed;  ///< By row.
  std::array<std::vector<Gate>, kStencilSlots> gates;
  std::array<std::vector<std::ptrdiff_t>, kStencilSlots>
      midway;  ///< The cells crossed between the ends.
};

/// Some cells of a grid: one run of columns in each of some rows.
struct Swath {
  struct Run {
    int first = 0;
    int end = 0;
  };
  Cell corner;  ///< Of the rectangle around it.
  int width = 0;
  std::vector<Run> rows;  ///< With columns counted from the corner.
};

/// A cost field made ready for searching: flat arrays with a blocked margin, so that no step needs
/// a bounds check. Any number of searches may share one.
class Surface {
 public:
  Surface(CostField field, const Neighbourhood& neighbourhood,
          Direction direction = Direction::kAway);

  /// With several copies of the field one below the other, and a blocked row after each but the
  /// last.
  Surface(CostField field, const Neighbourhood& neighbourhood, Direction direction, int copies);

  /// A copy of part of another surface, with the swath's corner as its first cell. A search stays
  /// in the swath, and in the cache.
  Surface(const Surface& whole, const Swath& swath);
  /// Makes such a copy one of another swath of the same surface, in the memory that it has.
  void copy_part(const Surface& whole, const Swath& swath);

  int width() const { return width_; }
  int height() const { return height_; }
  /// Of one copy of the field.
  int field_height() const { return field_height_; }
  std::size_t size() const { return 2 * origin_ + height_ * stride_ + kRowSlots; }
  std::size_t stride() const { return stride_; }
  double cell_size() const { return cell_size_; }

  Index index(Cell c) const { return static_cast<Index>(origin_ + c.y * stride_ + c.x); }
  Cell cell(Index i) const {
    return {static_cast<int>((i - origin_) % stride_), static_cast<int>((i - origin_) / stride_)};
  }
  bool contains(Cell c) const { return c.x >= 0 && c.y >= 0 && c.x < width_ && c.y < height_; }
  bool open(Cell c) const { return contains(c) && !std::isnan(heights_[index(c)]); }

  /// Whether a blocked cell is near enough to stand in the way of a step from here.
  bool guarded(Index i) const {
    return !guarded_.empty() && ((guarded_[i / 64] >> (i % 64)) & 1) != 0;
  }

  /// Whether any of up to 64 cells in a row is `guarded`, or perhaps one near them.
  bool any_guarded(Index first, Index count) const {
    return !guarded_.empty() && (guarded_[first / 64] | guarded_[(first + count - 1) / 64]) != 0;
  }

  /// Whether a step passes neither through nor between blocked cells.
  bool clear(Index from, Slot slot) const {
    const float* here = &heights_[from];
    bool shut = false;
    for (const auto& [a, b] : stencil_.gates[slot])
      shut |= std::isnan(here[a]) && std::isnan(here[b]);
    return !shut;
  }

  /// The cost of a straight step of any length between open cells, whatever blocks it.
  float step_cost(Cell from, Cell to) const;
  double path_cost(const Path& path) const;

  /// The cost of a cheap step, which suits as the width of a queue's buckets.
  float cheap_step() const { return cheap_step_; }

  /// Only between searches, and only if the field had friction.
  float& friction(Cell c) { return frictions_[index(c)]; }

  /// Only between searches, and only if the field had a trait. A height of kNoData blocks the cell.
  void reshape(Cell c, float height, float trait);

  /// Makes it the surface of another cost without a trait, in the memory that it has. `change` gets
  /// the frictions of each row, and blocks a cell with kNoData. The field must have had friction.
  void reprice(const CostModel& model, const std::function<void(int, std::span<float>)>& change);

  /// Frees the field and keeps the layout, so that finished searches can be read but none can run.
  void release_field() {
    for (auto* values : {&heights_, &traits_, &frictions_}) *values = LargeVector<float>();
  }

  const CostModel& model() const { return model_; }
  Direction direction() const { return direction_; }
  void set_direction(Direction direction) { direction_ = direction; }
  const Neighbourhood& neighbourhood() const { return neighbourhood_; }
  const Stencil& stencil() const { return stencil_; }
  const LargeVector<float>& heights() const { return heights_; }
  const LargeVector<float>& traits() const { return traits_; }
  const LargeVector<float>& frictions() const { return frictions_; }

  /// The weight of the trait where a search step starts; the rest goes to where it ends.
  float near_trait_share() const;

 private:
  LargeVector<float> pad(Grid<float> grid, float margin) const;
  void mark_guarded();
  float sample_cheap_step() const;

  int width_ = 0;
  int height_ = 0;
  int field_height_ = 0;
  std::ptrdiff_t stride_;
  std::ptrdiff_t origin_ = 0;
  double cell_size_;
  CostModel model_;
  Direction direction_;
  float cheap_step_ = 1;
  LargeVector<float> heights_;
  LargeVector<float> traits_;
  LargeVector<float> frictions_;
  LargeVector<std::uint64_t> guarded_;
  Neighbourhood neighbourhood_;
  Stencil stencil_;
};

}  // namespace wend
