#include "score/luck.hpp"

#include <map>
#include <numbers>

#include "core/parallel.hpp"
#include "core/random.hpp"

namespace wend {

namespace {
using ByBlock = std::map<std::pair<int, int>, std::array<ScoredLengths, 2>>;

void add_to_blocks(ByBlock& blocks, const Agreement& agreement, std::size_t which, Point corner,
                   double side_m) {
  for (const bool is_real : {false, true}) {
    const std::vector<Piece>& pieces = is_real ? agreement.real : agreement.generated;
    for (const PieceSample& sample : samples_of(pieces, side_m / 10)) {
      const Point place = (sample.at - corner) * (1 / side_m);
      blocks[{static_cast<int>(place.x), static_cast<int>(place.y)}].at(which).add(
          is_real, pieces[sample.piece].finding, sample.length_m);
    }
  }
}
}  // namespace

double fraction_of_area_near(const SegmentIndex& roads, const Area& area, double tolerance_m) {
  constexpr int kLines = 600;
  // Slanted, so that the lines do not fall in step with roads that run along the grid.
  const Hatching hatching(area, 0.1, kLines);
  Lines hatch;
  for (const Line& chord : hatching.chords())
    hatch.push_back(resample(chord, std::max(4 * tolerance_m, hatching.spacing_m())));
  return matched_fraction(hatch, roads, {tolerance_m});
}

ShiftTest::ShiftTest(const Area& area, std::uint64_t seed) {
  constexpr int kCopies = 24;
  constexpr int kLines = 1000;
  Random random(seed);
  for (int copy = 0; copy < kCopies; ++copy) {
    const double angle = 2 * std::numbers::pi * (copy + random.uniform()) / kCopies;
    shifts_.push_back({Hatching(area, angle, kLines), random.uniform(3, 8)});
  }
}

double ShiftTest::chance_f1(const Agreement& agreement, const Matching& matching) const {
  constexpr int kPlaces = 2000;
  const std::vector<PieceSample> generated = even_samples_of(agreement.generated, kPlaces);
  const std::vector<PieceSample> real = even_samples_of(agreement.real, kPlaces);
  if (generated.empty() || real.empty()) return 0;
  std::vector<double> f1s(shifts_.size());
  parallel_for(shifts_.size(), [&](std::size_t copy) {
    const auto matched = [&](const std::vector<PieceSample>& samples, const SegmentIndex& others,
                             double metres) {
      const auto count = std::ranges::count_if(samples, [&](const PieceSample& sample) {
        return matches(shifts_[copy].hatching.slide(sample.at, metres), sample.way, others,
                       matching);
      });
      return static_cast<double>(count) / static_cast<double>(samples.size());
    };
    // To move the generated roads onto a real one is to move that one back onto them.
    const double metres = shifts_[copy].tolerances * matching.tolerance_m;
    f1s[copy] = Score{matched(generated, *agreement.near_real, metres),
                      matched(real, *agreement.near_generated, -metres)}
                    .f1();
  });
  return std::accumulate(f1s.begin(), f1s.end(), 0.0) / static_cast<double>(f1s.size());
}

BlockBootstrap::BlockBootstrap(const Area& area, double tolerance_m, std::uint64_t seed)
    : corner_(bounds(area).low), seed_(seed) {
  const double across_m = std::max(1.0, std::sqrt(area_of(area)));
  side_m_ = std::clamp(8 * tolerance_m, across_m / 10, across_m / 4);
}

Interval BlockBootstrap::f1(const Agreement& agreement) const {
  return f1_difference(agreement, {});
}

Interval BlockBootstrap::f1_difference(const Agreement& first, const Agreement& second) const {
  constexpr int kDraws = 1000;
  ByBlock by_place;
  add_to_blocks(by_place, first, 0, corner_, side_m_);
  add_to_blocks(by_place, second, 1, corner_, side_m_);
  std::vector<std::array<ScoredLengths, 2>> blocks;
  for (const auto& entry : by_place) blocks.push_back(entry.second);
  Random random(seed_);
  std::vector<double> differences;
  for (int draw = 0; draw < kDraws; ++draw) {
    std::array<ScoredLengths, 2> sums;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      const auto& block = blocks[random.below(blocks.size())];
      sums[0] += block[0];
      sums[1] += block[1];
    }
    differences.push_back(sums[0].score().f1() - sums[1].score().f1());
  }
  std::sort(differences.begin(), differences.end());
  return {differences[kDraws / 20], differences[kDraws - 1 - kDraws / 20]};
}

}  // namespace wend
