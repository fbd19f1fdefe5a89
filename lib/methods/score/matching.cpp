#include "score/matching.hpp"

#include <numbers>

#include "core/parallel.hpp"
#include "geometry/measure.hpp"
#include "graph/graph.hpp"

namespace wend {

namespace {
/// A range of the parameter t along a segment; empty unless low < high.
struct Range {
  double low = kInfinity;
  double high = -kInfinity;
  auto operator<=>(const Range&) const = default;
};

/// Where `start + t * rate` lies between two values.
Range within(double start, double rate, double least, double most) {
  if (rate == 0) return start >= least && start <= most ? Range{-kInfinity, kInfinity} : Range{};
  const double a = (least - start) / rate;
  const double b = (most - start) / rate;
  return {std::min(a, b), std::max(a, b)};
}

/// Where the line through a and b is beside a segment, not beyond its ends, and within the radius.
Range beside(Point a, Point b, const SegmentIndex::Segment& other, double radius) {
  const double span = distance(other.from, other.to);
  if (span == 0) return {};
  const Point axis = (other.to - other.from) * (1 / span);
  const Range along = within(dot(a - other.from, axis), dot(b - a, axis), 0, span);
  const Range across = within(cross(axis, a - other.from), cross(axis, b - a), -radius, radius);
  const Range both{std::max(along.low, across.low), std::min(along.high, across.high)};
  return both.low < both.high ? both : Range{};
}

/// A capsule is convex, so the ranges of its rectangle and two discs make one.
Range in_capsule(Point a, Point b, const SegmentIndex::Segment& other, double radius) {
  Range range = beside(a, b, other, radius);
  const double squared = dot(b - a, b - a);
  for (const Point centre : {other.from, other.to}) {
    const double off = cross(b - a, centre - a);
    const double room = radius * radius * squared - off * off;
    if (room < 0) continue;
    const double middle = dot(centre - a, b - a) / squared;
    const double half = std::sqrt(room) / squared;
    range = {std::min(range.low, middle - half), std::max(range.high, middle + half)};
  }
  return range;
}

/// Calls `emit(from, to, covered)` for the parts of a line in order. `cover(a, b, segment)` gives
/// the range of a-b that a nearby segment covers.
template <class Cover, class Emit>
void sweep(const Line& line, const SegmentIndex& others, double reach, Cover cover, Emit emit) {
  std::vector<Range> ranges;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point a = line[i - 1];
    const Point b = line[i];
    if (a == b) continue;
    Box box{a, a};
    box.add(b);
    ranges.clear();
    const auto covers_all = [&](const SegmentIndex::Segment& other) {
      const Range range = cover(a, b, other);
      if (range.low < 1 && range.high > 0 && range.low < range.high) ranges.push_back(range);
      return range.low <= 0 && range.high >= 1;
    };
    // A short segment is mostly covered by one close by, which a small box finds sooner.
    const bool is_short = box.width() + box.height() < reach;
    if ((is_short && others.any_near(box, covers_all)) ||
        others.any_near(box.grown(reach), covers_all))
      ranges = {{0, 1}};
    std::sort(ranges.begin(), ranges.end());
    double done = 0;
    const auto advance = [&](double to, bool covered) {
      if (to <= done + 1e-9 || done == 1) return;
      to = to > 1 - 1e-9 ? 1 : to;
      emit(between(a, b, done), to == 1 ? b : between(a, b, to), covered);
      done = to;
    };
    for (const Range& range : ranges) {
      advance(range.low, false);
      advance(range.high, true);
    }
    advance(1, false);
  }
}

template <class Cover>
std::vector<MatchedStretch> cut_by(const Line& line, const SegmentIndex& others, double reach,
                                   Cover cover) {
  std::vector<MatchedStretch> stretches;
  sweep(line, others, reach, cover, [&](Point from, Point to, bool covered) {
    if (stretches.empty() || stretches.back().matched != covered)
      stretches.push_back({{from}, covered});
    stretches.back().line.push_back(to);
  });
  return stretches;
}

/// Tells whether a segment runs the same way as a direction, in either sense.
class Parallel {
 public:
  explicit Parallel(std::optional<double> max_angle_deg)
      : least_cosine_(max_angle_deg < 90 && max_angle_deg
                          ? std::cos(*max_angle_deg * std::numbers::pi / 180) - 1e-12
                          : 0) {}

  bool operator()(Point way, const SegmentIndex::Segment& other) const {
    if (least_cosine_ == 0) return true;
    const Point its = other.to - other.from;
    return std::abs(dot(way, its)) > least_cosine_ * norm(way) * norm(its);
  }

 private:
  double least_cosine_;
};

auto capsules(const Matching& matching) {
  return [radius = matching.tolerance_m, parallel = Parallel(matching.max_angle_deg)](
             Point a, Point b, const SegmentIndex::Segment& other) {
    return parallel(b - a, other) ? in_capsule(a, b, other, radius) : Range{};
  };
}
}  // namespace

std::vector<MatchedStretch> stretches_of(const Line& line, const SegmentIndex& others,
                                         const Matching& matching) {
  return cut_by(line, others, matching.tolerance_m, capsules(matching));
}

double matched_fraction(const Lines& lines, const SegmentIndex& others, const Matching& matching) {
  std::vector<double> matched(lines.size());
  parallel_rows(static_cast<int>(lines.size()), [&](int i) {
    sweep(lines[i], others, matching.tolerance_m, capsules(matching),
          [&](Point from, Point to, bool covered) {
            if (covered) matched[i] += distance(from, to);
          });
  });
  const double total = length(lines);
  return total > 0 ? std::min(1.0, std::accumulate(matched.begin(), matched.end(), 0.0) / total)
                   : 0;
}

bool matches(Point place, Point way, const SegmentIndex& others, const Matching& matching) {
  const Parallel parallel(matching.max_angle_deg);
  const double radius = matching.tolerance_m;
  const auto is_match = [&](const SegmentIndex::Segment& other) {
    const Point off = foot_of(place, other.from, other.to) - place;
    return dot(off, off) <= radius * radius && parallel(way, other);
  };
  const Box spot{place, place};
  return others.any_near(spot, is_match) || others.any_near(spot.grown(radius), is_match);
}

std::vector<std::pair<int, Line>> undivided(const Lines& lines, double width_m) {
  constexpr double kParallel = 0.94;  // The cosine of 20 degrees.
  std::vector<double> lengths;
  for (const Line& line : lines) lengths.push_back(length(line));
  const std::vector<int> order = order_by(lines.size(), [&](int l) { return -lengths[l]; });
  Lines sorted;
  for (const int i : order) sorted.push_back(lines[i]);
  const SegmentIndex index(sorted, width_m);
  std::vector<std::pair<int, Line>> kept;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const auto by_twin = [&](Point a, Point b, const SegmentIndex::Segment& other) {
      const Point way = other.to - other.from;
      const bool twin =
          other.line < i && std::abs(dot(b - a, way)) > kParallel * norm(b - a) * norm(way);
      return twin ? beside(a, b, other, width_m) : Range{};
    };
    // Slivers are left on the outside of a bend, between one segment's cover and the next one's.
    for (MatchedStretch& stretch : cut_by(sorted[i], index, width_m, by_twin))
      if (!stretch.matched && length(stretch.line) >= width_m / 2)
        kept.emplace_back(order[i], std::move(stretch.line));
  }
  return kept;
}

}  // namespace wend
