#include "score/pieces.hpp"

#include "core/parallel.hpp"

namespace wend {

namespace {
std::vector<Piece> pieces_of(const RoadParts& parts, const SegmentIndex& others,
                             const Matching& matching, const SegmentIndex* lesser) {
  std::vector<std::vector<Piece>> by_line(parts.lines.size());
  parallel_rows(static_cast<int>(by_line.size()), [&](int i) {
    const auto keep = [&](Line& line, Finding finding) {
      const double metres = length(line);
      by_line[i].push_back({std::move(line), parts.roads[i], finding, metres});
    };
    for (MatchedStretch& stretch : stretches_of(parts.lines[i], others, matching)) {
      if (stretch.matched || lesser == nullptr) {
        keep(stretch.line, stretch.matched ? Finding::kMatch : Finding::kNone);
        continue;
      }
      for (MatchedStretch& rest : stretches_of(stretch.line, *lesser, matching))
        keep(rest.line, rest.matched ? Finding::kLesser : Finding::kNone);
    }
  });
  std::vector<Piece> pieces;
  for (std::vector<Piece>& own : by_line) std::ranges::move(own, std::back_inserter(pieces));
  return pieces;
}

/// Adds a sample at `first_m` along a piece and at every `step_m` after it. Returns how far beyond
/// the piece's end the next would be.
double sample_along(const Line& line, int piece, double first_m, double step_m,
                    std::vector<PieceSample>& samples) {
  double next_m = first_m;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double span_m = distance(line[i - 1], line[i]);
    while (next_m < span_m) {
      samples.push_back(
          {between(line[i - 1], line[i], next_m / span_m), line[i] - line[i - 1], step_m, piece});
      next_m += step_m;
    }
    next_m -= span_m;
  }
  return next_m;
}

double fraction_of(double part, double whole) {
  return whole > 0 ? std::min(1.0, part / whole) : 0;
}
}  // namespace

Agreement agreement_of(const RoadParts& generated, const RoadParts& real, const Matching& matching,
                       const SegmentIndex* lesser) {
  const auto near_generated =
      std::make_shared<SegmentIndex>(generated.lines, matching.tolerance_m / 2);
  const auto near_real = std::make_shared<SegmentIndex>(real.lines, matching.tolerance_m / 2);
  return {pieces_of(generated, *near_real, matching, lesser),
          pieces_of(real, *near_generated, matching, nullptr), near_generated, near_real};
}

void ScoredLengths::add(bool is_real, Finding finding, double metres) {
  (is_real ? real_m : generated_m) += metres;
  if (finding == Finding::kMatch) (is_real ? found_m : matched_m) += metres;
  if (finding == Finding::kLesser) on_lesser_m += metres;
}

ScoredLengths& ScoredLengths::operator+=(const ScoredLengths& more) {
  generated_m += more.generated_m;
  matched_m += more.matched_m;
  on_lesser_m += more.on_lesser_m;
  real_m += more.real_m;
  found_m += more.found_m;
  return *this;
}

Score ScoredLengths::score() const {
  return {fraction_of(matched_m, generated_m), fraction_of(found_m, real_m)};
}

ScoredLengths lengths_of(const Agreement& agreement) {
  ScoredLengths all;
  for (const Piece& piece : agreement.generated) all.add(false, piece.finding, piece.length_m);
  for (const Piece& piece : agreement.real) all.add(true, piece.finding, piece.length_m);
  return all;
}

std::vector<PieceSample> samples_of(const std::vector<Piece>& pieces, double step_m, int least) {
  std::vector<PieceSample> samples;
  for (int i = 0; i < std::ssize(pieces); ++i) {
    const double own_m =
        pieces[i].length_m / std::max<double>(least, std::ceil(pieces[i].length_m / step_m));
    if (own_m > 0) sample_along(pieces[i].line, i, own_m / 2, own_m, samples);
  }
  return samples;
}

std::vector<PieceSample> even_samples_of(const std::vector<Piece>& pieces, int count) {
  double step_m = 0;
  for (const Piece& piece : pieces) step_m += piece.length_m / count;
  std::vector<PieceSample> samples;
  double next_m = step_m / 2;
  for (int i = 0; step_m > 0 && i < std::ssize(pieces); ++i)
    next_m = sample_along(pieces[i].line, i, next_m, step_m, samples);
  return samples;
}

Lines lines_of(const std::vector<Piece>& pieces) {
  Lines lines;
  for (const Piece& piece : pieces) lines.push_back(piece.line);
  return lines;
}

std::vector<double> mean_distances(const std::vector<Piece>& pieces, const SegmentIndex& others,
                                   double step_m) {
  constexpr int kLeastSamples = 4;
  const std::vector<PieceSample> samples = samples_of(pieces, step_m, kLeastSamples);
  std::vector<double> distances(samples.size());
  parallel_rows(static_cast<int>(samples.size()), [&](int i) {
    const auto hit = others.nearest(samples[i].at);
    distances[i] = hit ? distance(hit->point, samples[i].at) : std::nan("");
  });
  std::vector<double> means(pieces.size());
  for (std::size_t i = 0; i < samples.size(); ++i)
    means[samples[i].piece] +=
        distances[i] * samples[i].length_m / pieces[samples[i].piece].length_m;
  return means;
}

}  // namespace wend
