#include "search/kernel.hpp"

#include <bit>

#include "search/kernel_targets.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/kernel.cpp"
#include <hwy/foreach_target.h>
// Only after foreach_target.h.
#include "cost/step_cost-inl.hpp"
#include "search/knights-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wend::HWY_NAMESPACE {
namespace {

constexpr std::size_t kLookAhead = 6;  // Entries, for prefetching.

/// Unrolled loops for the usual radii take long to compile, so the sets that only old or emulated
/// processors fall back on do without.
constexpr bool kHasOwnRadii = (HWY_TARGET & (HWY_SSE4 | HWY_EMU128 | HWY_SCALAR)) == 0;

constexpr std::array<std::uint32_t, kRowSlots> kColumns{0, 1, 2,  3,  4,  5,  6,  7,
                                                        8, 9, 10, 11, 12, 13, 14, 15};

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

/// For each set of up to eight lanes, as bits, the numbers of those lanes in order.
alignas(32) constexpr auto kChosenLanes = [] {
  std::array<std::array<std::uint32_t, 8>, 256> table{};
  for (unsigned bits = 0; bits < table.size(); ++bits)
    for (unsigned rest = bits, place = 0; rest != 0; rest &= rest - 1)
      table[bits][place++] = std::countr_zero(rest);
  return table;
}();

/// Appends the `better` lanes to the list. Below AVX-512 Highway's own Compress is not used, since
/// version 1.0.3 copies its table on every call.
template <class D>
HWY_INLINE std::size_t list_lanes(D d, hn::Vec<D> offer, hn::Mask<D> better,
                                  hn::Vec<hn::RebindToUnsigned<D>> step, float* costs,
                                  std::uint32_t* steps) {
  const hn::RebindToUnsigned<D> du;
  if constexpr (hn::MaxLanes(D()) > 8 || (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3)) {
    hn::StoreU(hn::Compress(offer, better), d, costs);
    hn::StoreU(hn::Compress(step, hn::RebindMask(du, better)), du, steps);
    return hn::CountTrue(d, better);
  } else {
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(d, better, bits.data());
    const auto lanes = hn::Load(du, kChosenLanes[bits[0]].data());
    hn::StoreU(hn::TableLookupLanes(offer, hn::IndicesFromVec(d, lanes)), d, costs);
    hn::StoreU(hn::TableLookupLanes(step, hn::IndicesFromVec(du, lanes)), du, steps);
    return std::popcount(bits[0]);
  }
}

/// Lists the `better` lanes and the `tied` ones together, which takes no branch.
template <class D>
HWY_INLINE std::size_t list_offers(D d, hn::Vec<D> offer, hn::Mask<D> better, hn::Mask<D> tied,
                                   hn::Vec<hn::RebindToUnsigned<D>> step, Improvements& found,
                                   std::size_t place) {
  const hn::RebindToUnsigned<D> du;
  const auto marked =
      hn::IfThenElse(hn::RebindMask(du, tied), step | hn::Set(du, Improvements::kTie), step);
  return list_lanes(d, offer, hn::Or(better, tied), marked, &found.costs[place],
                    &found.steps[place]);
}

/// Prices the steps between a cell and a row of its neighbours.
template <bool kFriction, class Model>
struct RowPrices {
  static constexpr bool kUsesRise =
      !std::is_same_v<Model, FlatCost> && !std::is_same_v<Model, MizdalCost>;

  /// With `inwards`, the steps of a search that end at the cell.
  RowPrices(const Model& chosen, const Surface& surface, bool inwards)
      : model(chosen),
        stencil(surface.stencil()),
        heights(surface.heights().data()),
        traits(surface.traits().data()),
        frictions(surface.frictions().data()),
        sign((surface.direction() == Direction::kAway) != inwards ? 1 : -1),
        near_share(inwards ? 1 - surface.near_trait_share() : surface.near_trait_share()) {}

  template <class D>
  HWY_INLINE hn::Vec<D> operator()(D d, Index from, std::size_t to, std::size_t row,
                                   std::size_t column) const {
    const std::size_t slot = row * kRowSlots + column;
    auto rise = hn::Zero(d);
    auto trait = hn::Zero(d);
    if constexpr (kUsesRise)
      rise = (hn::LoadU(d, heights + to) - hn::Set(d, heights[from])) * hn::Set(d, sign);
    if constexpr (std::is_same_v<Model, PaceCost>) {
      const auto slope = rise * hn::Load(d, &stencil.per_lengths[slot]);
      const auto delay = walking_delay(d, slope);
      auto mean = hn::Load(d, &stencil.end_shares[slot]) *
                  (minutes_at(model, d, hn::Set(d, traits[from]), slope, delay) +
                   minutes_at(model, d, hn::LoadU(d, traits + to), slope, delay));
      for (const Stencil::Passed& cell : stencil.passed[row])
        mean += hn::LoadU(d, &cell.shares[column]) *
                minutes_at(model, d, hn::Set(d, traits[from + cell.offset]), slope, delay);
      return hn::Load(d, &stencil.lengths[slot]) * mean;
    }
    if constexpr (kHasTrait<Model>)
      trait = hn::Set(d, near_share * traits[from]) +
              hn::Set(d, 1 - near_share) * hn::LoadU(d, traits + to);
    auto step = step_cost(model, d, hn::Load(d, &stencil.lengths[slot]),
                          hn::Load(d, &stencil.per_lengths[slot]), rise, trait);
    if constexpr (kFriction) {
      auto mean = hn::Load(d, &stencil.end_shares[slot]) *
                  (hn::Set(d, frictions[from]) + hn::LoadU(d, frictions + to));
      for (const Stencil::Passed& cell : stencil.passed[row])
        mean += hn::LoadU(d, &cell.shares[column]) * hn::Set(d, frictions[from + cell.offset]);
      step *= mean;
    }
    return step;
  }

  Model model;
  const Stencil& stencil;
  const float* heights;
  const float* traits;
  const float* frictions;
  float sign;
  float near_share;
};

/// `kRadius` is zero where it is known only at run time.
template <std::size_t kLanes, int kRadius, bool kFriction, class Model>
HWY_NOINLINE std::size_t relax_rows(const Model& model, const Surface& surface,
                                    std::span<const Entry> batch, std::size_t count, float* costs,
                                    Improvements& found) {
  const hn::CappedTag<float, kLanes> d;
  const hn::RebindToUnsigned<decltype(d)> du;
  const RowPrices<kFriction, Model> prices(model, surface, false);
  const Stencil& stencil = surface.stencil();
  const std::size_t side = 2 * (kRadius > 0 ? kRadius : stencil.radius) + 1;
  const std::ptrdiff_t corner = stencil.offsets[0];
  const auto stride = static_cast<std::ptrdiff_t>(surface.stride());
  const auto may_tie = hn::FirstN(d, found.wants_ties ? hn::Lanes(d) : 0);

  std::size_t total = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Index ahead = batch[std::min(i + kLookAhead, batch.size() - 1)].index;
    const Index from = batch[i].index;
    const auto so_far = hn::Set(d, batch[i].cost);
    const bool guarded = surface.guarded(from);
    const std::size_t first = total;
#pragma GCC unroll 5
    for (std::size_t row = 0; row < side; ++row) {
      const std::ptrdiff_t row_offset = corner + static_cast<std::ptrdiff_t>(row) * stride;
      for (const std::size_t at :
           {ahead + row_offset + std::size_t{0}, ahead + row_offset + kLanes - 1}) {
        __builtin_prefetch(costs + at);
        if (prices.kUsesRise) __builtin_prefetch(prices.heights + at);
        if (kFriction) __builtin_prefetch(prices.frictions + at);
        if (std::is_same_v<Model, PaceCost>) __builtin_prefetch(prices.traits + at);
      }
      for (std::size_t column = 0; column < std::min(side, kLanes); column += hn::Lanes(d)) {
        const std::size_t slot = row * kRowSlots + column;
        const std::size_t to = from + row_offset + column;
        const auto offer = so_far + prices(d, from, to, row, column);
        const auto known = hn::LoadU(d, costs + to);
        const auto is_step = hn::Load(d, &stencil.lengths[slot]) > hn::Zero(d);
        const auto better = hn::And(is_step, offer < known);
        const auto step = hn::Set(du, i * kStencilSlots + slot) + hn::LoadU(du, kColumns.data());
        // The whole row is written back, since a masked store is slow on AMD's AVX2.
        if (!guarded) hn::StoreU(hn::IfThenElse(better, offer, known), d, costs + to);
        const auto tied = hn::And(hn::And(is_step, may_tie), offer == known);
        total += list_offers(d, offer, better, tied, step, found, total);
      }
    }
    if (guarded) total = keep_clear(surface, from, first, total, costs, found);
  }
  return total;
}

/// As `relax_rows`, for the sixteen steps on vectors of eight.
template <bool kRiders, bool kFriction, class D, class Model>
HWY_NOINLINE std::size_t relax_knights(D d, const Model& chosen, const Surface& surface,
                                       std::span<const Entry> batch, std::size_t count,
                                       float* costs, Improvements& found) {
  Model model = chosen;
  if constexpr (std::is_same_v<Model, PaceCost>) model.riders = kRiders;
  const hn::RebindToUnsigned<D> du;
  const Knights<D, -1> above(surface);
  const Knights<D, 1> below(surface);
  const float* heights = surface.heights().data();
  const float* traits = std::is_same_v<Model, PaceCost> ? surface.traits().data() : heights;
  const float* frictions = surface.frictions().data();
  const float sign = surface.direction() == Direction::kAway ? 1 : -1;
  const auto stride = static_cast<std::ptrdiff_t>(surface.stride());
  // All are priced first. Those sums are long but independent, so the processor overlaps them.
  alignas(32) std::array<std::array<float, 16>, kRelaxBatch> offers;
  for (std::size_t i = 0; i < count; ++i) {
    const Index ahead = batch[std::min(i + kLookAhead, batch.size() - 1)].index;
#pragma GCC unroll 5
    for (std::ptrdiff_t row = -2; row <= 2; ++row)
      for (const std::ptrdiff_t at : {ahead + row * stride - 2, ahead + row * stride + 2}) {
        __builtin_prefetch(costs + at);
        __builtin_prefetch(heights + at);
        if (kFriction) __builtin_prefetch(frictions + at);
        if (std::is_same_v<Model, PaceCost>) __builtin_prefetch(traits + at);
      }
    const Index from = batch[i].index;
    const auto so_far = hn::Set(d, batch[i].cost);
    const auto offer = [&](const auto& half) HWY_ATTR {
      auto prices = half.prices(model, heights + from, traits + from, sign);
      if constexpr (kFriction) prices *= half.friction(frictions + from);
      return so_far + prices;
    };
    hn::Store(offer(above), d, offers[i].data());
    hn::Store(offer(below), d, &offers[i][8]);
  }
  const auto may_tie = hn::FirstN(d, found.wants_ties ? hn::Lanes(d) : 0);
  std::size_t total = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Index from = batch[i].index;
    const bool guarded = surface.guarded(from);
    const std::size_t first = total;
    const auto known_above = above.load(costs + from);
    const auto known_below = below.load(costs + from);
    const auto offer_to = [&](const auto& half, auto offer, auto known) HWY_ATTR {
      const auto better = offer < known;
      if (!guarded) half.store(hn::IfThenElse(better, offer, known), costs + from);
      const auto step = hn::Set(du, i * kStencilSlots) + hn::LoadU(du, half.slots.data());
      total += list_offers(d, offer, better, hn::And(may_tie, offer == known), step, found, total);
    };
    offer_to(above, hn::Load(d, offers[i].data()), known_above);
    offer_to(below, hn::Load(d, &offers[i][8]), known_below);
    if (guarded) total = keep_clear(surface, from, first, total, costs, found);
  }
  return total;
}

template <bool kFriction, class Model>
std::optional<Slot> cheapest_way_back(const Model& model, const Surface& surface, Index cell,
                                      const float* costs) {
  const hn::CappedTag<float, 8> d;
  const RowPrices<kFriction, Model> prices(model, surface, true);
  const Stencil& stencil = surface.stencil();
  const std::size_t side = 2 * stencil.radius + 1;
  std::optional<Slot> best;
  float least = costs[cell] * (1 + kRoundingSlack);
  for (std::size_t row = 0; row < side; ++row)
    for (std::size_t column = 0; column < side; column += hn::Lanes(d)) {
      const std::size_t slot = row * kRowSlots + column;
      const std::size_t to = cell + stencil.offsets[slot];
      const auto known = hn::LoadU(d, costs + to);
      const auto offer = known + prices(d, cell, to, row, column);
      const auto fit = hn::And(
          hn::And(hn::Load(d, &stencil.lengths[slot]) > hn::Zero(d), offer < hn::Set(d, least)),
          known < hn::Set(d, costs[cell]));
      if (hn::AllFalse(d, fit)) continue;
      std::array<float, 8> offers{};
      hn::StoreU(hn::IfThenElse(fit, offer, hn::Set(d, least)), d, offers.data());
      for (std::size_t lane = 0; lane < hn::Lanes(d); ++lane)
        if (offers[lane] < least && surface.clear(cell, static_cast<Slot>(slot + lane))) {
          least = offers[lane];
          best = static_cast<Slot>(slot + lane);
        }
    }
  return best;
}

/// Calls `work(model, has_friction)` with both as types.
template <class Work>
auto for_surface(const Surface& surface, Work work) {
  return visit_model(surface.model(), [&](const auto& model) {
    if constexpr (std::is_same_v<decltype(model), const PaceCost&>)
      return work(model, std::false_type());
    else
      return surface.frictions().empty() ? work(model, std::false_type())
                                         : work(model, std::true_type());
  });
}

}  // namespace

std::size_t relax(const Surface& surface, std::span<const Entry> batch, std::size_t count,
                  float* costs, Improvements& found) {
  return for_surface(surface, [&](const auto& model, auto friction) {
    [[maybe_unused]] const int radius = surface.stencil().radius;
    if constexpr (kHasOwnRadii)
      if (radius == 1)
        return relax_rows<4, 1, friction>(model, surface, batch, count, costs, found);
    using Eight = hn::CappedTag<float, 8>;
    constexpr bool kPacksKnights =
        hn::MaxLanes(Eight()) == 8 && !kHasTrait<std::decay_t<decltype(model)>>;
    if constexpr (kPacksKnights)
      if (has_sixteen_steps(surface.stencil())) {
        if constexpr (std::is_same_v<decltype(model), const PaceCost&>)
          if (model.riders)
            return relax_knights<true, false>(Eight(), model, surface, batch, count, costs, found);
        return relax_knights<false, friction>(Eight(), model, surface, batch, count, costs, found);
      }
    if constexpr (kHasOwnRadii && !kPacksKnights)
      if (radius == 2)
        return relax_rows<8, 2, friction>(model, surface, batch, count, costs, found);
    if constexpr (kHasOwnRadii)
      if (radius == 3)
        return relax_rows<8, 3, friction>(model, surface, batch, count, costs, found);
    return relax_rows<16, 0, friction>(model, surface, batch, count, costs, found);
  });
}

std::optional<Slot> way_back(const Surface& surface, Index cell, const float* costs) {
  return for_surface(surface, [&](const auto& model, auto friction) {
    return cheapest_way_back<friction>(model, surface, cell, costs);
  });
}

std::int64_t kernel_target() { return HWY_TARGET; }

float single_step_cost(const CostModel& model, float length, float rise, float trait) {
  return visit_model(model, [&](const auto& chosen) HWY_ATTR {
    const hn::CappedTag<float, 4> d;
    return hn::GetLane(step_cost(chosen, d, hn::Set(d, length), hn::Set(d, 1 / length),
                                 hn::Set(d, rise), hn::Set(d, trait)));
  });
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
HWY_EXPORT(way_back);
HWY_EXPORT(kernel_target);

std::int64_t kernel_target() { return HWY_DYNAMIC_DISPATCH(kernel_target)(); }

std::optional<Slot> way_back(const Surface& surface, Index cell, const float* costs) {
  return HWY_DYNAMIC_DISPATCH(way_back)(surface, cell, costs);
}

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
