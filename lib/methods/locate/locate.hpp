#pragma once

#include "access/travellers.hpp"
#include "core/parallel.hpp"
#include "locate/goal.hpp"

namespace wend {

/// Some of the people whom a site serves, who live near each other.
struct Served {
  Point at{};  ///< Their mean place.
  double people = 0;
  double person_minutes = 0;
};

struct NewSite {
  Address address;
  double people = 0;                ///< Whom it serves.
  double person_minutes_saved = 0;  ///< By those people.
  /// What would be lost without it, with the others open: person-minutes, or people within the
  /// limit.
  double adds = 0;
  std::vector<Served> served{};  ///< None if the times came without places.
};

struct Located {
  std::vector<NewSite> sites;  ///< Those that add the most first.
  std::size_t candidates = 0;
  double people = 0;
  double people_unreached = 0;  ///< Or turned away by full sites.
  double person_minutes = 0;    ///< Of the others.
  double people_within = 0;
  Change change{};  ///< From today.
  /// No choice among the candidates has fewer person-minutes, or more people within the limit.
  double bound = 0;
};

/// Chooses sites beside a region's facilities, among its `origins` or else among candidates of its
/// own. The figures are found anew with just the chosen sites, and count those within
/// `limit_minutes`.
Located locate(const Region& region, const Neighbourhood& neighbourhood, LocateOptions options,
               double limit_minutes, const Team& team);

/// Travel times from elsewhere.
struct TimeTable {
  std::vector<std::string> candidates;
  std::vector<double> people;  ///< By client.
  std::vector<float>
      minutes;  ///< By candidate and then by client; kUnreached where there is no way.
};
Located locate(const TimeTable& table, LocateOptions options, double limit_minutes);

}  // namespace wend
