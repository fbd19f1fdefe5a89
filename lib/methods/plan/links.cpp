#include "plan/links.hpp"

#include <set>

#include "access/gain.hpp"
#include "core/parallel.hpp"
#include "geometry/segment_index.hpp"

namespace wend {
namespace {

constexpr double kLongestM = 15'000;
constexpr double kServedM = 100;  ///< A place this near to a road needs only a driveway.
constexpr double kShortestCutM = 150;
constexpr double kLeastCutMinutes = 1;  ///< A shortcut that saves less only rounds off a corner.

/// A point where a road could end.
struct End {
  Point point;
  double minutes;
  double people;  ///< Who would gain from a quicker way onward.
  double height;
  bool is_facility = false;
};

class LinkGenerator {
 public:
  LinkGenerator(const TravelMap& map, const Search& today, const TripTree& trips,
                const Costing& costing, const PlanOptions& options,
                const std::function<bool(Point)>& far)
      : map_(map),
        today_(today),
        trips_(trips),
        costing_(costing),
        terrain_(costing.terrain()),
        options_(options),
        far_(far),
        driven_(driven_lines(map.region().roads), 2 * kServedM),
        reach_m_(std::min(
            kLongestM,
            1000 * options.budget / std::max(options.standard.prices.each[Item::kRoad], 1e-9))) {
    find_road_ends();
    find_places();
    drop_places_out_of_reach();
  }

  std::vector<CandidateLink> links() const {
    constexpr std::size_t kMostEnds = 4000;
    const std::vector<End> places = busiest(places_, kMostEnds);
    const std::vector<End> starts =
        options_.goal == Goal::kNearRoad ? std::vector<End>() : busiest(sparse_, kMostEnds);
    const SegmentIndex roads = index_of(roads_);
    const SegmentIndex sparse = index_of(sparse_);
    const SegmentIndex others = index_of(places);
    std::vector<std::vector<CandidateLink>> found(places.size() + starts.size());
    parallel_rows(static_cast<int>(found.size()), [&](int i) {
      if (i >= std::ssize(places)) {
        add_best(starts[i - places.size()], sparse_, sparse, reach_m_, kShortestCutM, 2, found[i]);
        return;
      }
      const End& place = places[i];
      const auto nearest = roads.nearest(place.point, reach_m_);
      if (!nearest) return;
      const double off_m = distance(place.point, nearest->point);
      add_best(place, roads_, roads, std::min(reach_m_, 2 * off_m + 1000), kServedM, 3, found[i]);
      add_best(place, sparse_, sparse, reach_m_, kShortestCutM, 1, found[i]);
      for (CandidateLink& link : found[i])
        (place.is_facility ? link.to_place : link.from_place) = i;
      add_onward(i, places, others, roads, off_m, found[i]);
    });
    std::vector<CandidateLink> all;
    for (const std::vector<CandidateLink>& some : found)
      all.insert(all.end(), some.begin(), some.end());
    return all;
  }

 private:
  /// Those that a road serves already, and those that the budget could not reach.
  void drop_places_out_of_reach() {
    const SegmentIndex ends = index_of(roads_);
    std::erase_if(places_, [&](const End& place) {
      return driven_.nearest(place.point, kServedM) || !ends.nearest(place.point, reach_m_);
    });
  }

  static Lines driven_lines(const RoadGraph& graph) {
    Lines lines;
    for (const RoadGraph::Section& section : graph.sections)
      if (graph.rules[section.rules].driven() && graph.rules[section.rules].ordinary())
        lines.push_back(section.line);
    return lines;
  }

  double flow_at(Index station) const {
    double most = 0;
    for (const Index state : map_.stages_of(station))
      most = std::max<double>(most, trips_.flow(state));
    return most;
  }

  double counted(float minutes) const { return minutes < kUnreached ? minutes : kUnreachedMinutes; }
  double weight(Point p, float minutes) const {
    return options_.goal == Goal::kMinutes ||
                   (options_.goal == Goal::kWithin ? minutes > options_.limit_minutes : far_(p))
               ? 1
               : 0;
  }

  static SegmentIndex index_of(const std::vector<End>& ends) {
    Lines points;
    for (const End& end : ends) points.push_back({end.point});
    return {points, 500};
  }

  static std::vector<End> busiest(std::vector<End> ends, std::size_t most) {
    const auto burden = [](const End& end) {
      return end.is_facility ? kInfinity : end.people * end.minutes;
    };
    std::erase_if(ends, [&](const End& end) { return !(burden(end) > 0); });
    std::ranges::stable_sort(ends, std::greater(), burden);
    ends.resize(std::min(ends.size(), most));
    return ends;
  }

  /// Every station of the roads that may be joined, and a sparser choice of them.
  void find_road_ends() {
    constexpr double kApartM = 400;
    const RoadGraph& graph = map_.region().roads;
    std::map<Cell, End> by_block;
    for (std::size_t section = 0; section < graph.sections.size(); ++section) {
      if (const RoadRules& rules = graph.rules_of(section); !rules.driven() || !rules.ordinary())
        continue;
      for (const Index state : map_.states_along(section)) {
        const Point p = map_.point_of(state);
        if (!terrain_.open(terrain_.frame.cell_at(p)) ||
            wide_depth(terrain_, terrain_.frame.cell_at(p)) > 0)
          continue;
        const End& end = roads_.emplace_back(
            End{p, counted(today_.costs()[state]), flow_at(state), terrain_.height_at(p)});
        // Two roads in a block may be far apart in time, as on two banks.
        const Cell block{static_cast<int>(std::floor(p.x / kApartM)),
                         2 * static_cast<int>(std::floor(p.y / kApartM))};
        if (End& first = by_block.emplace(block, end).first->second; end.minutes < first.minutes)
          first = end;
        if (End& busy = by_block.emplace(block + Cell{0, 1}, end).first->second;
            end.people * end.minutes > busy.people * busy.minutes)
          busy = end;
      }
    }
    for (const auto& [block, end] : by_block) sparse_.push_back(end);
  }

  void find_places() {
    const Region& region = map_.region();
    for (std::size_t i = 0; i < region.facilities.size(); ++i)
      if (const Address& site = region.facilities[i];
          !site.cells.empty() && options_.goal != Goal::kNearRoad)
        places_.push_back({site.point, 0, 0, terrain_.height_at(site.point), true});
    for (std::size_t i = 0; i < region.homes.size(); ++i) {
      const Point p = region.homes[i].point;
      const float minutes = map_.minutes_to_facility(today_, map_.homes()[i]);
      const double passing = map_.surface().open(map_.frame().cell_at(p))
                                 ? trips_.flow(map_.surface().index(map_.frame().cell_at(p)))
                                 : 0;
      if (!region.homes[i].cells.empty())
        places_.push_back(
            {p, counted(minutes),
             std::max(region.people.towns[i].population * weight(p, minutes), passing),
             terrain_.height_at(p)});
    }
    add_peopled_blocks(region.people.spread);
  }

  /// A raster's people, by blocks of about a village's size, each at its cell of greatest need.
  void add_peopled_blocks(const Grid<float>& people) {
    constexpr double kBlockM = 700;
    const Frame& frame = map_.frame();
    const int side = std::max(1, static_cast<int>(std::lround(kBlockM / frame.cell_size)));
    for (Cell first; first.y < people.height(); first.y += side)
      for (first.x = 0; first.x < people.width(); first.x += side) {
        End best{};
        double sum = 0;
        double most = 0;
        for (int i = 0; i < side * side; ++i) {
          const Cell c = first + Cell{i % side, i / side};
          if (!(people.get(c, 0) > 0) || !map_.surface().open(c)) continue;
          const auto road = driven_.nearest(frame.centre(c), kBlockM);
          const double off_m = road ? distance(road->point, frame.centre(c)) : kBlockM;
          const double off_road = off_m > kServedM ? off_m / kBlockM : 0;
          const double own = people[c] * weight(frame.centre(c), today_.cost(c)) * off_road;
          sum += own;
          if (own > most)
            std::tie(most, best) = std::pair(
                own, End{frame.centre(c), counted(today_.cost(c)), 0, terrain_.elevation[c]});
        }
        best.people = sum;
        if (sum > 0) places_.push_back(best);
      }
  }

  /// Without its crossings, which are costlier to find.
  CandidateLink weigh(const End& from, const End& to, double shortest_m) const {
    constexpr double kWinding = 1.15;
    const double straight_m = distance(from.point, to.point);
    const double length_m = std::fmax(straight_m, kWinding * std::abs(from.height - to.height) *
                                                      100 / options_.standard.slope.threshold());
    const double saved =
        from.minutes - to.minutes - length_m * kMinutesAtOneKmh / options_.new_road.forward.kmh;
    if (straight_m < shortest_m || length_m > reach_m_ ||
        (shortest_m == kShortestCutM && saved < kLeastCutMinutes))
      return {};
    const double benefit =
        options_.goal == Goal::kNearRoad ? from.people : from.people * std::max(0.0, saved);
    return {
        from.point, to.point,
        benefit / (length_m * options_.standard.prices.each[Item::kRoad] / 1000 + 1e-9 * length_m),
        benefit};
  }

  void price_crossings(CandidateLink& link) const {
    const double price = link.benefit / link.merit *
                         costing_.cost_on_the_ground({link.from, link.to}) /
                         distance(link.from, link.to);
    link.merit = link.benefit / price *
                 (price > options_.budget ? 0.05 : 1);  // A way round may yet be found.
  }

  /// The best for the money, then some that do more. Each is well apart from the ones before.
  void add_best(const End& own, const std::vector<End>& ends, const SegmentIndex& index,
                double reach_m, double shortest_m, int count,
                std::vector<CandidateLink>& links) const {
    constexpr std::size_t kLookedAt = 8;
    std::vector<CandidateLink> all;
    index.near(Box{own.point, own.point}.grown(reach_m), [&](const SegmentIndex::Segment& other) {
      if (const CandidateLink link = own.is_facility ? weigh(ends[other.line], own, shortest_m)
                                                     : weigh(own, ends[other.line], shortest_m);
          link.benefit > 0)
        all.push_back(link);
    });
    const auto other_end = [&](const CandidateLink& link) {
      return own.is_facility ? link.from : link.to;
    };
    const auto drop_beside = [&](std::vector<CandidateLink>& list, const CandidateLink& taken,
                                 double fraction) {
      std::erase_if(list, [&](const CandidateLink& link) {
        return distance(other_end(link), other_end(taken)) <=
               fraction * distance(taken.from, taken.to);
      });
    };
    for (const CandidateLink& taken : links) drop_beside(all, taken, 0.3);
    std::vector<CandidateLink> few;
    while (few.size() < kLookedAt && !all.empty()) {
      // Every other one weighs the benefit itself more.
      const auto worth = [&](const CandidateLink& link) {
        return few.size() % 2 == 0 ? link.merit : link.merit * link.benefit * link.benefit;
      };
      few.push_back(std::ranges::max(all, {}, worth));
      drop_beside(all, few.back(), 0.3);
    }
    for (CandidateLink& link : few) price_crossings(link);
    for (int i = 0; i < count + (own.is_facility ? count : 0) && !few.empty(); ++i) {
      links.push_back(std::ranges::max(few, {}, [&](const CandidateLink& link) {
        return i % 2 == 0 && count > 1 ? link.merit : link.merit * link.benefit * link.benefit;
      }));
      drop_beside(few, links.back(), 0.3);
    }
  }

  /// From a place to the next that is nearer to a road, as if that had its spur.
  void add_onward(int own, const std::vector<End>& places, const SegmentIndex& index,
                  const SegmentIndex& roads, double off_m,
                  std::vector<CandidateLink>& links) const {
    const End& place = places[own];
    std::vector<CandidateLink> all;
    index.near(Box{place.point, place.point}.grown(place.is_facility ? 0 : off_m),
               [&](const SegmentIndex::Segment& s) {
                 End next = places[s.line];
                 const auto road = roads.nearest(next.point, off_m);
                 if (!road || next.is_facility || distance(place.point, next.point) >= off_m)
                   return;
                 next.minutes = roads_[road->segment->line].minutes +
                                distance(road->point, next.point) * kMinutesAtOneKmh /
                                    options_.new_road.forward.kmh;
                 if (CandidateLink link = weigh(place, next, kShortestCutM); link.benefit > 0) {
                   std::tie(link.from_place, link.to_place) = std::pair(own, s.line);
                   all.push_back(link);
                 }
               });
    std::ranges::stable_sort(all, std::greater(), &CandidateLink::merit);
    all.resize(std::min<std::size_t>(all.size(), 2));
    for (CandidateLink& link : all) {
      price_crossings(link);
      link.merit /= 2;  // It waits for another.
      links.push_back(link);
    }
  }

  const TravelMap& map_;
  const Search& today_;
  const TripTree& trips_;
  const Costing& costing_;
  const Terrain& terrain_;
  const PlanOptions& options_;
  const std::function<bool(Point)>& far_;
  SegmentIndex driven_;
  double reach_m_;
  std::vector<End> roads_;
  std::vector<End> sparse_;
  std::vector<End> places_;
};

}  // namespace

std::vector<CandidateLink> find_links(const TravelMap& map, const Search& today,
                                      const TripTree& trips, const Costing& costing,
                                      const PlanOptions& options,
                                      const std::function<bool(Point)>& far, std::size_t most) {
  constexpr double kAlike = 0.2;  // Of a link's length, at both ends.
  std::vector<CandidateLink> all = LinkGenerator(map, today, trips, costing, options, far).links();
  std::ranges::copy(find_bridges(map, today, costing, options), std::back_inserter(all));
  // The best for the money take turns with those that do the most. A shorter list is then the start
  // of a longer one.
  const std::array orders{order_by(all.size(), [&](int i) { return -all[i].merit; }),
                          order_by(all.size(), [&](int i) {
                            const bool affordable = all[i].benefit <= all[i].merit * options.budget;
                            return -all[i].merit * (affordable ? std::sqrt(all[i].benefit) : 0);
                          })};
  std::array<std::size_t, 2> next{};
  std::vector<bool> seen(all.size());
  std::vector<CandidateLink> kept;
  std::set<int> joined;          // The places from which a kept link leads.
  std::map<int, int> followers;  // The best link that waits for each other place.
  const auto keep = [&](int i) {
    while (kept.size() < most) {
      joined.insert(kept.emplace_back(all[i]).from_place);
      auto follower = followers.extract(all[i].from_place);
      if (follower.empty()) return;
      i = follower.mapped();
    }
  };
  for (std::size_t turn = 0; kept.size() < most && next.at(turn) < all.size();
       turn = kept.size() % 2) {
    const int i = orders.at(turn)[next.at(turn)++];
    const CandidateLink& link = all[i];
    if (seen[i]) continue;
    seen[i] = true;
    const auto is_alike = [&](const CandidateLink& other) {
      return std::max(distance(link.from, other.from), distance(link.to, other.to)) <=
             kAlike * distance(link.from, link.to);
    };
    if (std::min(link.from_place, link.to_place) >= 0 && !joined.contains(link.to_place))
      followers.emplace(link.to_place, i);
    else if (std::ranges::none_of(kept, is_alike))
      keep(i);
  }
  return kept;
}

}  // namespace wend
