// Internal: may change in any release.
// The sixteen steps of the usual neighbourhood as two full vectors, where its five rows would be
// mostly empty lanes. Highway includes this once for each instruction set.
#if defined(WEND_KNIGHTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WEND_KNIGHTS_INL
#undef WEND_KNIGHTS_INL
#else
#define WEND_KNIGHTS_INL
#endif

#include "cost/step_cost-inl.hpp"
#include "search/surface.hpp"

HWY_BEFORE_NAMESPACE();
namespace wend::HWY_NAMESPACE {

inline bool has_sixteen_steps(const Stencil& stencil) {
  return stencil.radius == 2 && stencil.lengths[stencil.slot({2, 0})] == 0 &&
         stencil.lengths[stencil.slot({2, 1})] > 0 && stencil.lengths[stencil.slot({2, 2})] == 0;
}

/// The steps above a cell and the one to its left (`kSide` -1), or below and to its right (1).
/// Lanes 0 and 2 go two rows away, lane 1 stays in the row, and the rest go one row away.
template <class D, int kSide>
class Knights {
 public:
  using V = hn::Vec<D>;

  HWY_INLINE explicit Knights(const Surface& surface)
      : stride_(static_cast<std::ptrdiff_t>(surface.stride())) {
    const Stencil& stencil = surface.stencil();
    constexpr std::array<Cell, 8> kSteps{{{-1, 2 * kSide},
                                          {kSide, 0},
                                          {1, 2 * kSide},
                                          {-2, kSide},
                                          {-1, kSide},
                                          {0, kSide},
                                          {1, kSide},
                                          {2, kSide}}};
    for (std::size_t lane = 0; lane < kSteps.size(); ++lane) {
      const Slot slot = stencil.slot(kSteps[lane]);
      slots[lane] = slot;
      lengths_[lane] = stencil.lengths[slot];
      per_lengths_[lane] = stencil.per_lengths[slot];
      end_shares_[lane] = stencil.end_shares[slot];
    }
  }

  HWY_INLINE V load(const float* here) const {
    return hn::IfThenElse(far(), hn::LoadU(d_, here + 2 * kSide * stride_ - 1),
                          hn::IfThenElse(lane(1), hn::Set(d_, here[kSide]),
                                         hn::LoadU(d_, here + kSide * stride_ - 5)));
  }

  HWY_INLINE void store(V values, float* here) const {
    float* two_away = here + 2 * kSide * stride_ - 1;
    float* one_away = here + kSide * stride_ - 5;
    hn::StoreU(hn::IfThenElse(far(), values, hn::LoadU(d_, two_away)), d_, two_away);
    hn::StoreU(hn::IfThenElse(numbers() > hn::Set(d_, 2), values, hn::LoadU(d_, one_away)), d_,
               one_away);
    here[kSide] = hn::GetLane(hn::Broadcast<1>(values));
  }

  /// Without friction, for a model whose only trait may be a pace.
  template <class Model>
  HWY_INLINE V prices(const Model& model, const float* height, const float* trait,
                      float sign) const {
    const V rise = (load(height) - hn::Set(d_, *height)) * hn::Set(d_, sign);
    const V length = hn::LoadU(d_, lengths_.data());
    const V per_length = hn::LoadU(d_, per_lengths_.data());
    if constexpr (std::is_same_v<Model, PaceCost>) {
      const V slope = rise * per_length;
      const V delay = walking_delay(d_, slope);
      const auto minutes = [&](V pace)
                               HWY_ATTR { return minutes_at(model, d_, pace, slope, delay); };
      const V ends = load(trait);
      const V end_share = hn::LoadU(d_, end_shares_.data());
      return length * (end_share * (minutes(hn::Set(d_, *trait)) + minutes(ends)) +
                       (hn::Set(d_, 0.5F) - end_share) *
                           (minutes(corners(ends)) + minutes(sides(ends, trait))));
    } else {
      return step_cost(model, d_, length, per_length, rise, hn::Zero(d_));
    }
  }

  /// The mean over each step, summed in the order of the stencil's rows.
  HWY_INLINE V friction(const float* here) const {
    const V ends = load(here);
    const V end_share = hn::LoadU(d_, end_shares_.data());
    const V passed_share = hn::Set(d_, 0.5F) - end_share;
    return end_share * (hn::Set(d_, *here) + ends) + passed_share * sides(ends, here) +
           passed_share * corners(ends);
  }

  std::array<std::uint32_t, 8> slots{};

 private:
  /// A knight's move passes a cell at a side of its start, and then one at a corner.
  HWY_INLINE V sides(V ends, const float* here) const {
    static constexpr std::array<int, 8> kSides{5, 1, 5, 1, 4, 5, 6, 1};
    return hn::IfThenElse(lane(kSide < 0 ? 7 : 3), hn::Set(d_, here[-kSide]),
                          hn::TableLookupLanes(ends, hn::SetTableIndices(d_, kSides.data())));
  }
  HWY_INLINE V corners(V ends) const {
    static constexpr std::array<int, 8> kCorners{4, 1, 6, 4, 4, 5, 6, 6};
    return hn::TableLookupLanes(ends, hn::SetTableIndices(d_, kCorners.data()));
  }

  /// Highway 1.0.3's Iota is a loop that the compiler leaves in.
  HWY_INLINE V numbers() const {
    static constexpr std::array<float, 8> kNumbers{0, 1, 2, 3, 4, 5, 6, 7};
    return hn::LoadU(d_, kNumbers.data());
  }

  HWY_INLINE hn::Mask<D> lane(float number) const { return numbers() == hn::Set(d_, number); }
  HWY_INLINE hn::Mask<D> far() const { return hn::Or(lane(0), lane(2)); }

  D d_;
  std::ptrdiff_t stride_;
  std::array<float, 8> lengths_{};
  std::array<float, 8> per_lengths_{};
  std::array<float, 8> end_shares_{};
};

}  // namespace wend::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
