#pragma once

#include "access/travel_map.hpp"

namespace wend {

/// Everyone who travels, by the cell or the town where they start and by their party.
class Clients {
 public:
  struct Client {
    double people;
    Point at;
    int party;
    int town;  ///< Negative for the people of a cell.
  };

  /// The map must outlive this.
  explicit Clients(const TravelMap& map);

  const std::vector<Client>& all() const { return all_; }

  /// Visits `(client, minutes)` for all whose time the search has changed since it was reset or
  /// took another's costs, and for some others that it has reached. `source` is the number of its
  /// one source among the facilities, if it is one, so that those next connector walk straight
  /// there.
  template <class Visit>
  void for_each_reached(const Search& search, std::optional<std::size_t> source,
                        Visit visit) const {
    search.for_each_change([&](Index first, Index end) {
      for (Index i = first; i < std::min<std::size_t>(end, of_state_.size()); ++i)
        if (of_state_[i] >= 0 && search.costs()[i] < kUnreached)
          visit(of_state_[i], search.costs()[i]);
    });
    for (int i = first_town_; i < std::ssize(all_); ++i) {
      const SnappedLocation& home = map_.parties()[all_[i].party].homes[all_[i].town];
      float minutes = map_.arrival(search, home).minutes;
      for (const SnappedLocation::Neighbour& neighbour : home.neighbours)
        if (neighbour.facility == source) minutes = std::min(minutes, neighbour.minutes.there);
      if (minutes < kUnreached) visit(i, minutes);
    }
  }

  /// In a finished search to the facilities.
  float minutes(const Search& search, int client) const;

 private:
  const TravelMap& map_;
  std::vector<Client> all_;
  LargeVector<int> of_state_;
  int first_town_ = 0;
};

}  // namespace wend
