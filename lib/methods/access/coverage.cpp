#include "access/coverage.hpp"

#include <algorithm>
#include <numeric>

#include "core/parallel.hpp"
#include "core/scratch.hpp"
#include "geometry/segment_index.hpp"
#include "graph/closures.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {

/// Adds people up by the first limit that they are within.
class Counter {
 public:
  Counter(const Times& times, std::span<const double> limits, const Grid<std::uint8_t>& marks)
      : search_(times.search),
        towns_(times.towns),
        offset_(times.offset),
        limits_(limits),
        marks_(marks),
        sum_{.within = std::vector<double>(limits.size() + 1)} {}

  [[gnu::always_inline]] void add(Cell c, double people) {
    add(c, people, search_.surface().contains(c) ? search_.cost(c + offset_) : kUnreached);
  }

  void add_town(const Frame& frame, const People& people, std::size_t town) {
    const Cell c = frame.cell_at(people.towns[town].place);
    if (towns_.empty())
      add(c, people.towns[town].population);
    else
      add(c, people.towns[town].population, towns_[town]);
  }

  [[gnu::always_inline]] void add(Cell c, double people, float cost) {
    if (!(cost < kUnreached))
      sum_.unreached += people;
    else if (std::size_t& i = last_limit_;
             (i == 0 || cost > limits_[i - 1]) && (i == limits_.size() || cost <= limits_[i]))
      sum_.within[i] += people;
    else
      sum_.within[i = std::ranges::lower_bound(limits_, cost) - limits_.begin()] += people;
    const std::uint8_t mark = marks_.get(c, 0);
    if ((mark & kUrban) == 0) sum_.rural += people;
    if (mark == kNearRoad) sum_.near_road += people;
  }

  void add_to(Coverage& total) const {
    total.within.resize(limits_.size());
    double so_far = 0;
    for (std::size_t i = 0; i < limits_.size(); ++i) total.within[i] += so_far += sum_.within[i];
    total.people += so_far + sum_.within.back() + sum_.unreached;
    total.unreached += sum_.unreached;
    total.rural += sum_.rural;
    total.near_road += sum_.near_road;
  }

 private:
  const Search& search_;
  std::span<const float> towns_;
  Cell offset_;
  std::span<const double> limits_;
  const Grid<std::uint8_t>& marks_;
  Coverage sum_;
  std::size_t last_limit_ = 0;  ///< Most cells are in the same band as the one before.
};

/// Sums are kept in this many parts, so that they do not depend on the thread count.
constexpr int kParts = 16;

/// Calls `visit(part, y)` for all rows, which are dealt to the parts in turn and come in order.
template <class Visit>
void for_each_row_by_parts(const Grid<float>& people, Visit visit) {
  const int rows = kParts * rows_that_fit(16, kParts * 3 * kGridBytes * people.width());
  for (int top = 0; top < people.height(); top += rows)
    parallel_rows(kParts, [&](int part) {
      for (int y = top + part; y < std::min(people.height(), top + rows); y += kParts)
        visit(part, y);
    });
}

/// Sets the cells whose centres are within `radius` cells of one that is set, exactly.
void widen(Grid<std::uint8_t>& mask, double radius) {
  const int far = static_cast<int>(std::min(radius, 65000.0)) + 1;
  auto gaps =
      Grid<std::uint16_t>::unset(mask.width(), mask.height());  // To a set cell in the column.
  for (int y = 0; y < mask.height(); ++y)
    for (Cell c{0, y}; c.x < mask.width(); ++c.x)
      gaps[c] = mask[c] != 0 ? 0 : y == 0 ? far : std::min(far, gaps[c - Cell{0, 1}] + 1);
  for (int y = mask.height() - 2; y >= 0; --y)
    for (Cell c{0, y}; c.x < mask.width(); ++c.x)
      gaps[c] = std::min<int>(gaps[c], gaps[c + Cell{0, 1}] + 1);
  std::vector<int> spans(far + 1,
                         0);  // The cells that such a gap covers along the row, its own first.
  for (int gap = 0; gap < far; ++gap)
    spans[gap] = 1 + static_cast<int>(std::sqrt(radius * radius - 1.0 * gap * gap));
  parallel_rows(mask.height(), [&](int y) {
    int left = 0;
    for (Cell c{0, y}; c.x < mask.width(); ++c.x)
      mask[c] = (left = std::max(left - 1, spans[gaps[c]])) > 0 ? 1 : 0;
    left = 0;
    for (Cell c{mask.width() - 1, y}; c.x >= 0; --c.x)
      mask[c] |= (left = std::max(left - 1, spans[gaps[c]])) > 0 ? 1 : 0;
  });
}

}  // namespace

Grid<std::uint8_t> near_roads(const Frame& frame, Grid<std::uint8_t> roads, const Lines& lines) {
  constexpr double kFineM = 50;  // On such cells a road is as good as its cells' centres.
  const bool fine = frame.cell_size <= kFineM;
  if (roads.empty()) roads = frame.grid<std::uint8_t>(0);
  if (fine)
    for (const Line& line : lines) for_each_cell_on(frame, line, [&](Cell c) { roads[c] = 1; });
  widen(roads, kNearRoadM / frame.cell_size);
  if (fine || lines.empty()) return roads;
  const SegmentIndex index(lines, kNearRoadM);
  parallel_rows(frame.height, [&](int y) {
    for (Cell c{0, y}; c.x < frame.width; ++c.x) {
      const auto hit = index.nearest(frame.centre(c), kNearRoadM);
      if (!hit) continue;
      const int sure =
          static_cast<int>((kNearRoadM - distance(hit->point, frame.centre(c))) / frame.cell_size);
      std::fill_n(&roads[c], std::min(sure + 1, frame.width - c.x), kNearRoad);
      c.x += sure;
    }
  });
  return roads;
}

std::vector<Coverage> coverage_by_zone(const Frame& frame, const People& people,
                                       const Search& search, std::span<const double> limits,
                                       const Grid<std::uint8_t>& marks,
                                       std::span<const Zone> zones) {
  return coverage_by_zone(frame, people, Times{search, {}}, limits, marks, zones);
}

Coverage coverage(const Frame& frame, const People& people, const Times& times,
                  std::span<const double> limits, const Grid<std::uint8_t>& marks) {
  std::vector<std::optional<Counter>> parts(kParts, Counter(times, limits, marks));
  for_each_row_by_parts(people.spread, [&](int part, int y) {
    Counter own = *parts[part];
    for (Cell c{0, y}; c.x < frame.width; ++c.x)
      if (people.spread[c] > 0) own.add(c, people.spread[c]);
    parts[part].emplace(own);
  });
  for (std::size_t town = 0; town < people.towns.size(); ++town)
    parts[0]->add_town(frame, people, town);
  Coverage total;
  for (const auto& part : parts) part->add_to(total);
  return total;
}

std::vector<Coverage> coverage_by_zone(const Frame& frame, const People& people, const Times& times,
                                       std::span<const double> limits,
                                       const Grid<std::uint8_t>& marks,
                                       std::span<const Zone> zones) {
  std::vector<Coverage> all(zones.size());
  parallel_for(zones.size(), [&](std::size_t i) {
    Counter counter(times, limits, marks);
    if (!people.spread.empty())
      for (const Polygon& polygon : zones[i].area)
        for_each_share_in(frame, polygon, [&](Cell c, double fraction) {
          if (people.spread[c] > 0) counter.add(c, fraction * people.spread[c]);
        });
    const Box box = bounds(zones[i].area);
    for (std::size_t town = 0; town < people.towns.size(); ++town)
      if (const Point p = people.towns[town].place;
          box.contains(p) && std::ranges::any_of(zones[i].area, [&](const Polygon& polygon) {
            return holds(polygon, p);
          }))
        counter.add_town(frame, people, town);
    counter.add_to(all[i]);
  });
  return all;
}

std::vector<double> catchments(const Frame& frame, const People& people, const Grid<float>& nearest,
                               std::span<const float> towns, std::size_t count) {
  std::vector<std::vector<double>> parts(kParts, std::vector<double>(count + 1));
  const auto place_of = [](float id) { return id > 0 ? static_cast<std::size_t>(id) : 0; };
  for_each_row_by_parts(people.spread, [&](int part, int y) {
    for (Cell c{0, y}; c.x < frame.width;) {
      const std::size_t place = place_of(nearest[c]);
      double sum = 0;
      for (; c.x < frame.width && place_of(nearest[c]) == place; ++c.x) sum += people.spread[c];
      parts[part][place] += sum;
    }
  });
  for (std::size_t i = 0; i < people.towns.size(); ++i)
    parts[0][place_of(towns.empty() ? nearest.get(frame.cell_at(people.towns[i].place), kNoData)
                                    : towns[i])] += people.towns[i].population;
  std::vector<double> served(count);
  for (const std::vector<double>& part : parts)
    for (std::size_t i = 0; i < count; ++i) served[i] += part[i + 1];
  return served;
}

}  // namespace wend
