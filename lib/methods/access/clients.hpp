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

  int size() const { return static_cast<int>(cells_.size() + towns_.size()); }
  Client operator[](int client) const {
    if (client >= first_town()) return towns_[client - first_town()];
    const int party = client < second_party_ ? 0 : 1;
    const auto& [cell, people] = cells_[client];
    return {map_.parties()[party].fraction * people, map_.frame().centre(cell), party, -1};
  }

  /// Makes a client a source of a search.
  void start(Search& search, int client) const;

  /// Visits `(client, minutes)` for all whose time the search has changed since it was reset or
  /// took another's costs, and for some others that it has reached. `source` is the number of its
  /// one source among the facilities, if it is one, so that those next door walk straight
  /// there.
  template <class Visit>
  void for_each_reached(const Search& search, std::optional<std::size_t> source,
                        Visit visit) const {
    search.for_each_change([&](Index first, Index end) {
      for (Index i = first; i < std::min<std::size_t>(end, of_state_.size()); ++i)
        if (of_state_[i] >= 0 && search.costs()[i] < kUnreached)
          visit(of_state_[i], search.costs()[i]);
    });
    for (int i = first_town(); i < size(); ++i) {
      const SnappedLocation& home = home_of(i);
      float minutes = map_.arrival(search, home).minutes;
      for (const SnappedLocation::Neighbour& neighbour : home.neighbours)
        if (neighbour.facility == source) minutes = std::min(minutes, neighbour.minutes.there);
      if (minutes < kUnreached) visit(i, minutes);
    }
  }

  /// The clients from here on are towns.
  int first_town() const { return static_cast<int>(cells_.size()); }
  const SnappedLocation& home_of(int client) const {
    const Client& town = towns_[client - first_town()];
    return map_.parties()[town.party].homes[town.town];
  }

  /// In a finished search to the facilities.
  float minutes(const Search& search, int client) const;

 private:
  struct PeopledCell {
    Cell cell;
    float people;
  };

  Cell cell_of(int client) const {
    return cells_[client].cell + map_.parties()[client < second_party_ ? 0 : 1].offset;
  }

  const TravelMap& map_;
  LargeVector<PeopledCell> cells_;  ///< The first clients.
  int second_party_ = 0;            ///< Its first among those.
  std::vector<Client> towns_;
  LargeVector<int> of_state_;
};

}  // namespace wend
