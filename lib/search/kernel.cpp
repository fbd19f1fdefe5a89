#include "search/kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/kernel.cpp"  // NOLINT(bugprone-suspicious-include)
#include <hwy/foreach_target.h>
// Only after foreach_target.h.
#include "cost/step_cost-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wend::HWY_NAMESPACE {
namespace {

/// Keeps those of one cell's improvements whose way is clear, and applies them.
std::size_t keep_clear(const Surface& surface, Index from, std::size_t first, std::size_t last,
                       float* costs, Improvements& found) {
  std::size_t kept = first;
  for (std::size_t i = first; i < last; ++i) {
    const auto slot = static_cast<Slot>(found.steps[i]);
    if (!surface.clear(from, slot)) continue;
    costs[from + surface.stencil().offsets[slot]] = found.costs[i];
    found.costs[kept] = found.costs[i];
    found.steps[kept++] = found.steps[i];
  }
  return kept;
}

/// `kRadius` is zero where it is known only at run time.
template <std::size_t kLanes, int kRadius, bool kFriction, class Model>
HWY_NOINLINE std::size_t relax_rows(const Model model, const Surface& surface,
                                    std::span<const Entry> batch, std::size_t count, float* costs,
                                    Improvements& found) {
  const hn::CappedTag<float, kLanes> d;
  const hn::RebindToUnsigned<decltype(d)> du;
  const Stencil& stencil = surface.stencil();
  const std::size_t side = 2 * (kRadius > 0 ? kRadius : stencil.radius) + 1;
  const float* heights = surface.heights().data();
  const float* traits = surface.traits().data();
  const float* frictions = surface.frictions().data();
  constexpr bool kUsesRise = !std::is_same_v<Model, FlatCost> && !std::is_same_v<Model, MizdalCost>;
  const auto sign = hn::Set(d, surface.direction() == Direction::kAway ? 1.0F : -1.0F);
  const float near_share = surface.near_trait_share();
  const auto lane = hn::Iota(du, 0);
  const std::ptrdiff_t corner = stencil.offsets[0];
  const auto stride = static_cast<std::ptrdiff_t>(surface.stride());

  std::size_t total = 0;
  for (std::size_t i = 0; i < count; ++i) {
    constexpr std::size_t kLookAhead = 6;
    const Index ahead = batch[std::min(i + kLookAhead, batch.size() - 1)].index;
    const Index from = batch[i].index;
    const auto so_far = hn::Set(d, batch[i].cost);
    const auto height = hn::Set(d, heights[from]);
    const bool guarded = surface.guarded(from);
    const auto own_steps = hn::Set(du, static_cast<std::uint32_t>(i * 256)) + lane;
    const std::size_t first = total;
#pragma GCC unroll 5
    for (std::size_t row = 0; row < side; ++row) {
      const std::ptrdiff_t row_offset = corner + static_cast<std::ptrdiff_t>(row) * stride;
      for (const std::size_t at :
           {ahead + row_offset + std::size_t{0}, ahead + row_offset + kLanes - 1}) {
        __builtin_prefetch(costs + at);
        if (kUsesRise) __builtin_prefetch(heights + at);
        if (kFriction) __builtin_prefetch(frictions + at);
      }
      for (std::size_t column = 0; column < std::min(side, kLanes); column += hn::Lanes(d)) {
        const std::size_t slot = row * kRowSlots + column;
        const std::size_t to = from + row_offset + column;
        const auto length = hn::Load(d, &stencil.lengths[slot]);
        auto rise = hn::Zero(d);
        auto trait = hn::Zero(d);
        if constexpr (kUsesRise) rise = (hn::LoadU(d, heights + to) - height) * sign;
        if constexpr (kHasTrait<Model>)
          trait = hn::Set(d, near_share * traits[from]) +
                  hn::Set(d, 1 - near_share) * hn::LoadU(d, traits + to);
        auto step =
            step_cost(model, d, length, hn::Load(d, &stencil.per_lengths[slot]), rise, trait);
        if constexpr (kFriction) {
          auto mean = hn::Load(d, &stencil.end_shares[slot]) *
                      (hn::Set(d, frictions[from]) + hn::LoadU(d, frictions + to));
          for (const Stencil::Passed& cell : stencil.passed[row])
            mean += hn::LoadU(d, &cell.shares[column]) * hn::Set(d, frictions[from + cell.offset]);
          step *= mean;
        }
        const auto offer = so_far + step;
        const auto known = hn::LoadU(d, costs + to);
        const auto better = hn::And(length > hn::Zero(d), offer < known);
        if (!guarded) hn::BlendedStore(offer, better, d, costs + to);
        const auto steps = own_steps + hn::Set(du, static_cast<std::uint32_t>(slot));
        hn::StoreU(hn::Compress(offer, better), d, &found.costs[total]);
        hn::StoreU(hn::Compress(steps, hn::RebindMask(du, better)), du, &found.steps[total]);
        total += hn::CountTrue(d, better);
      }
    }
    if (guarded) total = keep_clear(surface, from, first, total, costs, found);
  }
  return total;
}

}  // namespace

std::size_t relax(const Surface& surface, std::span<const Entry> batch, std::size_t count,
                  float* costs, Improvements& found) {
  const auto with = [&](const auto& model, auto friction) {
    const int radius = surface.stencil().radius;
    if (radius == 1) return relax_rows<4, 1, friction>(model, surface, batch, count, costs, found);
    if (radius == 2) return relax_rows<8, 2, friction>(model, surface, batch, count, costs, found);
    return relax_rows<16, 0, friction>(model, surface, batch, count, costs, found);
  };
  return std::visit(
      [&](const auto& model) {
        return surface.frictions().empty() ? with(model, std::false_type())
                                           : with(model, std::true_type());
      },
      surface.model());
}

float single_step_cost(const CostModel& model, float length, float rise, float trait) {
  return std::visit(
      [&](const auto& chosen) HWY_ATTR {
        const hn::CappedTag<float, 4> d;
        return hn::GetLane(step_cost(chosen, d, hn::Set(d, length), hn::Set(d, 1 / length),
                                     hn::Set(d, rise), hn::Set(d, trait)));
      },
      model);
}

void add_bounds(Bound bound, std::span<const Entry> entries, float* keys) {
  const hn::CappedTag<float, kBoundLanes> d;
  for (const Entry entry : entries) {
    const float* own = bound.table + entry.index * kBoundLanes;
    auto largest = hn::Zero(d);
    for (std::size_t i = 0; i < kBoundLanes; i += hn::Lanes(d))
      largest = hn::Max(largest, hn::LoadU(d, bound.target + i) - hn::LoadU(d, own + i));
    *keys++ = entry.cost + hn::GetLane(hn::MaxOfLanes(d, largest));
  }
}

}  // namespace wend::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wend {

HWY_EXPORT(relax);
HWY_EXPORT(single_step_cost);
HWY_EXPORT(add_bounds);

std::size_t relax(const Surface& surface, std::span<const Entry> batch, std::size_t count,
                  float* costs, Improvements& found) {
  return HWY_DYNAMIC_DISPATCH(relax)(surface, batch, count, costs, found);
}

float single_step_cost(const CostModel& model, float length, float rise, float trait) {
  return HWY_DYNAMIC_DISPATCH(single_step_cost)(model, length, rise, trait);
}

void add_bounds(Bound bound, std::span<const Entry> entries, float* keys) {
  HWY_DYNAMIC_DISPATCH(add_bounds)(bound, entries, keys);
}

}  // namespace wend
#endif
