#pragma once

#include "access/travel_map.hpp"

namespace wend {

/// Everyone's way to the nearest facility, as a tree of a search's states.
class TripTree {
 public:
  static constexpr double kBytesPerState = 4 * sizeof(Index) + sizeof(float);

  /// The search must have kept its paths. `weight` says how much someone counts who is so many
  /// minutes away.
  TripTree(const TravelMap& map, const Search& search, const std::function<double(float)>& weight);

  /// The people whose way leads through a state.
  float flow(Index state) const { return flows_[state]; }

  /// A state and all whose ways lead through it, as places in `order()`.
  std::pair<Index, Index> branch(Index state) const {
    return {places_[state], places_[state] + sizes_[state]};
  }
  std::span<const Index> order() const { return order_; }

  /// The states that are reached along each section, or from the ground beside it.
  std::span<const Index> entered_by(std::size_t section) const { return entered_[section]; }

 private:
  std::vector<float> flows_;
  std::vector<Index> places_;
  std::vector<Index> sizes_;
  std::vector<Index> order_;
  std::vector<std::vector<Index>> entered_;
};

}  // namespace wend
