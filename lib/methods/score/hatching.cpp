#include "score/hatching.hpp"

#include <algorithm>

namespace wend {

Hatching::Hatching(const Area& area, double angle_rad, int lines)
    : along_(heading(angle_rad)), chords_(lines) {
  const Point across = left_of(along_);
  Box turned;
  for (const Polygon& polygon : area)
    for (const Point p : polygon.front()) turned.add({dot(p, along_), dot(p, across)});
  first_m_ = turned.low.y;
  spacing_m_ = turned.height() / lines;
  if (!(spacing_m_ > 0)) return;
  const auto first_line = [&](Point p) {
    return static_cast<int>(std::ceil((dot(p, across) - first_m_) / spacing_m_ - 0.5));
  };
  std::vector<std::vector<double>> edges(lines);
  for (const Polygon& polygon : area)
    for (const Line& ring : polygon)
      for (std::size_t i = 1; i < ring.size(); ++i) {
        const Point a = ring[i - 1];
        const Point b = ring[i];
        for (int k = std::max(0, std::min(first_line(a), first_line(b)));
             k < std::min(lines, std::max(first_line(a), first_line(b))); ++k) {
          const double t =
              (first_m_ + (k + 0.5) * spacing_m_ - dot(a, across)) / dot(b - a, across);
          edges[k].push_back(dot(between(a, b, t), along_));
        }
      }
  for (int k = 0; k < lines; ++k) {
    std::sort(edges[k].begin(), edges[k].end());
    for (std::size_t i = 0; i + 1 < edges[k].size(); i += 2)
      chords_[k].emplace_back(edges[k][i], edges[k][i + 1]);
  }
}

Lines Hatching::chords() const {
  Lines lines;
  for (int k = 0; k < std::ssize(chords_); ++k) {
    const Point base = left_of(along_) * (first_m_ + (k + 0.5) * spacing_m_);
    for (const auto& [from, to] : chords_[k])
      lines.push_back({base + along_ * from, base + along_ * to});
  }
  return lines;
}

Point Hatching::slide(Point p, double metres) const {
  if (!(spacing_m_ > 0)) return p;
  const double line = std::floor((dot(p, left_of(along_)) - first_m_) / spacing_m_);
  const auto& chords = chords_[static_cast<std::size_t>(
      std::clamp<double>(line, 0, static_cast<double>(chords_.size()) - 1))];
  const double start_m = dot(p, along_);
  double whole_m = 0;
  double inside_m = 0;
  for (const auto& [from, to] : chords) {
    whole_m += to - from;
    inside_m += std::clamp(start_m, from, to) - from;
  }
  if (whole_m == 0) return p + along_ * metres;
  inside_m += metres - whole_m * std::floor((inside_m + metres) / whole_m);
  for (const auto& [from, to] : chords) {
    if (inside_m <= to - from) return p + along_ * (from + inside_m - start_m);
    inside_m -= to - from;
  }
  return p + along_ * (chords.back().second - start_m);
}

}  // namespace wend
