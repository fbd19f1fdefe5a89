#pragma once

#include "access/clients.hpp"

namespace wend {

/// A trip that some people could make to a facility.
struct Offer {
  float minutes;
  int client;
  int facility;
  auto operator<=>(const Offer&) const = default;
};

/// The trips within a limit to the map's facilities from the `first` on, the shortest first.
LargeVector<Offer> offers_within(const TravelMap& map, const Clients& clients, float limit,
                                 std::size_t first = 0);

/// A greedy allocation, which need not serve the most people that could be served.
/// It takes the offers in their order, each for as many people as are left and have room. Calls
/// `serve(offer, people)`. What is left of both stays in the two lists.
template <class Serve>
void fill_up(std::span<const Offer> offers, std::span<double> waiting, std::span<double> room,
             Serve serve) {
  for (const Offer& offer : offers)
    if (const double people = std::min(waiting[offer.client], room[offer.facility]); people > 0) {
      waiting[offer.client] -= people;
      room[offer.facility] -= people;
      serve(offer, people);
    }
}

/// Who is served when each facility takes the nearest people within a limit until it is full.
struct Allocation {
  People served;
  People turned_away;         ///< They are within the limit of a facility, but only of full ones.
  std::vector<double> loads;  ///< For each of the region's facilities.
};

/// `today` is the finished search to all the facilities. The map is turned round for a while, so
/// nothing else may be searching it.
Allocation allocate(TravelMap& map, const Search& today, double limit_minutes);

}  // namespace wend
