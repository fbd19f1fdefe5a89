#include "geometry/segment_index.hpp"

#include <numeric>

#include "core/parallel.hpp"

namespace wend {

SegmentIndex::SegmentIndex(const Lines& lines, double scale) : extent_(bounds(lines)) {
  if (extent_.empty()) return;
  std::size_t vertices = 0;
  for (const Line& line : lines) vertices += line.size();
  const double most_across = std::min(1500.0, 16 + 2 * std::sqrt(vertices));
  size_ = std::max({scale, extent_.width() / most_across, extent_.height() / most_across, 1e-6});
  columns_ = static_cast<std::size_t>(extent_.width() / size_) + 1;
  segments_.reserve(vertices);
  for (std::uint32_t l = 0; l < lines.size(); ++l) {
    const Line& line = lines[l];
    if (line.size() == 1) segments_.push_back({line[0], line[0], l, 0});
    for (std::uint32_t v = 0; v + 1 < line.size(); ++v)
      segments_.push_back({line[v], line[v + 1], l, v});
  }
  // Each bin's count stands two places on, so that filling it moves its start into place.
  firsts_.resize(columns_ * (static_cast<std::size_t>(extent_.height() / size_) + 1) + 2);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> places;
  places.reserve(2 * vertices);
  for (std::uint32_t i = 0; i < segments_.size(); ++i) {
    const auto own = std::ssize(places);
    const Segment& segment = segments_[i];
    const int parts = 1 + static_cast<int>(distance(segment.from, segment.to) / size_);
    for (int part = 0; part < parts; ++part) {
      Box box;
      box.add(between(segment.from, segment.to, part / static_cast<double>(parts)));
      box.add(between(segment.from, segment.to, (part + 1.0) / parts));
      for_each_bin(box.grown(1e-6), [&](std::size_t bin) {
        constexpr std::ptrdiff_t kShared = 8;  // The most bins of this part and the one before.
        const auto recent = places.begin() + std::max(own, std::ssize(places) - kShared);
        if (part > 0 &&
            std::any_of(recent, places.end(), [&](auto place) { return place.first == bin; }))
          return;
        places.emplace_back(bin, i);
        ++firsts_[bin + 2];
      });
    }
  }
  std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
  members_.resize(places.size());
  for (const auto& [bin, segment] : places) members_[firsts_[bin + 1]++] = segment;
}

std::optional<SegmentIndex::Hit> SegmentIndex::nearest(Point p, double limit) const {
  if (segments_.empty()) return {};
  double reach = size_ / 2;
  std::optional<Hit> best;
  while (!best && reach < kInfinity) {
    reach = std::min(2 * reach, limit);
    double least = reach * reach;
    near(Box{p, p}.grown(reach), [&](const Segment& segment) {
      const Point foot = between(segment.from, segment.to, project(p, segment.from, segment.to));
      const double squared = dot(foot - p, foot - p);
      if (squared > least || (best && squared == least)) return;
      least = squared;
      best = Hit{&segment, foot};
    });
    if (reach == limit) break;
  }
  return best;
}

Lines lines_near(std::size_t count, const std::function<const Line&(int)>& line_of,
                 const Line& places, double reach_m) {
  Lines points;
  for (const Point p : places) points.push_back({p});
  const SegmentIndex index(points, reach_m);
  Lines lines(count);
  parallel_rows(static_cast<int>(count), [&](int i) {
    const Box box = bounds(line_of(i)).grown(reach_m);
    if (index.any_near(box, [&](const auto& place) { return box.contains(place.from); }))
      lines[i] = line_of(i);
  });
  return lines;
}

}  // namespace wend
