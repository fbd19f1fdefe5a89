#include "design/grade_profile.hpp"

#include <array>

#include "alignment/alignment.hpp"

namespace wend {
namespace {

/// The written line is checked by its chords, which are a little shorter than its curves.
constexpr double kKMargin = 1.02;

/// What a corner's grades and curve cost for breaking the limits.
double breaches(const Costing& costing, double before, double after, double curve_m,
                double max_slope) {
  constexpr double kPerSlope = 1e5 * Costing::kBroken;
  const double k = kKMargin * costing.standard().min_k;
  return kPerSlope *
         (std::max(0.0, std::abs(before) - max_slope) + std::max(0.0, std::abs(after) - max_slope) +
          (k > 0 ? std::max(0.0, std::abs(after - before) - curve_m / k / 100) : 0));
}

/// Dynamic programming over a few heights at each corner. With evenly spaced corners, the road from
/// midway before one to midway after it depends on three of them.
class Fitter {
 public:
  Fitter(const Costing& costing, const LongSection& ground, std::vector<double> heights,
         double max_slope)
      : costing_(costing),
        ground_(ground),
        heights_(std::move(heights)),
        max_slope_(max_slope),
        spacing_(ground.length_m() / static_cast<double>(heights_.size() - 1)) {}

  void improve(double step_m) {
    const int last = static_cast<int>(heights_.size()) - 1;
    const auto height = [&](int i, int level) { return heights_[i] + (level - kMiddle) * step_m; };
    using Table = std::array<std::array<double, kLevels>, kLevels>;
    Table costs{};  // By the levels of the corner before and of this one.
    for (int before = 0; before < kLevels; ++before)
      for (int own = 0; own < kLevels; ++own)
        costs[before][own] = before == kMiddle ? end_cost(0, height(1, own)) : kInfinity;
    std::vector<std::array<std::array<std::uint8_t, kLevels>, kLevels>> choices(last);
    for (int i = 1; i < last; ++i) {
      Table next;
      for (int own = 0; own < kLevels; ++own)
        for (int after = 0; after < kLevels; ++after) {
          double& least = next[own][after] = kInfinity;
          for (int before = 0; before < kLevels && (i + 1 < last || after == kMiddle); ++before)
            if (const double cost =
                    piece_cost(i, {height(i - 1, before), height(i, own), height(i + 1, after)},
                               costs[before][own], least);
                cost < least)
              std::tie(least, choices[i][own][after]) = std::pair(cost, before);
        }
      costs = next;
    }
    int after = kMiddle;
    int own = order_by(kLevels, [&](int level) {
      return costs[level][kMiddle] + end_cost(last, height(last - 1, level));
    })[0];
    for (int i = last - 1; i > 0; --i) {
      heights_[i] = height(i, own);
      after = std::exchange(own, choices[i][own][after]);
    }
  }

  Profile profile() const {
    Profile profile;
    for (std::size_t i = 0; i < heights_.size(); ++i)
      profile.corners.push_back({spacing_ * static_cast<double>(i), heights_[i]});
    return profile;
  }

 private:
  static constexpr int kLevels = 5;
  static constexpr int kMiddle = 2;

  template <class Height>
  double cost_between(double from, double to, Height height) const {
    const auto sample = [&](double corner) {
      return std::min(
          ground_.samples.size(),
          static_cast<std::size_t>(std::ceil(std::max(0.0, corner) * spacing_ / ground_.step_m)));
    };
    double sum = 0;
    for (std::size_t i = sample(from); i < sample(to); ++i)
      sum += costing_.rate(ground_.samples[i],
                           height(static_cast<double>(i) * ground_.step_m / spacing_ - from) -
                               ground_.samples[i].height,
                           ground_.step_m);
    return sum * ground_.step_m;
  }

  double end_cost(int end, double next) const {
    const double own = heights_[end];
    return spacing_ / 2 * costing_.slope_rate((next - own) / spacing_) +
           (end == 0 ? cost_between(0, 0.5, [&](double t) { return std::lerp(own, next, t); })
                     : cost_between(end - 0.5, end,
                                    [&](double t) { return std::lerp(next, own, t + 0.5); }));
  }

  /// Added to `so_far`, unless it is plain that the sum is no less than `least`.
  double piece_cost(int i, const std::array<double, 3>& z, double so_far, double least) const {
    const double before = (z[1] - z[0]) / spacing_;
    const double after = (z[2] - z[1]) / spacing_;
    so_far += breaches(costing_, before, after, spacing_, max_slope_) +
              spacing_ / 2 *
                  (costing_.slope_rate((3 * before + after) / 4) +
                   costing_.slope_rate((before + 3 * after) / 4));
    if (!(so_far < least)) return so_far;
    return so_far + cost_between(i - 0.5, i + 0.5, [&](double t) {
             return (z[0] + z[1]) / 2 + spacing_ * t * (before + (after - before) * t / 2);
           });
  }

  const Costing& costing_;
  const LongSection& ground_;
  std::vector<double> heights_;
  double max_slope_;
  double spacing_;
};

/// Of the stretch from the third corner to the third last, or to an end of the road.
double cost_of(const Costing& costing, const LongSection& ground, const Profile& part, double from,
               double to, double max_slope) {
  double sum = 0;
  for (std::size_t i = 1; i + 1 < part.corners.size(); ++i)
    sum += breaches(costing, part.slope_to(i), part.slope_to(i + 1), part.curve_m(i), max_slope);
  if (part.corners.size() == 2)
    sum += breaches(costing, part.slope_to(1), part.slope_to(1), 0, max_slope);
  for (auto i = static_cast<std::size_t>(std::ceil(from / ground.step_m));
       i < ground.samples.size() && static_cast<double>(i) * ground.step_m <= to; ++i) {
    const Point road = part.at(static_cast<double>(i) * ground.step_m);
    sum += ground.step_m *
           (costing.rate(ground.samples[i], road.x - ground.samples[i].height, ground.step_m) +
            costing.slope_rate(road.y));
  }
  return sum;
}

}  // namespace

double Profile::curve_m(std::size_t corner) const {
  return corner == 0 || corner + 1 == corners.size()
             ? 0
             : std::min(corners[corner].x - corners[corner - 1].x,
                        corners[corner + 1].x - corners[corner].x);
}

Point Profile::at(double chainage) const {
  const auto next = std::clamp<std::size_t>(
      std::ranges::lower_bound(corners, chainage, {}, &Point::x) - corners.begin(), 1,
      corners.size() - 1);
  Point road{corners[next].y + slope_to(next) * (chainage - corners[next].x), slope_to(next)};
  for (const std::size_t corner : {next - 1, next})
    if (const double within = curve_m(corner) / 2 - std::abs(chainage - corners[corner].x);
        within > 0 && curve_m(corner) > 0) {
      const double rate = (slope_to(corner + 1) - slope_to(corner)) / curve_m(corner);
      road =
          road + Point{rate * within * within / 2, corner == next ? rate * within : -rate * within};
    }
  return road;
}

double Profile::least_k() const {
  double least = kInfinity;
  for (std::size_t i = 1; i + 1 < corners.size(); ++i)
    least = std::min(least, curve_m(i) / (100 * std::abs(slope_to(i + 1) - slope_to(i))));
  return least;
}

Profile fit_profile(const Costing& costing, const LongSection& ground, const Line& heights,
                    double max_slope, double reach_m) {
  constexpr double kFinestM = 0.1;
  constexpr double kChangePercent = 5;  // That a curve has room for.
  const double wanted_m = std::max(kChangePercent * costing.standard().min_k, 3 * ground.step_m);
  const int grades = std::max(2, static_cast<int>(ground.length_m() / wanted_m));
  const double spacing = ground.length_m() / grades;
  std::vector<double> start;
  for (int i = 0; i <= grades; ++i) start.push_back(value_at(heights, i * spacing));
  std::tie(start.front(), start.back()) =
      std::pair(ground.samples.front().height, ground.samples.back().height);
  Fitter fitter(costing, ground, fit_heights(start, max_slope * spacing, reach_m > 2 ? 1 : 0),
                max_slope);
  for (int i = 0; reach_m / std::pow(2.5, i) > kFinestM; ++i)
    fitter.improve(reach_m / std::pow(2.5, i));
  return fitter.profile();
}

Profile simplified(const Costing& costing, const LongSection& ground, Profile profile,
                   double max_slope) {
  Line& corners = profile.corners;
  const double spacing = corners[1].x;
  for (const double worth :
       {0.02, 0.1, 0.25, 0.25})  // A corner must save this much of the cost of its spacing.
    for (std::size_t i = 1; i + 1 < corners.size(); ++i) {
      const std::size_t first = i < 3 ? 0 : i - 3;
      const std::size_t last = std::min(i + 3, corners.size() - 1);
      const double from = corners[i < 2 ? 0 : i - 2].x;
      const double to = corners[std::min(i + 2, last)].x;
      const auto cost = [&](const Profile& part) {
        return cost_of(costing, ground, part, from, to, max_slope);
      };
      const Profile with{{corners.begin() + static_cast<std::ptrdiff_t>(first),
                          corners.begin() + static_cast<std::ptrdiff_t>(last) + 1}};
      Profile without = with;
      without.corners.erase(without.corners.begin() + static_cast<std::ptrdiff_t>(i - first));
      if (cost(without) <= cost(with) + worth * spacing)
        corners.erase(corners.begin() + static_cast<std::ptrdiff_t>(i));
    }
  return profile;
}

}  // namespace wend
