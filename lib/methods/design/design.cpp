#include "design/design.hpp"

#include <fmt/format.h>

#include "core/parallel.hpp"
#include "design/corridor.hpp"
#include "design/initial_alignment.hpp"
#include "grid/filters.hpp"
#include "grid/rescale.hpp"

namespace wend {
namespace {

/// What became of one try.
struct Outcome {
  std::optional<Design> road;
  std::optional<Breach> breach;
  std::optional<Point> stuck_at;

  double cost() const { return road ? road->route.cost.total() : kInfinity; }
};

/// Two roads within this of each other are in one corridor.
double same_corridor_m(const Design& road) {
  return std::clamp(road.route.alignment.stations.back().chainage / 40, 30.0, 500.0);
}

/// The share of a line that runs near another.
double share_near(const Line& line, const Line& other, double reach_m) {
  const SegmentIndex index({other}, reach_m);
  const Line own = resample(line, reach_m / 5);
  return static_cast<double>(std::ranges::count_if(
             own, [&](Point p) { return index.nearest(p, reach_m).has_value(); })) /
         static_cast<double>(own.size());
}

/// Plan and profile in turn, by smaller and smaller steps. The last state that keeps all limits is
/// taken.
Outcome refine(const Costing& costing, const Draft& draft, const Line& vias) {
  // The written line's chords are a little steeper than its curves.
  const double max_slope = 0.996 * costing.max_slope();
  const double unit_m = std::max(costing.sample_m(), costing.min_radius_m() / 5);
  Outcome outcome;
  Geometry road{draft.bends, {}};
  if (elements_of(road.bends).empty()) return outcome;
  std::vector<Geometry> states;
  const auto fit = [&](const Line& heights, double reach_m) {
    road.profile = fit_profile(costing, long_section(costing, elements_of(road.bends)), heights,
                               max_slope, reach_m);
    states.push_back(road);
  };
  fit(draft.heights, costing.standard().max_cut_m / 4);
  for (const double fraction : {1.0, 0.5, 1.0, 0.3, 0.6, 0.15, 0.3, 0.08})
    fit(optimise_bends(costing, road, vias, fraction * unit_m), fraction < 1 ? 0.8 : 2);
  for (auto state = states.rbegin(); state != states.rend() && !outcome.road; ++state)
    for (const Profile& profile :
         {simplified(costing, long_section(costing, elements_of(state->bends)), state->profile,
                     max_slope),
          state->profile}) {
      Design design{{state->bends, profile}};
      const std::optional<Breach> breach = finish(costing, design);
      if (!outcome.breach) outcome.breach = breach;
      if (breach) continue;
      measure(costing, design);
      outcome.road = std::move(design);
      break;
    }
  return outcome;
}

/// The legs that a search found, with the pricing that it used.
struct Corridor {
  std::unique_ptr<Pricing> pricing;
  std::vector<FoundLeg> legs;

  double cost() const {
    double sum = legs.empty() ? kInfinity : 0;
    for (const FoundLeg& leg : legs) sum += leg.cost;
    return sum;
  }
};

class Designer {
 public:
  Designer(const RoadSite& site, const RoadStandard& standard, const Line& points,
           const RouteOptions& options)
      : site_(site),
        terrain_(site.terrain()),
        standard_(standard),
        points_(points),
        options_(options),
        factor_(coarsening_for(terrain_.frame, standard, length(points))),
        coarse_(corridor_terrain(Costing(site, standard), factor_)) {}

  Designs run(int count) {
    if (const std::string fault = fault_of_points(); !fault.empty()) return {{}, fault, true};
    Outcome best = best_of_variants();
    // Larger cells may have closed a narrow way.
    if (!best.road && factor_ > 1) {
      coarse_ = corridor_terrain(Costing(site_, standard_), std::max(1, factor_ / 3));
      best = attempt(standard_, corridor_at(standard_), kInfinity);
    }
    if (!best.road) return {{}, explain(best)};
    Designs designs{{std::move(*best.road)}, {}};
    add_alternatives(designs.roads, count);
    return designs;
  }

 private:
  std::string fault_of_points() const {
    RoadStandard on_the_ground = standard_;
    on_the_ground.bridges = false;
    const Costing costing(site_, on_the_ground);
    for (const Point p : points_)
      if (!costing.passable(terrain_.frame.cell_at(p)))
        return options_.describe(p) +
               " is off the terrain, or in water or vegetation that is closed to this road; move "
               "it";
    const auto is_at_start = [&](Point p) {
      return terrain_.frame.cell_at(p) == terrain_.frame.cell_at(points_.front());
    };
    return std::ranges::all_of(points_, is_at_start)
               ? "the two ends are in the same cell; move them apart or use a finer terrain"
               : "";
  }

  /// At a share of the standard's grade; without its curves if they leave no way.
  Corridor corridor_at(RoadStandard standard, double grade_share = 1) const {
    if (grade_share < 1 && !standard.mizdal_beta)
      standard.slope = standard.slope.closed_at(grade_share * standard.slope.threshold());
    for (;; standard.curves = false) {
      Corridor corridor{std::make_unique<Pricing>(coarse_, standard), {}};
      corridor.pricing->prepare_for_design();
      corridor.legs = find_corridor(*corridor.pricing, points_, options_);
      if (!corridor.legs.empty() || !standard.curves) return corridor;
    }
  }

  /// Gives up if the standard's corridor costs more than `most`.
  Outcome attempt(const RoadStandard& standard, Corridor corridor, double most) const {
    constexpr int kWidth = 60;
    if (corridor.legs.empty() || corridor.cost() > most) return {};
    const Costing costing(site_, standard);
    const Line vias(points_.begin() + 1, points_.end() - 1);
    Outcome outcome;
    double searched_share = 1;
    // Where no line fits in a corridor, one at a gentler grade leaves more room for its bends.
    for (const auto& [effort, grade_share] :
         {std::pair(1, 1.0), {4, 1.0}, {3, 0.85}, {4, 0.7}, {6, 0.55}, {16, 0.92}}) {
      if (std::exchange(searched_share, grade_share) != grade_share)
        corridor = corridor_at(standard, grade_share);
      if (corridor.legs.empty()) continue;
      const double reach_m =
          std::sqrt(effort) * std::max({30 * standard.width_m + 300, 6 * costing.min_radius_m(),
                                        6 * coarse_.frame.cell_size});
      std::vector<CostToGo> guides;
      guides.reserve(corridor.legs.size());
      for (const FoundLeg& leg : corridor.legs)
        guides.emplace_back(*corridor.pricing, leg.waypoints, reach_m);
      const Draft draft = initial_alignment(costing, points_, guides, effort * kWidth);
      outcome = draft.bends.empty() ? Outcome{.breach = outcome.breach, .stuck_at = draft.stuck_at}
                                    : refine(costing, draft, vias);
      // With a road in hand already, a hard search is not worth its time.
      if (outcome.road || (effort > 1 && most < kInfinity)) break;
    }
    return outcome;
  }

  /// Stricter standards, whose roads this one allows too: without each kind of span, and at gentler
  /// grades.
  std::vector<RoadStandard> stricter() const {
    std::vector<RoadStandard> all;
    std::vector<double> grades{standard_.slope.threshold()};
    for (const double grade : {25, 20, 15, 12, 10, 8, 6})
      if (grade < grades[0] && 2.1 * grade > grades[0] && !standard_.mizdal_beta)
        grades.push_back(grade);
    for (const double grade : grades)
      for (const auto& [bridges, tunnels] :
           {std::pair(true, true), {false, false}, {true, false}, {false, true}}) {
        if ((bridges && !standard_.bridges) || (tunnels && !standard_.tunnels)) continue;
        RoadStandard& own = all.emplace_back(standard_);
        std::tie(own.bridges, own.tunnels) = std::pair(bridges, tunnels);
        if (grade < grades[0]) own.slope = standard_.slope.closed_at(grade);
      }
    all.erase(all.begin());
    return all;
  }

  /// No search is sure to find the best line, so a stricter standard may chance on a cheaper one.
  /// Those are tried too, as far as the size of the job allows, so that allowing more does not cost
  /// more.
  Outcome best_of_variants() const {
    constexpr double kHopeless = 1.12;    // Times the corridor's cost.
    constexpr double kMostWork = 1.05e7;  // In cells, and as many for each metre of road:
    constexpr double kCellsAMetre = 25;
    Corridor own = corridor_at(standard_);
    if (own.legs.empty()) return {};
    const double hopeless = kHopeless * own.cost();
    constexpr double kLuckEvensOutM = 1e5;
    std::vector<RoadStandard> others =
        length(points_) < kLuckEvensOutM ? stricter() : std::vector<RoadStandard>();
    others.resize(std::min(others.size(),
                           static_cast<std::size_t>(kMostWork / (2 * coarse_.frame.cells() +
                                                                 kCellsAMetre * length(points_)))),
                  standard_);
    std::vector<Outcome> outcomes(others.size());
    const auto try_other = [&](std::size_t i, double most) {
      outcomes[i] = attempt(others[i], corridor_at(others[i]), most);
    };
    Outcome best;
    parallel_for(others.size() + 1, [&](std::size_t i) {
      if (i == 0)
        best = attempt(standard_, std::move(own), kInfinity);
      else
        try_other(i - 1, hopeless);
    });
    if (!best.road)
      parallel_for(others.size(), [&](std::size_t i) {
        if (!outcomes[i].road) try_other(i, kInfinity);
      });
    for (Outcome& other : outcomes)
      if (other.cost() < best.cost()) best = std::move(other);
    return best;
  }

  /// Every road passes the points, so a penalty there would only widen each search.
  void make_costlier(const Line& line, double reach_m) {
    constexpr float kMore = 0.7F;
    if (coarse_.friction.empty()) coarse_.friction = coarse_.frame.grid(1.0F);
    const SegmentIndex index({resample(line, reach_m / 4)}, reach_m);
    const Box near = bounds(line).grown(reach_m);
    coarse_.friction = tabulate(coarse_.frame, [&](Cell c) {
      const Point p = coarse_.frame.centre(c);
      const bool beside = near.contains(p) && index.nearest(p, reach_m) &&
                          std::ranges::none_of(
                              points_, [&](Point stop) { return distance(p, stop) < 2 * reach_m; });
      return coarse_.friction[c] * (beside ? 1 + kMore : 1);
    });
  }

  /// Each is sought with the ground near those before it made costlier. A corridor is quick to find
  /// and slow to design, so one that follows a known road is not designed.
  void add_alternatives(std::vector<Design>& roads, int count) {
    constexpr double kMostShared = 0.6;
    constexpr int kMostMisses = 8;  // In a row.
    const double near_m = same_corridor_m(roads[0]);
    constexpr double kFarthest = 0.6;  // From the first road, for each metre of its length.
    if (count < 2) return;
    Line last = centre_line(roads[0]);
    coarse_ = cells_within(
        coarse_, bounds(last).grown(kFarthest * length(last) + 10 * coarse_.frame.cell_size));
    for (int misses = 0, designed = 0;
         std::ssize(roads) < count && misses < kMostMisses && designed <= count + count / 4;
         ++misses) {
      make_costlier(last, 2 * near_m + coarse_.frame.cell_size);
      Corridor corridor = corridor_at(standard_);
      if (corridor.legs.empty()) break;
      last.clear();
      for (const FoundLeg& leg : corridor.legs)
        for (const Waypoint& waypoint : leg.waypoints)
          last.push_back(coarse_.frame.centre(waypoint.cell));
      if (std::ranges::any_of(roads, [&](const Design& road) {
            return share_near(last, centre_line(road), near_m) > kMostShared;
          }))
        continue;
      ++designed;
      const Outcome other =
          attempt(standard_, std::move(corridor), std::numeric_limits<double>::max());
      if (!other.road) continue;
      last = centre_line(*other.road);
      if (std::ranges::all_of(roads, [&](const Design& road) {
            return std::max(shared_part(*other.road, road), shared_part(road, *other.road)) <=
                   kMostShared;
          })) {
        roads.push_back(*other.road);
        misses = -1;
      }
    }
    std::ranges::stable_sort(roads, {}, [](const Design& road) { return road.route.cost.total(); });
  }

  std::string explain(const Outcome& outcome) const {
    if (std::string why = why_no_corridor(coarse_, standard_, points_, options_); !why.empty())
      return why;
    const std::string place = options_.describe(
        outcome.breach ? outcome.breach->at : outcome.stuck_at.value_or(points_.back()));
    const std::string spans =
        standard_.bridges && standard_.tunnels ? "" : ", or allow `bridges` and `tunnels`";
    switch (outcome.breach ? outcome.breach->limit : Breach::Limit::kGrade) {
      case Breach::Limit::kK:
        return fmt::format("the least K of {:g} cannot be kept at {}; lower `min_k`",
                           standard_.min_k, place);
      case Breach::Limit::kCut:
        return fmt::format(
            "the cutting at {} would be deeper than {:g} m; raise `max_cut` or `max_grade`{}",
            place, standard_.max_cut_m, spans);
      case Breach::Limit::kFill:
        return fmt::format(
            "the fill at {} would be higher than {:g} m; raise `max_fill` or `max_grade`{}", place,
            standard_.max_fill_m, spans);
      case Breach::Limit::kSpan:
        return fmt::format("the span at {} would be longer than {:g} m; raise `max_span`", place,
                           standard_.max_span_m);
      case Breach::Limit::kWater:
        return fmt::format("the road would be under water at {}; raise `max_grade` or `max_fill`",
                           place);
      case Breach::Limit::kClosed:
      case Breach::Limit::kItself:
        return fmt::format("the least radius of {:.0f} m leaves no room at {}; lower `min_radius`",
                           standard_.min_radius_m(), place);
      case Breach::Limit::kGrade:
        break;
    }
    return fmt::format(
        "the grade limit of {:g}% and the least radius of {:.0f} m leave no way past {} within "
        "{:g} m of cut and {:g} m of fill; raise `max_grade`, `max_cut` or `max_fill`, lower "
        "`min_radius`{}",
        standard_.slope.threshold(), standard_.min_radius_m(), place, standard_.max_cut_m,
        standard_.max_fill_m, spans);
  }

  const RoadSite& site_;
  const Terrain& terrain_;
  const RoadStandard& standard_;
  const Line& points_;
  const RouteOptions& options_;
  int factor_;
  Terrain coarse_;
};

}  // namespace

Designs design_roads(const RoadSite& site, const RoadStandard& standard, const Line& points,
                     const RouteOptions& options, int count) {
  Line stops = points;
  stops.erase(std::unique(stops.begin(), stops.end()), stops.end());
  return Designer(site, standard, stops, options).run(count);
}

double shared_part(const Design& road, const Design& other) {
  return share_near(centre_line(road), centre_line(other), same_corridor_m(road));
}

}  // namespace wend
