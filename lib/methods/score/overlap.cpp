#include "score/overlap.hpp"

#include "core/parallel.hpp"
#include "graph/graph.hpp"

namespace wend {

namespace {
/// A range of shares along a segment; empty unless low < high.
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
    bool whole = false;
    others.near(box.grown(reach), [&](const SegmentIndex::Segment& other) {
      if (whole) return;
      const Range range = cover(a, b, other);
      whole = range.low <= 0 && range.high >= 1;
      if (whole) ranges.clear();
      if (range.low < 1 && range.high > 0 && range.low < range.high) ranges.push_back(range);
    });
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
void cut(const Line& line, const SegmentIndex& others, double reach, Cover cover, Overlap& result) {
  std::optional<bool> state;
  sweep(line, others, reach, cover, [&](Point from, Point to, bool covered) {
    Lines& side = covered ? result.matched : result.unmatched;
    if (state != covered) side.push_back({from});
    side.back().push_back(to);
    state = covered;
  });
}

auto capsules(double radius) {
  return [radius](Point a, Point b, const SegmentIndex::Segment& other) {
    return in_capsule(a, b, other, radius);
  };
}
}  // namespace

Overlap overlap(const Lines& lines, const SegmentIndex& others, double tolerance_m) {
  Overlap result;
  for (const Line& line : lines) cut(line, others, tolerance_m, capsules(tolerance_m), result);
  return result;
}

double matched_share(const Lines& lines, const SegmentIndex& others, double tolerance_m) {
  std::vector<double> matched(lines.size());
  parallel_rows(static_cast<int>(lines.size()), [&](int i) {
    sweep(lines[i], others, tolerance_m, capsules(tolerance_m),
          [&](Point from, Point to, bool covered) {
            if (covered) matched[i] += distance(from, to);
          });
  });
  const double total = length(lines);
  return total > 0 ? std::min(1.0, std::accumulate(matched.begin(), matched.end(), 0.0) / total)
                   : 0;
}

Lines undivide(const Lines& lines, double width_m) {
  constexpr double kParallel = 0.94;  // The cosine of 20 degrees.
  Lines sorted;
  std::vector<double> lengths;
  for (const Line& line : lines) lengths.push_back(length(line));
  for (const int i : order_by(lines.size(), [&](int l) { return -lengths[l]; }))
    sorted.push_back(lines[i]);
  const SegmentIndex index(sorted, width_m);
  Overlap result;
  for (std::size_t i = 0; i < sorted.size(); ++i)
    cut(
        sorted[i], index, width_m,
        [&](Point a, Point b, const SegmentIndex::Segment& other) {
          const Point way = other.to - other.from;
          const bool twin =
              other.line < i && std::abs(dot(b - a, way)) > kParallel * norm(b - a) * norm(way);
          return twin ? beside(a, b, other, width_m) : Range{};
        },
        result);
  // Slivers are left on the outside of a bend, between one segment's cover and the next one's.
  std::erase_if(result.unmatched, [&](const Line& line) { return length(line) < width_m / 2; });
  return result.unmatched;
}

}  // namespace wend
