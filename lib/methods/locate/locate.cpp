#include "locate/locate.hpp"

#include <map>

#include "access/capacity.hpp"
#include "core/error.hpp"
#include "locate/candidates.hpp"
#include "locate/times.hpp"

namespace wend {

namespace {
void require_candidates(std::size_t candidates, const LocateOptions& options) {
  if (std::cmp_greater(options.count, candidates))
    throw Error("`count` {} is more than the {} candidates; lower it, or give more candidates",
                options.count, candidates);
}

void require_need(std::span<const double> need, const LocateOptions& options) {
  if (std::ranges::none_of(need, [](double own) { return own > 0; }))
    throw Error("there is nobody to help: {}",
                need.empty()            ? "the study has no people"
                : options.limit_minutes ? "everyone is within `limit` of a facility already"
                                        : "everyone lives at a facility already");
}

/// Counts people by the trips that they make.
class TripCount {
 public:
  TripCount(Located& located, double limit)
      : located_(located), limit_(static_cast<float>(limit)) {}

  /// `site` is negative for a facility that was there, or none.
  void add(double people, float today, float minutes, int site) {
    located_.people += people;
    (minutes < kUnreached ? located_.person_minutes : located_.people_unreached) +=
        people * (minutes < kUnreached ? minutes : 1);
    located_.people_within += minutes <= limit_ ? people : 0;
    const double before = located_.change.person_minutes;
    located_.change.add(people, today, today, minutes, limit_);
    if (site < 0) return;
    located_.sites[site].people += people;
    located_.sites[site].person_minutes_saved += located_.change.person_minutes - before;
  }

  /// The nearest first, as far as the sites have room. The others travel as they do today.
  void fill(LargeVector<Offer> offers, std::vector<double> waiting, std::span<const float> today,
            double capacity, const std::function<void(const Offer&, double)>& on_trip = {}) {
    std::sort(offers.begin(), offers.end());
    std::vector<double> room(located_.sites.size(), capacity);
    fill_up(offers, waiting, room, [&](const Offer& offer, double people) {
      add(people, today[offer.client], offer.minutes, offer.facility);
      if (on_trip) on_trip(offer, people);
    });
    for (std::size_t i = 0; i < waiting.size(); ++i) add(waiting[i], today[i], today[i], -1);
  }

 private:
  Located& located_;
  float limit_;
};

/// Gathers the people who go to each site: by town, and those of a raster by squares.
class Neighbourhoods {
 public:
  Neighbourhoods(const Frame& frame, const Clients& clients) : frame_(frame), clients_(clients) {}

  void add(const Offer& offer, double people) {
    constexpr int kSquaresAcross = 40;
    if (!(people > 0)) return;
    const Clients::Client client = clients_[offer.client];
    const int side = 1 + std::max(frame_.width, frame_.height) / kSquaresAcross;
    const Cell c = frame_.cell_at(client.at);
    Served& sum = sums_[{offer.facility,
                         client.town < 0 ? Cell{c.x / side, c.y / side} : Cell{client.town, -1}}];
    sum.people += people;
    sum.at = between(sum.at, client.at, people / sum.people);
    sum.person_minutes += people * offer.minutes;
  }

  void give_to(std::vector<NewSite>& sites) const {
    for (const auto& [key, served] : sums_) sites[key.first].served.push_back(served);
  }

 private:
  const Frame& frame_;
  const Clients& clients_;
  std::map<std::pair<int, Cell>, Served> sums_;
};

Located chosen(const LocationProblem& problem, const Solution& solution,
               std::span<const Address> candidates) {
  Located located{.candidates = problem.candidates};
  for (const int site : solution.sites) {
    std::vector<int> others = solution.sites;
    std::erase(others, site);
    located.sites.push_back({.address = candidates[site],
                             .adds = std::max(0.0, serve(problem, others).cost - solution.cost)});
  }
  return located;
}

void finish(Located& located, const Solution& solution, const LocateOptions& options) {
  located.bound =
      options.limit_minutes
          ? std::max(located.people_within, located.people - solution.lower_bound)
          : std::clamp(solution.lower_bound - options.unreached_minutes * located.people_unreached,
                       0.0, located.person_minutes);
  std::ranges::stable_sort(located.sites, std::greater(), &NewSite::adds);
}

/// Beyond the limit of a goal, a full site would give its room to people who do not count.
float longest_trip(const LocateOptions& options) {
  return static_cast<float>(options.capacity < kInfinity ? options.limit_minutes.value_or(kInfinity)
                                                         : kInfinity);
}

/// The trips to new sites that are shorter than today's: the shortest for each client, or with a
/// capacity all of them.
LargeVector<Offer> offers_of(const TravelMap& map, const Clients& clients, std::size_t existing,
                             std::span<const float> today, const LocateOptions& options) {
  LargeVector<Offer> offers;
  if (options.capacity < kInfinity) {
    offers = offers_within(map, clients, longest_trip(options), existing);
  } else {
    const Search search = map.quick_search_to_facilities(Search::Keep::kPaths);
    const auto nearest = map.catchments(search);
    offers.reserve(today.size());
    for (int i = 0; i < std::ssize(today); ++i) {
      const auto [people, at, party, town] = clients[i];
      const float id =
          town < 0 ? nearest[party].cells[map.frame().cell_at(at)] : nearest[party].homes[town];
      if (!std::isnan(id))
        offers.push_back({clients.minutes(search, i), i, static_cast<int>(id) - 1});
    }
  }
  for (Offer& offer : offers) offer.facility -= static_cast<int>(existing);
  std::erase_if(offers, [&](const Offer& offer) {
    return offer.facility < 0 || offer.minutes >= today[offer.client];
  });
  return offers;
}

Region with_facilities(Region region, std::span<const Address> more) {
  region.origins.clear();
  region.facilities.insert(region.facilities.end(), more.begin(), more.end());
  for (int id = 0; Address & facility : region.facilities) facility.id = ++id;
  return region;
}
}  // namespace

Located locate(const Region& region, const Neighbourhood& neighbourhood, LocateOptions options,
               double limit_minutes, const Team& team) {
  constexpr int kCandidatesASite = 8;
  constexpr double kLeastWork = 4e7;  // In cells: so much searching is quick on any map.
  if (region.facilities.empty()) options.unreached_minutes *= 10;
  const std::size_t existing = region.facilities.size();
  std::vector<Address> candidates = region.origins;
  std::vector<float> today;
  {
    Region now = with_facilities(region, {});
    const TravelMap map(now, neighbourhood);
    const Clients clients(map);
    constexpr double kClientBytes = 40;  // Its cell, its group, its need and its trip.
    plan_more_memory(kClientBytes * clients.size(), "the cells that have people",
                     "use a larger cell size");
    const Search search = map.quick_search_to_facilities(Search::Keep::kCostsOnly);
    std::vector<double> need;
    need.reserve(clients.size());
    today.reserve(clients.size());
    for (int i = 0; i < clients.size(); ++i) {
      today.push_back(clients.minutes(search, i));
      need.push_back(clients[i].people * options.cost_of(kInfinity, today.back()));
    }
    require_need(need, options);
    const double affordable = std::clamp(
        kLeastWork * std::max(1, options.count / 5) / map.frame().cells(), 200.0, 1500.0);
    if (candidates.empty())
      candidates = candidate_sites(
          map, clients, need,
          static_cast<std::size_t>(std::max<double>(affordable, kCandidatesASite * options.count)));
  }
  require_candidates(candidates.size(), options);
  const LocationProblem problem = [&] {
    Region all = with_facilities(region, candidates);
    return location_problem(TravelMap(all, neighbourhood), existing, today, options, team);
  }();
  const Solution solution = solve(problem, options.count);
  Located located = chosen(problem, solution, candidates);
  std::vector<Address> sites;
  for (const NewSite& site : located.sites) sites.push_back(site.address);
  Region after = with_facilities(region, sites);
  const TravelMap map(after, neighbourhood);
  const Clients clients(map);
  LargeVector<Offer> offers = offers_of(map, clients, existing, today, options);
  std::vector<double> people(clients.size());
  for (int i = 0; i < clients.size(); ++i) people[i] = clients[i].people;
  Neighbourhoods homes(map.frame(), clients);
  TripCount(located, limit_minutes)
      .fill(std::move(offers), std::move(people), today, options.capacity,
            [&](const Offer& offer, double count) { homes.add(offer, count); });
  homes.give_to(located.sites);
  finish(located, solution, options);
  return located;
}

Located locate(const TimeTable& table, LocateOptions options, double limit_minutes) {
  const std::size_t clients = table.people.size();
  require_candidates(table.candidates.size(), options);
  require_need(table.people, options);
  for (const float minutes : table.minutes)
    if (minutes < kUnreached)
      options.unreached_minutes = std::max(options.unreached_minutes, 10.0 * minutes);
  LocationProblem problem{.candidates = table.candidates.size(),
                          .capacity = options.capacity,
                          .people = table.people,
                          .minutes = table.minutes};
  for (const double people : table.people)
    problem.fallback.push_back(people * options.cost_of(kInfinity, kInfinity));
  for (std::size_t i = 0; i < table.minutes.size(); ++i)
    problem.costs.push_back(static_cast<float>(table.people[i % clients] *
                                               options.cost_of(table.minutes[i], kInfinity)));
  const Solution solution = solve(problem, options.count);
  std::vector<Address> candidates;
  for (const std::string& name : table.candidates) candidates.push_back({name});
  Located located = chosen(problem, solution, candidates);
  LargeVector<Offer> offers;
  for (int place = 0; place < options.count; ++place)
    for (std::size_t i = 0; i < clients; ++i)
      if (const float minutes = table.minutes[solution.sites[place] * clients + i];
          minutes < kUnreached && minutes <= longest_trip(options))
        offers.push_back({minutes, static_cast<int>(i), place});
  TripCount(located, limit_minutes)
      .fill(std::move(offers), table.people, std::vector(clients, kUnreached), options.capacity);
  finish(located, solution, options);
  return located;
}

}  // namespace wend
