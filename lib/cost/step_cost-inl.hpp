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

HWY_BEFORE_NAMESPACE();
namespace wend::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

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
  } else {
    static_assert(std::is_same_v<Model, RoadCost>);
    const V relative = slope * all(1 / model.doubling_slope);
    return length * (all(1) + relative * relative);
  }
}

}  // namespace wend::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
