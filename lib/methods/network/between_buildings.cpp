#include "network/between_buildings.hpp"

#include <numbers>

#include "alignment/regrade.hpp"
#include "core/job.hpp"
#include "network/street_search.hpp"

namespace wend {

namespace {
constexpr double kSampleM = 10;
/// A line nearer than this to a wall is moved.
constexpr double kTooNearM = 3;
/// A way starts to bend this far before a house, and may stray as far.
constexpr double kApproachM = 100;
constexpr auto kApproachSamples = static_cast<std::size_t>(kApproachM / kSampleM);

bool lines_cross(const Line& line, const SegmentIndex& others) {
  constexpr double kAtTheEndM = 0.01;
  for (std::size_t i = 1; i < line.size(); ++i)
    if (others.any_near(
            bounds(Line{line[i - 1], line[i]}), [&](const SegmentIndex::Segment& other) {
              const auto t = meeting(line[i - 1], line[i], other.from, other.to);
              const Point at = between(line[i - 1], line[i], t.value_or(0));
              return t &&
                     std::min(distance(at, line.front()), distance(at, line.back())) > kAtTheEndM;
            }))
      return true;
  return false;
}

/// The new ways of one kind, as they are moved one by one.
class Threading {
 public:
  Threading(std::vector<Road>& ways, WayKind kind, const Terrain& terrain, const Area& footprints,
            const RoadLimits& limits)
      : kind_(kind),
        terrain_(terrain),
        buildings_(footprints),
        limits_(limits),
        drafts_(lines_of(ways), kApproachM) {
    for (Road& way : ways) ways_.push_back(&way);
    for (Road* way : ways_)
      for (const Point end : {way->line.front(), way->line.back()}) arms_[end].push_back(way);
  }

  void move_all() {
    for (const auto& [junction, arms] : arms_)
      if (are_movable(arms) && !is_joint(junction) &&
          buildings_.clearance_m(junction, kRoomM) < kRoomM)
        move_junction(junction, arms);
    std::set<const Road*> done;
    for (Road* way : ways_) {
      heed_cancellation();
      if (is_movable(way) && !done.contains(way)) move_chain(chain_through(way, done));
    }
  }

 private:
  static constexpr double kRoomM = 8;  ///< What a junction would have round it.

  bool is_movable(const Road* way) const { return !way->existing && way->way == kind_; }
  bool are_movable(const std::vector<Road*>& ways) const {
    return std::ranges::all_of(ways, [&](const Road* way) { return is_movable(way); });
  }

  /// Whether one way merely goes on as another here, as it does in a town without a fork.
  bool is_joint(Point node) const {
    const auto own = arms_.find(node);
    if (own == arms_.end() || own->second.size() != 2) return false;
    const std::vector<Road*>& arms = own->second;
    return arms[0] != arms[1] && are_movable(arms);
  }

  /// Ways that go on from each other, which are moved as one so that they keep no kink.
  struct Chain {
    std::vector<Road*> ways;
    Line joints;  ///< Between them.
    Line line;
  };

  Chain chain_through(Road* first, std::set<const Road*>& done) const {
    Chain chain{{first}, {}, first->line};
    done.insert(first);
    for (int end = 0; end < 2; ++end) {
      while (is_joint(chain.line.back())) {
        const Point joint = chain.line.back();
        const std::vector<Road*>& arms = arms_.at(joint);
        Road* next = arms[arms[0] == chain.ways.back() ? 1 : 0];
        if (!done.insert(next).second) break;
        Line line = next->line;
        if (line.front() != joint) std::ranges::reverse(line);
        chain.line.insert(chain.line.end(), line.begin() + 1, line.end());
        chain.ways.push_back(next);
        chain.joints.push_back(joint);
      }
      std::ranges::reverse(chain.ways);
      std::ranges::reverse(chain.joints);
      std::ranges::reverse(chain.line);
    }
    return chain;
  }

  /// Gives each way of a chain its part of a new line, cut where that passes nearest to the joints.
  void share_out(const Chain& chain, const Line& line) {
    Lines parts;
    auto start = line.begin();
    for (std::size_t i = 0; i < chain.ways.size(); ++i) {
      const auto later = static_cast<std::ptrdiff_t>(chain.joints.size() - i);
      if (line.end() - start <= later + 1) return;
      const auto end = later == 0 ? line.end() - 1
                                  : std::ranges::min_element(
                                        start + 1, line.end() - later, {},
                                        [&](Point p) { return distance(p, chain.joints[i]); });
      if ((later > 0 && distance(*end, chain.joints[i]) > kFarthestMoveM) ||
          !is_drivable(parts.emplace_back(start, end + 1)))
        return;
      start = end;
    }
    for (std::size_t i = 0; i < parts.size(); ++i) {
      Road& way = *chain.ways[i];
      if (way.line.front() != (i == 0 ? chain.line.front() : chain.joints[i - 1]))
        std::ranges::reverse(parts[i]);
      set_line(way, parts[i]);
    }
  }

  /// The other ways near a box, as they lie now.
  Lines ways_near(const Box& box, std::span<Road* const> but) const {
    std::set<std::size_t> numbers;
    drafts_.near(box.grown(moved_m_),
                 [&](const SegmentIndex::Segment& draft) { numbers.insert(draft.line); });
    Lines lines;
    for (const std::size_t number : numbers)
      if (std::ranges::count(but, ways_[number]) == 0 && ways_[number]->level == 0)
        lines.push_back(ways_[number]->line);
    return lines;
  }

  bool is_drivable(const Line& line) const {
    return !limits_.any() || keeps_limits(terrain_, line, limits_);
  }

  /// The places round a junction that have more room, the best first.
  Line roomier_places(Point junction) const {
    constexpr double kMetresForRoom = 6;  // It moves so far for each metre of room.
    constexpr int kDirections = 16;
    const double reach_m =
        std::min(kFarthestMoveM, kRoomM * kMetresForRoom + size_of_buildings({junction}) / 2);
    const double own_m = buildings_.clearance_m(junction, kRoomM);
    std::multimap<double, Point> ranked;
    for (int ring = 1; ring <= kDirections; ++ring)
      for (int k = 0; k < kDirections; ++k) {
        const double away_m = reach_m * ring / kDirections;
        const Point p = junction + heading(2 * std::numbers::pi * k / kDirections) * away_m;
        const double room_m = buildings_.clearance_m(p, kRoomM);
        if (room_m > std::max(own_m + away_m / kMetresForRoom * (own_m > 0 ? 1 : 0), kTooNearM) &&
            terrain_.dry(terrain_.frame.cell_at(p)))
          ranked.emplace(away_m / kMetresForRoom - room_m, p);
      }
    Line places;
    for (const auto& entry : ranked) places.push_back(entry.second);
    return places;
  }

  /// Bends the ends of a line that are at a junction to its new place.
  static Line bent(const Line& old, Point junction, Point to) {
    Line line = subdivide(old, 2 * kSampleM);
    const double fading_m = std::min(length(line), kApproachM + 2 * distance(junction, to));
    for (int end = 0; end < 2; ++end) {
      std::ranges::reverse(line);
      if (line.front() != junction) continue;
      const Line before = line;
      double along_m = 0;
      for (std::size_t i = 1; i + 1 < line.size(); ++i) {
        along_m += distance(before[i - 1], before[i]);
        line[i] = before[i] + (to - junction) * std::max(0.0, 1 - along_m / fading_m);
      }
      line.front() = to;
    }
    return line;
  }

  void move_junction(Point junction, const std::vector<Road*>& arms) {
    constexpr std::size_t kTries = 8;
    const Line places = roomier_places(junction);
    for (const Point to : std::span(places).first(std::min(kTries, places.size()))) {
      const double away_m = distance(junction, to);
      Lines others = ways_near(Box{to, to}.grown(kApproachM + 4 * away_m), arms);
      const std::size_t first = others.size();
      if (!std::ranges::all_of(arms, [&](const Road* arm) {
            Line line = bent(arm->line, junction, to);
            const bool is_loop = arm->line.front() == arm->line.back();
            const bool fits = !is_loop && is_drivable(line) &&
                              !lines_cross(line, SegmentIndex(others, kApproachM));
            others.push_back(std::move(line));
            return fits;
          }))
        continue;
      for (std::size_t i = 0; i < arms.size(); ++i) set_line(*arms[i], others[first + i]);
      moved_m_ = std::max(moved_m_, away_m);
      return;
    }
  }

  static void set_line(Road& way, const Line& line) {
    way = part_of(way, drop_straight_vertices(line, 1e-6));
  }

  /// The longest side of the buildings that a line starts in or crosses.
  double size_of_buildings(const Line& line) const {
    std::set<std::size_t> numbers = buildings_.crossed_by(line);
    for (const std::size_t number : buildings_.near({line.front(), line.front()}))
      if (bounds(buildings_.footprint(number)).contains(line.front())) numbers.insert(number);
    double size_m = 0;
    for (const std::size_t number : numbers) {
      const Box box = bounds(buildings_.footprint(number));
      size_m = std::max({size_m, box.width(), box.height()});
    }
    return size_m;
  }

  /// The first and last point of the next stretch to be moved, from a point on; both at the end if
  /// there is none. A long street is cut where it has the most room.
  std::pair<std::size_t, std::size_t> next_stretch(const Line& line, std::size_t from) const {
    constexpr std::size_t kLongest = 8 * kApproachSamples;
    const auto room = [&](std::size_t i) { return buildings_.clearance_m(line[i], 2 * kRoomM); };
    const auto is_tight = [&](std::size_t i) {
      return room(i) < kTooNearM ||
             (i > from && !buildings_.crossed_by({line[i - 1], line[i]}).empty());
    };
    const std::size_t end = line.size() - 1;
    std::size_t tight = from + 1;
    while (tight < line.size() && !is_tight(tight)) ++tight;
    if (tight >= line.size()) return {end, end};
    const std::size_t first = std::max(from + kApproachSamples, tight) - kApproachSamples;
    std::size_t last = tight;
    for (; last < std::min(end, tight + 2 * kApproachSamples); ++last)
      if (is_tight(last + 1)) tight = last + 1;
    last = std::min(end, tight + kApproachSamples);
    if (last - first > kLongest) {
      std::size_t roomiest = first + kLongest / 2;
      for (std::size_t i = roomiest; i < last && (i < first + kLongest || room(roomiest) == 0); ++i)
        if (room(i) > room(roomiest)) roomiest = i;
      last = roomiest;
    }
    return {first, last};
  }

  /// Moves the stretches that `next` gives, as `next_stretch` does. Returns the ends of those that
  /// moved.
  template <class Next>
  std::set<Point> move_stretches(const Chain& chain, Line& line, Next next) {
    const Line old = subdivide(line, kSampleM);
    const auto at = [&](std::size_t i) { return old.begin() + static_cast<std::ptrdiff_t>(i); };
    line = {old.front()};
    std::set<Point> seams;
    for (std::size_t done = 0; done + 1 < old.size();) {
      const auto [first, last] = next(old, done);
      line.insert(line.end(), at(done + 1), at(first + 1));
      Line stretch(at(first), at(last + 1));
      if (first < last)
        if (Line better = better_than(stretch, chain, {line, Line(at(last), old.end())});
            !better.empty()) {
          stretch = std::move(better);
          seams.insert({stretch.front(), stretch.back()});
        }
      line.insert(line.end(), stretch.begin() + 1, stretch.end());
      done = last;
    }
    return seams;
  }

  void move_chain(const Chain& chain) {
    Line line = chain.line;
    const std::set<Point> seams = move_stretches(
        chain, line, [&](const Line& old, std::size_t from) { return next_stretch(old, from); });
    if (seams.empty()) return;
    // Each seam is a kink until the line across it is sought again.
    move_stretches(chain, line, [&](const Line& old, std::size_t from) {
      const std::size_t end = old.size() - 1;
      std::size_t seam = from + 1;
      while (seam < end && !seams.contains(old[seam])) ++seam;
      return seam == end ? std::pair(end, end)
                         : std::pair(std::max(from + kApproachSamples, seam) - kApproachSamples,
                                     std::min(end, seam + kApproachSamples));
    });
    share_out(chain, subdivide(line, kSampleM));
  }

  /// Empty unless the new line is an improvement. `rest` is the way before and after the stretch.
  Line better_than(const Line& stretch, const Chain& chain, const Lines& rest) {
    const double margin_m = kApproachM + size_of_buildings(stretch);
    Lines others = ways_near(bounds(stretch).grown(margin_m), chain.ways);
    others.insert(others.end(), rest.begin(), rest.end());
    Line line = line_between_buildings(stretch, margin_m, terrain_, buildings_, others);
    if (line.empty() || lines_cross(line, SegmentIndex(others, kApproachM)) ||
        buildings_.crossed_by(line).size() > buildings_.crossed_by(stretch).size() ||
        !is_drivable(line))
      return {};
    moved_m_ = std::max(moved_m_, 2 * margin_m);
    return line;
  }

  WayKind kind_;
  const Terrain& terrain_;
  FootprintIndex buildings_;
  RoadLimits limits_;
  SegmentIndex drafts_;  ///< Of the ways as they first lay.
  std::vector<Road*> ways_;
  std::map<Point, std::vector<Road*>> arms_;  ///< By the nodes as they first lay.
  double moved_m_ = 0;                        ///< No way lies farther from its draft.
};
}  // namespace

void move_between_buildings(std::vector<Road>& ways, WayKind kind, const Terrain& terrain,
                            const Area& footprints, const RoadLimits& limits) {
  if (!footprints.empty()) Threading(ways, kind, terrain, footprints, limits).move_all();
}

std::size_t buildings_crossed(const Network& network, const Area& footprints) {
  const FootprintIndex buildings(footprints);
  std::set<std::size_t> crossed;
  for (const std::vector<Road>* own : {&network.roads, &network.trails})
    for (const Road& way : *own)
      if (!way.existing && way.structure != Structure::kTunnel)
        crossed.merge(buildings.crossed_by(way.line));
  return crossed.size();
}

}  // namespace wend
