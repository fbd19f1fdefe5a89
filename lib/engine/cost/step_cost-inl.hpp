// The cost models' formulas, on vectors. Highway includes this once for each instruction set.
#if defined(WEND_STEP_COST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WEND_STEP_COST_INL
#undef WEND_STEP_COST_INL
#else
#define WEND_STEP_COST_INL
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include "cost/models.hpp"
#include "cost/pace.hpp"

HWY_BEFORE_NAMESPACE();
namespace wend::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// How many times as long as on the level a walk takes: exp(3.5 |s + 0.05| - 0.175).
template <class D, class V = hn::Vec<D>>
HWY_INLINE V walking_delay(D d, V slope) {
  // As a power of two: its whole part goes into the exponent's bits, and a series gives the rest.
  constexpr float kLog2E = 1.44269504F;
  constexpr float kLargest = 60;  // Keeps a cliff's time finite.
  constexpr float kRounder = 0x1.8p23F;
  const auto all = [d](float value) HWY_ATTR { return hn::Set(d, value); };
  const V power = hn::Min(hn::Abs(slope + all(0.05F)) * all(3.5F * kLog2E) - all(0.175F * kLog2E),
                          all(kLargest));
  const V rounded = power + all(kRounder);
  const V x = power - (rounded - all(kRounder));
  const V square = x * x;
  const V series = (all(1) + all(0.693147188F) * x) +
                   square * ((all(0.240221075F) + all(0.0555035711F) * x) +
                             square * (all(0.00967603192F) + all(0.00133908634F) * x));
  const hn::RebindToSigned<D> di;
  return hn::BitCast(d, hn::BitCast(di, series) + hn::ShiftLeft<23>(hn::BitCast(di, rounded)));
}

/// The minutes a metre of a rider who keeps the power of the level: a u^3 + W (s + r) u is
/// constant. The descent is capped, and the bicycle is pushed where that is faster.
template <class D, class V = hn::Vec<D>>
HWY_INLINE V riding_minutes(D d, V level_minutes, V slope, V delay) {
  constexpr float kAir = 0.2502F;
  constexpr float kWeight = 931;
  constexpr float kRolling = 0.012F;
  constexpr float kFastest = 1.2F;  // Times the speed on the level.
  constexpr float kPushingKmh = 3.2F;
  const auto all = [d](float value) HWY_ATTR { return hn::Set(d, value); };
  const V level = all(1.0F / 60) / level_minutes;  // Metres a second.
  const V power = level * (all(kAir) * level * level + all(kWeight * kRolling));
  const V drag = all(kWeight) * (slope + all(kRolling));
  V speed = hn::Min(all(kFastest) * level, power / hn::Max(drag, all(1e-3F)));
  for (int newton = 0; newton < 5; ++newton) {
    const V air = all(kAir) * speed * speed;
    const V excess = (air + drag) * speed - power;
    speed = hn::IfThenElse(excess > all(0), speed - excess / (all(3) * air + drag), speed);
  }
  return hn::Min(all(1.0F / 60) / speed,
                 hn::Max(level_minutes, all(kMinutesAtOneKmh / kPushingKmh)) * delay);
}

/// The minutes a metre of some paces, on a slope that delays a walker by `delay`.
template <class D, class V = hn::Vec<D>>
HWY_INLINE V minutes_at(const PaceCost& model, D d, V pace, V slope, V delay) {
  const V minutes = hn::Max(pace, hn::Neg(pace) * delay);
  if (!model.riders) return minutes;
  const auto riding = pace > hn::Set(d, kLeastRider);
  if (hn::AllFalse(d, riding)) return minutes;
  const V level = hn::IfThenElse(riding, pace * hn::Set(d, 1 / kRiderScale), hn::Set(d, 1));
  return hn::IfThenElse(riding, riding_minutes(d, level, slope, delay), minutes);
}

/// One step in each lane. `per_length` is 1 / length. A closed step costs infinity.
template <class Model, class D, class V = hn::Vec<D>>
HWY_INLINE V step_cost(const Model& model, D d, V length, V per_length, V rise, V trait) {
  const auto all = [d](float value) HWY_ATTR { return hn::Set(d, value); };
  const auto hypotenuse = [](V a, V b) HWY_ATTR { return hn::Sqrt(a * a + b * b); };
  const V slope = rise * per_length;
  if constexpr (std::is_same_v<Model, FlatCost>) {
    return length;
  } else if constexpr (std::is_same_v<Model, WeightedHeightCost>) {
    return hypotenuse(length, all(model.k) * rise);
  } else if constexpr (std::is_same_v<Model, SlopeCost>) {
    return (all(1) + hn::Atan(d, hn::Abs(slope))) * length;
  } else if constexpr (std::is_same_v<Model, DifficultyCost>) {
    return (all(1) + trait) * hypotenuse(length, rise);
  } else if constexpr (std::is_same_v<Model, ToblerCost>) {
    constexpr float kFastestSecondsPerMetre = 3.6F / 6;
    constexpr float kLargestExponent = 60;  // Keeps a cliff's cost finite.
    const V exponent = hn::Min(all(3.5F) * hn::Abs(slope + all(0.05F)), all(kLargestExponent));
    return all(kFastestSecondsPerMetre) * hypotenuse(length, rise) * hn::Exp(d, exponent);
  } else if constexpr (std::is_same_v<Model, LangmuirCost>) {
    const V descent = hn::IfThenElse(slope < all(-model.steep_slope), all(-model.per_steep_descent),
                                     all(-model.per_gentle_descent));
    return all(model.per_metre) * length +
           hn::IfThenElse(rise < all(0), descent, all(model.per_climb)) * rise;
  } else if constexpr (std::is_same_v<Model, MizdalCost>) {
    return length * (all(1) + all(model.beta) * trait);
  } else if constexpr (std::is_same_v<Model, MartekCost>) {
    const V base = all(model.per_metre) * length;
    const V sum = base + all(model.slope_weight / model.max_rise_m) * hn::Abs(rise) + trait;
    return hn::IfThenElse(hn::Abs(rise) < all(model.max_rise_m), hn::Max(sum, all(0.1F) * base),
                          all(std::numeric_limits<float>::infinity()));
  } else if constexpr (std::is_same_v<Model, PaceCost>) {
    return length * minutes_at(model, d, trait, slope, walking_delay(d, slope));
  } else if constexpr (std::is_same_v<Model, SlopeTable>) {
    const hn::RebindToSigned<D> di;
    const V place = (slope - all(model.first_slope)) * all(model.steps_per_slope);
    // The NaN of a blocked cell reads the first value.
    const auto step =
        hn::ConvertTo(di, hn::Min(hn::IfThenElseZero(place > all(0), place), all(model.steps - 1)));
    const V before = hn::GatherIndex(d, model.values, step);
    const V after = hn::GatherIndex(d, model.values + 1, step);
    const V cost = hn::Max(before + (after - before) * (place - hn::ConvertTo(d, step)), all(0));
    return hn::IfThenElse(hn::And(slope >= all(model.least_slope), slope <= all(model.most_slope)),
                          length * cost, all(std::numeric_limits<float>::infinity()));
  } else {
    static_assert(std::is_same_v<Model, RoadCost>);
    const V relative = slope * all(1 / model.doubling_slope);
    return hn::Max(length, hn::Abs(rise) * all(1 / model.ruling_slope)) *
           (all(1) + relative * relative);
  }
}

}  // namespace wend::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
