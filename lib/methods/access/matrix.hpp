#pragma once

#include "access/travel_map.hpp"
#include "core/parallel.hpp"

namespace wend {

/// The quickest way from each origin to each facility, origin by origin.
struct Matrix {
  struct Figures {
    float minutes = kUnreached;
    float km = 0;
  };
  std::span<const Address> origins;
  std::span<const Address> destinations;
  std::vector<Figures> figures;
  Lines paths;  ///< Only on request.

  /// Visits all pairs but those of a facility with itself.
  void for_each(const std::function<void(const Address& from, const Address& to, std::size_t pair)>&
                    visit) const;
};

/// The origins are the facilities if the region has no others. There is one search for each place
/// of the shorter list, which stops at the last of the other. The map is turned round for a while,
/// so nothing else may be searching it.
Matrix travel_matrix(TravelMap& map, bool with_paths, const Team& team);

}  // namespace wend
