#include "search/surface.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/preconditions.hpp"
#include "core/random.hpp"
#include "search/kernel.hpp"

namespace wend {

namespace {
/// The rows, in order, that hold a value for which `rare` is true.
template <class Row, class Rare>
std::vector<int> rows_with(int height, Row row, Rare rare) {
  std::vector<int> rows(height);
  parallel_rows(height, [&](int y) {
    int count = 0;
    for (const float value : row(y)) count += rare(value) ? 1 : 0;
    rows[y] = count > 0 ? y : -1;
  });
  std::erase(rows, -1);
  return rows;
}

void require_sound(const CostField& field, const Neighbourhood& neighbourhood) {
  const auto fits = [&](const Grid<float>& layer) {
    return layer.width() == field.height.width() && layer.height() == field.height.height();
  };
  const bool has_trait = std::visit(
      []<class Model>(const Model&) { return kHasTrait<Model> || std::is_same_v<Model, PaceCost>; },
      field.model);
  require(!field.height.empty() && field.cell_size > 0, "the cost field has no cells");
  require(fits(field.trait) || (field.trait.empty() && !has_trait),
          "the cost model needs a trait for each cell");
  require(fits(field.friction) || field.friction.empty(),
          "the friction has another size than the heights");
  require(!neighbourhood.offsets.empty(), "the neighbourhood has no steps");
}

/// Blocks the cells that have no finite friction.
void block_unpriced(CostField& field) {
  const auto unpriced = [](float f) { return !(f >= 0 && f <= std::numeric_limits<float>::max()); };
  Grid<float>& friction = field.friction;
  for (const int y : rows_with(
           friction.height(), [&](int row) { return friction.row(row); }, unpriced))
    for (Cell c{0, y}; c.x < friction.width(); ++c.x) {
      if (!unpriced(friction[c])) continue;
      if (friction[c] < 0 && !std::isnan(field.height[c]))
        throw Error("friction is {} at column {}, row {}; it must not be negative", friction[c],
                    c.x, c.y);
      friction[c] = 0;
      field.height[c] = kNoData;
    }
}

/// Narrow swaths all get one stride, so that they can share a stencil.
std::ptrdiff_t stride_for(const Swath& swath, int radius) {
  constexpr int kNarrow = 72;
  return std::max(swath.width, kNarrow) + 2 * radius;
}
}  // namespace

Stencil::Stencil(const Neighbourhood& neighbourhood, std::ptrdiff_t stride, double cell_size)
    : radius(neighbourhood.radius) {
  const auto flat = [stride](Cell c) { return c.y * stride + c.x; };
  for_each_offset(radius, [&](Cell offset) { offsets[slot(offset)] = flat(offset); });
  for (const Cell offset : neighbourhood.offsets) {
    const Slot s = slot(offset);
    lengths[s] = static_cast<float>(std::hypot(offset.x, offset.y) * cell_size);
    per_lengths[s] = 1 / lengths[s];
    const auto cells = crossings(offset);
    end_shares[s] = cells.front().share;
    for (std::size_t i = 1; i < cells.size(); ++i) {
      const Cell before = cells[i - 1].offset;
      const Cell here = cells[i].offset;
      if (before.x != here.x && before.y != here.y && !neighbourhood.open_corners)
        gates[s].push_back({flat({before.x, here.y}), flat({here.x, before.y})});
      if (here == offset) break;
      gates[s].push_back({flat(here), flat(here)});
      midway[s].push_back(flat(here));
      auto& row = passed[s / kRowSlots];
      auto entry = std::ranges::find(row, flat(here), &Passed::offset);
      if (entry == row.end()) entry = row.insert(entry, {flat(here), {}});
      entry->shares[s % kRowSlots] = cells[i].share;
    }
  }
}

Surface::Surface(CostField field, const Neighbourhood& neighbourhood, Direction direction)
    : Surface(std::move(field), neighbourhood, direction, 1) {}

Surface::Surface(CostField field, const Neighbourhood& neighbourhood, Direction direction,
                 int copies)
    : width_(field.height.width()),
      height_(copies * (field.height.height() + 1) - 1),
      field_height_(field.height.height()),
      stride_(width_ + 2 * neighbourhood.radius),
      origin_(neighbourhood.radius * (stride_ + 1)),
      cell_size_(field.cell_size),
      model_(field.model),
      direction_(direction),
      neighbourhood_(neighbourhood),
      stencil_(neighbourhood, stride_, field.cell_size) {
  if (static_cast<double>(stride_) * (height_ + 2.0 * kRowSlots) >=
      std::numeric_limits<Index>::max())
    throw Error("{} x {} cells are more than a search can index; use a larger cell size", width_,
                height_);
  require_sound(field, neighbourhood);
  heed_simd_variable();
  block_unpriced(field);
  heights_ = pad(std::move(field.height), kNoData);
  traits_ = pad(std::move(field.trait), 0);
  frictions_ = pad(std::move(field.friction), 0);
  mark_guarded();
  cheap_step_ = sample_cheap_step();
}

Surface::Surface(const Surface& whole, const Swath& swath)
    : stride_(stride_for(swath, whole.stencil_.radius)),
      cell_size_(whole.cell_size_),
      model_(whole.model_),
      direction_(whole.direction_),
      cheap_step_(whole.cheap_step_),
      neighbourhood_(whole.neighbourhood_),
      stencil_(neighbourhood_, stride_, cell_size_) {
  copy_part(whole, swath);
}

void Surface::copy_part(const Surface& whole, const Swath& swath) {
  if (const std::ptrdiff_t stride = stride_for(swath, stencil_.radius); stride != stride_)
    stencil_ = Stencil(neighbourhood_, stride_ = stride, cell_size_);
  width_ = swath.width;
  field_height_ = height_ = static_cast<int>(swath.rows.size());
  origin_ = stencil_.radius * (stride_ + 1);
  heights_.assign(size(), kNoData);
  traits_.assign(whole.traits_.empty() ? 0 : size(), 0);
  frictions_.assign(whole.frictions_.empty() ? 0 : size(), 0);
  guarded_.assign(whole.guarded_.empty() ? 0 : size() / 64 + 1, 0);
  for (int y = 0; y < height_; ++y) {
    const Index from = whole.index(swath.corner + Cell{0, y});
    const Index to = index({0, y});
    const auto [first, end] = swath.rows[y];
    require(0 <= first && first <= end && end <= width_, "a row of the swath lies outside it");
    std::copy(&whole.heights_[from + first], &whole.heights_[from + end], &heights_[to + first]);
    // A long step may pass over cells beside the swath, and pays for them.
    if (!traits_.empty()) std::copy_n(&whole.traits_[from], width_, &traits_[to]);
    if (!frictions_.empty()) std::copy_n(&whole.frictions_[from], width_, &frictions_[to]);
    for (int x = first; x < end; x += 64)
      for (int i = x, last = whole.any_guarded(from + x, std::min(64, end - x))
                                 ? std::min(x + 64, end)
                                 : x;
           i < last; ++i)
        if (whole.guarded(from + i)) guarded_[(to + i) / 64] |= std::uint64_t{1} << ((to + i) % 64);
  }
}

LargeVector<float> Surface::pad(Grid<float> grid, float margin) const {
  LargeVector<float> padded;
  if (grid.empty()) return padded;
  padded.resize(2 * origin_ + height_ * stride_ + kRowSlots);
  std::fill_n(padded.begin(), origin_, margin);
  std::fill(padded.begin() + origin_ + height_ * stride_, padded.end(), margin);
  const int band = 1 + (1 << 23) / width_;
  const int period = grid.height() + 1;
  for (int y = grid.height(); y < height_; y += period)
    std::fill_n(&padded[index({0, y})], stride_, margin);
  for (int top = 0; top < grid.height(); top += band) {
    const int rows = std::min(band, grid.height() - top);
    parallel_rows(rows, [&](int row) {
      for (int y = top + row; y < height_; y += period)
        std::fill_n(std::ranges::copy(grid.row(top + row), &padded[index({0, y})]).out,
                    stride_ - width_, margin);
    });
    discard_pages(grid.data(), sizeof(float) * (top + rows) * width_);
  }
  return padded;
}

void Surface::mark_guarded() {
  // The margin needs no guard: a step between two cells of a rectangle stays inside it.
  const auto row = [&](int y) { return std::span(&heights_[index({0, y})], width_); };
  const std::vector<int> rows =
      rows_with(height_, row, [](float height) { return std::isnan(height); });
  std::vector<std::vector<int>> rims(rows.size());
  parallel_rows(static_cast<int>(rows.size()), [&](int i) {
    const float* here = row(rows[i]).data();
    // Without branches or members, so that it runs in vectors.
    const std::ptrdiff_t stride = stride_;
    std::vector<int> on_rim(width_);
    for (std::ptrdiff_t x = 0; x < std::ssize(on_rim); ++x) {
      int open = 0;
      for (std::ptrdiff_t dy = -1; dy <= 1; ++dy)
        for (std::ptrdiff_t dx = -1; dx <= 1; ++dx)
          open |= static_cast<int>(!std::isnan(here[x + dy * stride + dx]));
      on_rim[x] = open & static_cast<int>(std::isnan(here[x]));
    }
    for (auto at = on_rim.begin(); (at = std::find(at, on_rim.end(), 1)) != on_rim.end(); ++at)
      rims[i].push_back(static_cast<int>(at - on_rim.begin()));
  });
  for (std::size_t i = 0; i < rows.size(); ++i)
    for (const int x : rims[i]) {
      guarded_.resize(size() / 64 + 1, 0);
      for_each_offset(stencil_.radius, [&](Cell o) {
        const Index near = index(Cell{x, rows[i]} + o);
        guarded_[near / 64] |= std::uint64_t{1} << (near % 64);
      });
    }
}

void Surface::reshape(Cell c, float height, float trait) {
  require(contains(c) && !traits_.empty(), "the surface has no trait in that cell");
  heights_[index(c)] = height;
  traits_[index(c)] = trait;
  guarded_.resize(size() / 64 + 1, 0);
  for_each_offset(stencil_.radius, [&](Cell o) {
    guarded_[index(c + o) / 64] |= std::uint64_t{1} << (index(c + o) % 64);
  });
}

void Surface::reprice(const CostModel& model,
                      const std::function<void(int, std::span<float>)>& change) {
  require(!frictions_.empty() && traits_.empty(), "only a surface of frictions can be priced anew");
  model_ = model;
  parallel_rows(height_, [&](int y) {
    const std::span frictions(&frictions_[index({0, y})], width_);
    float* heights = &heights_[index({0, y})];
    change(y, frictions);
    for (std::size_t x = 0; x < frictions.size(); ++x)
      if (!std::isfinite(frictions[x])) std::tie(heights[x], frictions[x]) = std::pair(kNoData, 0);
  });
  guarded_.clear();
  mark_guarded();
  cheap_step_ = sample_cheap_step();
}

float Surface::sample_cheap_step() const {
  Random random(0);
  std::vector<float> costs;
  for (int attempt = 0; attempt < 20'000 && costs.size() < 500; ++attempt) {
    const Cell from{random.below(width_), random.below(height_)};
    const Cell to = from + (attempt % 2 == 0 ? Cell{1, 0} : Cell{0, -1});
    if (!open(from) || !open(to)) continue;
    if (const float cost = step_cost(from, to); cost > 0 && std::isfinite(cost))
      costs.push_back(cost);
  }
  std::sort(costs.begin(), costs.end());
  return costs.empty() ? static_cast<float>(cell_size_) : costs[costs.size() / 10];
}

float Surface::near_trait_share() const {
  if (!std::holds_alternative<MizdalCost>(model_)) return 0.5F;
  return direction_ == Direction::kAway ? 1 : 0;
}

float Surface::step_cost(Cell from, Cell to) const {
  if (from == to) return 0;
  const Index a = index(from);
  const Index b = index(to);
  const float rise = (heights_[b] - heights_[a]) * (direction_ == Direction::kAway ? 1.0F : -1.0F);
  const auto length = static_cast<float>(std::hypot(to.x - from.x, to.y - from.y) * cell_size_);
  if (std::holds_alternative<PaceCost>(model_)) {
    float minutes = 0;
    for_each_crossing(to - from, [&](Cell offset, float fraction) {
      minutes += fraction * single_step_cost(model_, length, rise, traits_[index(from + offset)]);
    });
    return minutes;
  }
  const float trait = traits_.empty() ? 0 : std::lerp(traits_[b], traits_[a], near_trait_share());
  const float cost = single_step_cost(model_, length, rise, trait);
  if (frictions_.empty()) return cost;
  float friction = 0;
  for_each_crossing(to - from, [&](Cell offset, float fraction) {
    friction += fraction * frictions_[index(from + offset)];
  });
  return cost * friction;
}

double Surface::path_cost(const Path& path) const {
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i) sum += step_cost(path[i - 1], path[i]);
  return sum;
}

}  // namespace wend
