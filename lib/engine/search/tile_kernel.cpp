#include "search/tile_kernel.hpp"

#include <bit>

#include "search/kernel_targets.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/tile_kernel.cpp"
#include <hwy/foreach_target.h>
// Only after foreach_target.h.
#include "cost/step_cost-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wend::HWY_NAMESPACE {
namespace {

/// Where `relax` has one cell's steps in a vector, this has one step of many cells.
template <class Model>
class TileRows {
 public:
  TileRows(const Model& model, const Surface& surface, float* costs)
      : model_(model),
        heights_(surface.heights().data()),
        traits_(surface.traits().data()),
        frictions_(surface.frictions().empty() ? nullptr : surface.frictions().data()),
        costs_(costs),
        sign_(surface.direction() == Direction::kAway ? 1 : -1),
        near_share_(surface.near_trait_share()) {}

  /// Tries some steps into each cell of a row, and says whether a cost fell.
  HWY_INLINE bool pull(std::size_t first, const std::vector<SweepSteps::Step>& steps,
                       bool guarded) const {
    Row best;
    for (std::size_t i = 0; i < kVectors; ++i) best[i] = hn::LoadU(d_, costs_ + first + i * kLanes);
    for (const SweepSteps::Step& step : steps) {
      const Row prices = price(first, step, guarded);
      for (std::size_t i = 0; i < kVectors; ++i) {
        const V offer = hn::LoadU(d_, costs_ + first + i * kLanes - step.offset) + prices[i];
        best[i] = hn::IfThenElse(offer < best[i], offer, best[i]);
      }
    }
    auto fell = hn::FirstN(d_, 0);
    for (std::size_t i = 0; i < kVectors; ++i)
      fell = hn::Or(fell, best[i] < hn::LoadU(d_, costs_ + first + i * kLanes));
    if (hn::AllFalse(d_, fell)) return false;
    for (std::size_t i = 0; i < kVectors; ++i) hn::StoreU(best[i], d_, costs_ + first + i * kLanes);
    return true;
  }

  /// Relaxes the step along the row, which must be taken cell by cell.
  template <int kWay>
  HWY_INLINE bool slide(std::size_t first, const SweepSteps::Step& step, bool guarded) const {
    const Row prices = price(first, step, guarded);
    float* const row = costs_ + first;
    auto fell = hn::FirstN(d_, 0);
    for (std::size_t i = 0; i < kVectors; ++i)
      fell = hn::Or(fell, hn::LoadU(d_, row + i * kLanes - kWay) + prices[i] <
                              hn::LoadU(d_, row + i * kLanes));
    if (hn::AllFalse(d_, fell)) return false;
    std::array<float, kTileWidth> each;
    for (std::size_t i = 0; i < kVectors; ++i) hn::StoreU(prices[i], d_, &each[i * kLanes]);
    constexpr int kStart = kWay > 0 ? 0 : kTileWidth - 1;
    // A blocked cell's NaN stays, and is no offer to the next.
    float last = row[kStart - kWay];
#pragma GCC unroll 8
    for (int i = 0, x = kStart; i < kTileWidth; ++i, x += kWay)
      row[x] = last = std::min(row[x], last + each[x]);
    return true;
  }

  /// Returns the cells whose step adds nothing to the cost, as bits.
  HWY_INLINE std::uint32_t trace(std::size_t first, const SweepSteps& steps, bool guarded,
                                 Slot* arrivals) const {
    Row own;
    Row least;
    Row slots;
    for (std::size_t i = 0; i < kVectors; ++i) {
      own[i] = hn::LoadU(d_, costs_ + first + i * kLanes);
      least[i] = hn::Inf(d_);
      slots[i] = hn::Set(d_, steps.none);
    }
    for (const SweepSteps::Step& step : steps.by_start) {
      const Row prices = price(first, step, guarded);
      for (std::size_t i = 0; i < kVectors; ++i) {
        const V before = hn::LoadU(d_, costs_ + first + i * kLanes - step.offset);
        const auto wins = hn::And(before + prices[i] <= own[i], before < least[i]);
        least[i] = hn::IfThenElse(wins, before, least[i]);
        slots[i] = hn::IfThenElse(wins, hn::Set(d_, step.slot), slots[i]);
      }
    }
    std::uint32_t level = 0;
    for (std::size_t i = 0; i < kVectors; ++i) {
      const hn::Rebind<Slot, D> bytes;
      hn::StoreU(hn::DemoteTo(bytes, hn::ConvertTo(hn::RebindToSigned<D>(), slots[i])), bytes,
                 arrivals + first + i * kLanes);
      std::array<std::uint8_t, 8> bits{};
      hn::StoreMaskBits(d_, hn::And(least[i] == own[i], own[i] < hn::Inf(d_)), bits.data());
      level |= static_cast<std::uint32_t>(bits[0] | bits[1] << 8) << (i * kLanes);
    }
    return level;
  }

 private:
  using D = hn::CappedTag<float, 16>;
  using V = hn::Vec<D>;
  static constexpr std::size_t kLanes = hn::MaxLanes(D());
  static constexpr std::size_t kVectors = kTileWidth / kLanes;
  struct Row {
    HWY_INLINE V& operator[](std::size_t i) { return vectors[i]; }
    HWY_INLINE const V& operator[](std::size_t i) const { return vectors[i]; }
    V vectors[kVectors];  // NOLINT(*-avoid-c-arrays): a template would drop the vectors'
                          // attributes.
  };

  /// Of a step that ends in each cell of a row.
  HWY_INLINE Row price(std::size_t first, const SweepSteps::Step& step, bool guarded) const {
    const std::size_t start = first - step.offset;
    const auto at = [this](const float* values, std::size_t i)
                        HWY_ATTR { return hn::LoadU(d_, values + i * kLanes); };
    Row prices;
    for (std::size_t i = 0; i < kVectors; ++i) {
      const V rise = (at(heights_ + first, i) - at(heights_ + start, i)) * hn::Set(d_, sign_);
      V trait = hn::Zero(d_);
      if constexpr (kHasTrait<Model>)
        trait = hn::Set(d_, near_share_) * at(traits_ + start, i) +
                hn::Set(d_, 1 - near_share_) * at(traits_ + first, i);
      prices[i] = step_cost(model_, d_, hn::Set(d_, step.length), hn::Set(d_, step.per_length),
                            rise, trait);
    }
    if (frictions_ != nullptr) {
      Row mean;
      for (std::size_t i = 0; i < kVectors; ++i)
        mean[i] =
            hn::Set(d_, step.end_share) * (at(frictions_ + start, i) + at(frictions_ + first, i));
      for (const auto& [offset, fraction] : step.passed)
        for (std::size_t i = 0; i < kVectors; ++i)
          mean[i] += hn::Set(d_, fraction) * at(frictions_ + start + offset, i);
      for (std::size_t i = 0; i < kVectors; ++i) prices[i] *= mean[i];
    }
    if (guarded)
      for (const auto& [a, b] : step.gates)
        for (std::size_t i = 0; i < kVectors; ++i) {
          const auto shut = hn::And(hn::IsNaN(at(heights_ + start + a, i)),
                                    hn::IsNaN(at(heights_ + start + b, i)));
          prices[i] = hn::IfThenElse(shut, hn::Inf(d_), prices[i]);
        }
    return prices;
  }

  D d_;
  Model model_;
  const float* heights_;
  const float* traits_;
  const float* frictions_;
  float* costs_;
  float sign_;
  float near_share_;
};

template <class Model>
HWY_NOINLINE RowSet sweep_rows(const Model& model, const Surface& surface, const SweepSteps& steps,
                               Index corner, int rows, RowSet changed, float* costs) {
  const TileRows<Model> tile(model, surface, costs);
  const RowSet all = (RowSet{1} << rows) - 1;
  const RowSet far = surface.stencil().radius > 1 ? all : 0;
  const auto below = [&](RowSet set) { return (set << 1 & all) | (set << 2 & far); };
  const auto above = [&](RowSet set) { return set >> 1 | (set >> 2 & far); };
  RowSet guarded = 0;
  for (int y = 0; y < rows; ++y)
    guarded |= RowSet{surface.any_guarded(corner + y * surface.stride(), kTileWidth)} << y;

  RowSet down = below(changed);
  RowSet up = above(changed);
  RowSet along = changed;
  RowSet fallen = 0;
  const auto settle_row = [&](int y, RowSet& due, const auto& into) HWY_ATTR {
    const RowSet own = RowSet{1} << y;
    const std::size_t first = corner + y * surface.stride();
    const bool near_block = (guarded & own) != 0;
    bool fell = (due & own) != 0 && tile.pull(first, into, near_block);
    if (fell || (along & own) != 0) {
      fell |= tile.template slide<1>(first, steps.right, near_block);
      fell |= tile.template slide<-1>(first, steps.left, near_block);
    }
    due &= ~own;
    along &= ~own;
    if (!fell) return;
    fallen |= own;
    down |= below(own);
    up |= above(own);
  };
  while ((down | up | along) != 0) {
    while ((down | along) != 0) settle_row(std::countr_zero(down | along), down, steps.down);
    while (up != 0) settle_row(63 - std::countl_zero(up), up, steps.up);
  }
  return fallen;
}

}  // namespace

RowSet settle_tile(const Surface& surface, const SweepSteps& steps, Index corner, int rows,
                   RowSet changed, float* costs) {
  return visit_model(surface.model(), [&](const auto& model) {
    if constexpr (std::is_same_v<decltype(model), const PaceCost&>)
      return RowSet{};
    else
      return sweep_rows(model, surface, steps, corner, rows, changed, costs);
  });
}

std::uint32_t trace_row(const Surface& surface, const SweepSteps& steps, Index first, float* costs,
                        Slot* arrivals) {
  return visit_model(surface.model(), [&](const auto& model) HWY_ATTR {
    if constexpr (std::is_same_v<decltype(model), const PaceCost&>)
      return std::uint32_t{};
    else
      return TileRows(model, surface, costs)
          .trace(first, steps, surface.any_guarded(first, kTileWidth), arrivals);
  });
}

}  // namespace wend::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wend {

HWY_EXPORT(settle_tile);
HWY_EXPORT(trace_row);

SweepSteps::SweepSteps(const Stencil& stencil) : none(stencil.slot({})) {
  for_each_offset(stencil.radius, [&](Cell way) {
    const Slot slot = stencil.slot(way);
    if (stencil.lengths[slot] == 0) return;
    Step step{stencil.offsets[slot],
              stencil.lengths[slot],
              stencil.per_lengths[slot],
              stencil.end_shares[slot],
              {},
              stencil.gates[slot],
              slot};
    for (const Stencil::Passed& cell : stencil.passed[slot / kRowSlots])
      if (const float fraction = cell.shares[slot % kRowSlots]; fraction != 0)
        step.passed.emplace_back(cell.offset, fraction);
    by_start.push_back(step);
    if (way.y == 0)
      (way.x > 0 ? right : left) = std::move(step);
    else
      (way.y > 0 ? down : up).push_back(std::move(step));
  });
  std::ranges::sort(by_start, std::greater(), &Step::offset);
}

std::uint32_t trace_row(const Surface& surface, const SweepSteps& steps, Index first, float* costs,
                        Slot* arrivals) {
  return HWY_DYNAMIC_DISPATCH(trace_row)(surface, steps, first, costs, arrivals);
}

RowSet settle_tile(const Surface& surface, const SweepSteps& steps, Index corner, int rows,
                   RowSet changed, float* costs) {
  return HWY_DYNAMIC_DISPATCH(settle_tile)(surface, steps, corner, rows, changed, costs);
}

}  // namespace wend
#endif
