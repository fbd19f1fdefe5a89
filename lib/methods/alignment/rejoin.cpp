#include "alignment/rejoin.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include "alignment/regrade.hpp"
#include "alignment/standards.hpp"
#include "core/parallel.hpp"

namespace wend {

namespace {

/// A line's length, with more for each hairpin, and more again for one soon after another.
double burden_m(const Line& line) {
  constexpr double kStepM = 10;
  constexpr std::size_t kTurnSteps = 6;
  constexpr std::size_t kShortLegSteps = 12;
  const Line even = resample(line, kStepM);
  std::vector<double> turned{0};
  for (std::size_t i = 2; i < even.size(); ++i) {
    const Point before = even[i - 1] - even[i - 2];
    const Point after = even[i] - even[i - 1];
    turned.push_back(turned.back() + std::atan2(cross(before, after), dot(before, after)));
  }
  double burden = length(line);
  std::optional<std::size_t> last;
  for (std::size_t i = 0; i + 1 < turned.size(); ++i) {
    const double turn = turned[std::min(i + kTurnSteps, turned.size() - 1)] - turned[i];
    if (std::abs(turn) < 2 * std::numbers::pi / 3 || (last && i <= *last + kTurnSteps)) continue;
    burden += kHairpinWorthM * (last && i <= *last + kShortLegSteps ? 3 : 1);
    last = i;
  }
  return burden;
}

/// Where a new road might end: a junction, or the middle of a segment of a road.
struct Joint : Terminal {
  int road = -1;
  std::size_t vertex = 0;
};

std::array<Road, 2> halves(const Road& road, const Joint& joint) {
  const auto middle = road.line.begin() + static_cast<std::ptrdiff_t>(joint.vertex) + 1;
  std::array lines{Line(road.line.begin(), middle), Line(middle, road.line.end())};
  lines[0].push_back(joint.at);
  lines[1].insert(lines[1].begin(), joint.at);
  std::array parts{part_of(road, lines[0]), part_of(road, lines[1])};
  parts[0].lifts_m[1] = parts[1].lifts_m[0] = joint.lift_m;
  return parts;
}

bool meets(const Line& line, const Lines& others) {
  for (const Line& other : others)
    for (std::size_t i = 1; i < line.size() && !bounds(line).overlap(bounds(other)).empty(); ++i)
      for (std::size_t k = 1; k < other.size(); ++k)
        if (meeting(line[i - 1], line[i], other[k - 1], other[k])) return true;
  return false;
}

/// The search for a road in place of one.
struct Replacement {
  int road = 0;
  Box room;
  std::array<std::vector<int>, 2> sides{};  ///< The roads near each of its ends.
  std::optional<Road> found{};
  std::array<Joint, 2> ends{};
};

class Realigner {
 public:
  Realigner(const Terrain& terrain, std::vector<Road>& roads, const Standards& standards)
      : terrain_(terrain), roads_(roads), standards_(standards), states_(roads.size()) {}

  /// Roads whose burden is at least `most_winding` times their length are laid again too.
  std::vector<int> run(const std::vector<int>& failed, double most_winding, std::set<Line>& tried) {
    for (const int r : failed) states_[r] = State::kFailed;
    std::vector<double> winding(roads_.size(), kInfinity);
    parallel_for(roads_.size(), [&](std::size_t r) {
      if (states_[r] != State::kFailed)
        winding[r] = burden_m(roads_[r].line) / std::max(1.0, length(roads_[r].line));
    });
    std::vector<int> waiting = order_by(roads_.size(), [&](int r) { return -winding[r]; });
    std::erase_if(waiting, [&](int r) {
      return winding[r] < most_winding ||
             (states_[r] == State::kSound && tried.contains(roads_[r].line));
    });
    while (!waiting.empty()) {
      std::vector<Replacement> replacements = next_round(waiting);
      parallel_for(replacements.size(), [&](std::size_t i) { search(replacements[i]); });
      Lines fresh;
      for (const Replacement& replacement : replacements) {
        if (!replacement.found) {
          tried.insert(roads_[replacement.road].line);
          continue;
        }
        if (meets(replacement.found->line, fresh)) {
          waiting.insert(waiting.begin(), replacement.road);
          continue;
        }
        fresh.push_back(replacement.found->line);
        apply(replacement);
      }
    }
    std::vector<int> gone;
    for (int r = 0; r < std::ssize(roads_); ++r)
      if (states_[r] != State::kSound) gone.push_back(r);
    return gone;
  }

 private:
  enum class State : std::uint8_t { kSound, kFailed, kNeedless };

  /// Takes from the waiting roads some that are far enough apart to be laid at once.
  std::vector<Replacement> next_round(std::vector<int>& waiting) {
    constexpr double kFailedBurden = 4;  // Times its length, for a road that has no line yet.
    const Network network = assemble(roads_);
    Graph graph = network.graph();
    for (std::size_t r = 0; r < states_.size(); ++r)
      if (states_[r] != State::kSound) graph.set_cost(r, kInfinity);
    GraphSearch search;
    std::vector<Replacement> replacements;
    std::vector<bool> taken(roads_.size());
    std::erase_if(waiting, [&](int r) {
      const Road& road = network.roads[r];
      const double leeway = leeway_m(terrain_, standards_.of(road), 0);
      Replacement replacement{r, bounds(road.line).grown(leeway)};
      if (taken[r] || std::ranges::any_of(replacements, [&](const Replacement& other) {
            return !other.room.overlap(replacement.room).empty();
          }))
        return false;
      const double own_m = graph.edges()[r].cost;
      graph.set_cost(r, kInfinity);
      const double worth_m =
          own_m == kInfinity ? kFailedBurden * length(road.line) : burden_m(road.line);
      const double round_m = search.between(graph, road.from, road.to, worth_m + 8 * leeway);
      if (round_m < worth_m) {
        states_[r] = State::kNeedless;
        return true;
      }
      bool free = true;
      for (const int k : {0, 1}) {
        const double reach_m = std::min(round_m / 4, 2 * leeway);
        search.run(graph, std::array{k == 0 ? road.from : road.to}, [&](int node) {
          if (search.cost(node) > reach_m) return false;
          for (const Graph::Arc& arc : graph.arcs(node))
            if (graph.edges()[arc.edge].cost < kInfinity)
              replacement.sides.at(k).push_back(arc.edge);
          return true;
        });
        for (const int side : replacement.sides.at(k)) free = free && !taken[side];
      }
      if (!free) {
        graph.set_cost(r, own_m);
        return false;
      }
      for (const auto& side : replacement.sides)
        for (const int other : side) taken[other] = true;
      replacements.push_back(std::move(replacement));
      return true;
    });
    return replacements;
  }

  /// On the roads of one side, near the old road's end and well apart.
  std::vector<Joint> joints_of(const Replacement& replacement, int side) const {
    const Road& old = roads_[replacement.road];
    const RoadLimits limits = standards_.of(old);
    const double apart_m = std::max({100.0, terrain_.frame.cell_size, limits.radius_m});
    const double leeway = leeway_m(terrain_, limits, 0);
    const std::array ends{old.line.front(), old.line.back()};
    std::vector<Joint> joints{{{ends.at(side), old.lifts_m.at(side)}}};
    const auto wanted = [&](Point p) {
      return distance(p, ends.at(side)) < leeway &&
             std::ranges::none_of(joints,
                                  [&](const Joint& j) { return distance(j.at, p) < apart_m; });
    };
    std::vector<int> roads = replacement.sides.at(side);
    std::erase_if(roads,
                  [&](int r) { return std::ranges::count(replacement.sides.at(1 - side), r) > 0; });
    for (const int r : roads)
      for (const int k : {0, 1})
        if (const Point end = k == 0 ? roads_[r].line.front() : roads_[r].line.back(); wanted(end))
          joints.push_back({{end, roads_[r].lifts_m.at(k)}});
    for (const int r : roads) add_joints_along(r, wanted, joints);
    return joints;
  }

  template <class Wanted>
  void add_joints_along(int r, const Wanted& wanted, std::vector<Joint>& joints) const {
    const Road& road = roads_[r];
    const RoadLimits limits = standards_.of(road);
    const auto built =
        limits.engineered() ? plain_alignment(terrain_, road.line, limits) : std::nullopt;
    for (std::size_t v = 0; v + 1 < road.line.size(); ++v) {
      Joint joint{{between(road.line[v], road.line[v + 1], 0.5)}, r, v};
      if (!wanted(joint.at)) continue;
      if (built) {
        const auto nearest = std::ranges::min_element(
            built->stations, {}, [&](const Station& s) { return distance(s.at, joint.at); });
        const auto i = nearest - built->stations.begin();
        joint.lift_m = built->heights[i] - built->ground[i];
        if (std::abs(joint.lift_m) > standards_.most_lift_m()) continue;
      }
      joints.push_back(joint);
    }
  }

  bool may_cut(const Joint& joint) const {
    return joint.road < 0 ||
           std::ranges::all_of(halves(roads_[joint.road], joint), [&](const Road& half) {
             return keeps_limits(terrain_, half.line, standards_.of(half));
           });
  }

  void search(Replacement& replacement) const {
    constexpr int kTries = 6;
    const Road& old = roads_[replacement.road];
    const bool sound = states_[replacement.road] == State::kSound;
    Lines near;
    for (int r = 0; r < std::ssize(roads_); ++r)
      if (r != replacement.road && states_[r] == State::kSound &&
          !bounds(roads_[r].line)
               .overlap(replacement.room.grown(leeway_m(terrain_, standards_.of(old), 2)))
               .empty())
        near.push_back(roads_[r].line);
    const SegmentIndex others(near, terrain_.frame.cell_size);
    std::array joints{joints_of(replacement, 0), joints_of(replacement, 1)};
    for (int tried = 0, attempt = 0; tried < kTries && attempt < (sound ? 2 : kAttempts); ++tried) {
      const auto line = road_between(
          terrain_, old.line, Terminals(joints[0].begin(), joints[0].end()),
          Terminals(joints[1].begin(), joints[1].end()), others, standards_.of(old), attempt);
      if (!line) {
        ++attempt;
        continue;
      }
      if (length(*line) > standards_.longest_m(old) ||
          (sound && burden_m(*line) >= burden_m(old.line)))
        return;
      bool fits = true;
      for (const int k : {0, 1}) {
        const auto end =
            std::ranges::find(joints.at(k), k == 0 ? line->front() : line->back(), &Joint::at);
        replacement.ends.at(k) = *end;
        if (may_cut(*end)) continue;
        joints.at(k).erase(end);
        fits = false;
      }
      if (!fits) continue;
      replacement.found = part_of(old, *line);
      replacement.found->lifts_m = {replacement.ends[0].lift_m, replacement.ends[1].lift_m};
      return;
    }
  }

  void apply(const Replacement& replacement) {
    states_[replacement.road] = State::kNeedless;
    for (const Joint& joint : replacement.ends) {
      if (joint.road < 0) continue;
      const auto [first, second] = halves(roads_[joint.road], joint);
      roads_[joint.road] = first;
      roads_.push_back(second);
    }
    roads_.push_back(*replacement.found);
    states_.resize(roads_.size());
  }

  using Terminals = std::vector<Terminal>;
  const Terrain& terrain_;
  std::vector<Road>& roads_;
  const Standards& standards_;
  std::vector<State> states_;
};

}  // namespace

std::vector<int> realign(const Terrain& terrain, std::vector<Road>& roads,
                         const std::vector<int>& failed, const Standards& standards,
                         std::set<Line>& tried) {
  constexpr double kMostWinding = 1.5;
  return Realigner(terrain, roads, standards).run(failed, kMostWinding, tried);
}

void rejoin(const Terrain& terrain, std::vector<Road>& roads, const std::vector<int>& failed,
            const RoadLimits& limits) {
  std::set<Line> tried;
  Realigner(terrain, roads, {limits}).run(failed, kInfinity, tried);
}

}  // namespace wend
