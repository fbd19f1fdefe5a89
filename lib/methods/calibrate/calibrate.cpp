#include "calibrate/calibrate.hpp"

#include <bit>
#include <numbers>

#include "core/error.hpp"
#include "core/random.hpp"
#include "core/text.hpp"

namespace wend {

namespace {
Parameter parameter_named(NetworkOptions& options, const std::string& name) {
  std::vector<std::string> names;
  for (const Parameter& parameter : parameters_of(options)) {
    if (parameter.name == name) return parameter;
    names.emplace_back(parameter.name);
  }
  throw UsageError("'{}' is no parameter; there are: {}", name, join(names));
}

/// A range that starts above zero is searched in ratios. Rounded, so that a file holds it exactly.
double value_at(const Parameter& p, double t_along) {
  t_along = std::clamp(t_along, 0.0, 1.0);
  const double value =
      p.fit_low > 0 ? p.fit_low * std::pow(p.fit_high / p.fit_low, t_along) : t_along * p.fit_high;
  return to_number(fmt::format("{:.3g}", value)).value_or(value);
}

double t_at(const Parameter& p, double value) {
  value = std::clamp(value, p.fit_low, p.fit_high);
  return p.fit_low > 0 ? std::log(value / p.fit_low) / std::log(p.fit_high / p.fit_low)
                       : value / p.fit_high;
}

double normal(Random& random) {
  const double radius = std::sqrt(-2 * std::log(1 - random.uniform()));
  return radius * std::cos(random.uniform(0, 2 * std::numbers::pi));
}
}  // namespace

SpatialHoldOut::SpatialHoldOut(const Terrain& terrain, std::span<const Town> towns,
                               NetworkOptions base, Lines reference, double tolerance_m,
                               double block_m)
    : terrain_(terrain),
      towns_(towns),
      base_(std::move(base)),
      reference_(std::move(reference)),
      tolerance_m_(tolerance_m),
      block_m_(block_m),
      reference_halves_(halves(reference_)) {}

std::array<Lines, 2> SpatialHoldOut::halves(const Lines& lines) const {
  std::array<Lines, 2> parts;
  for (const Line& line : lines)
    for (std::size_t i = 1; i < line.size(); ++i) {
      const Line even = resample({line[i - 1], line[i]}, block_m_ / 10);
      for (std::size_t k = 1; k < even.size(); ++k) {
        const Point at =
            (between(even[k - 1], even[k], 0.5) - terrain_.frame.top_left) * (1 / block_m_);
        Lines& part = parts.at(std::llround(std::floor(at.x) + std::floor(at.y)) & 1);
        if (part.empty() || part.back().back() != even[k - 1]) part.push_back({even[k - 1]});
        part.back().push_back(even[k]);
      }
    }
  return parts;
}

Outcome SpatialHoldOut::measure(const Trial& trial) const {
  NetworkOptions options = base_;
  options.seed = trial.seed;
  for (const auto& [name, value] : trial.setting) *parameter_named(options, name).value = value;
  Network network = build_network(terrain_, towns_, options);
  const Lines lines = network.lines();
  const auto parts = halves(lines);
  std::erase_if(network.roads, [](const Road& road) { return !road.major; });
  return {length(lines) / 1000, score_lines(lines, reference_, tolerance_m_),
          score_lines(network.lines(), reference_, tolerance_m_),
          score_lines(parts[0], reference_halves_[0], tolerance_m_),
          score_lines(parts[1], reference_halves_[1], tolerance_m_)};
}

void SpatialHoldOut::run(std::span<Trial> trials, const Team& team) const {
  // Each outcome is one process's bits and the others' zeros, so their sum is exact.
  using Bits = std::array<std::uint64_t, sizeof(Outcome) / sizeof(std::uint64_t)>;
  constexpr std::size_t kWords = std::tuple_size_v<Bits>;
  std::vector<std::uint64_t> words(trials.size() * kWords);
  team.distribute("trying", trials.size(), [&](std::size_t i) {
    std::ranges::copy(std::bit_cast<Bits>(measure(trials[i])), &words[i * kWords]);
  });
  team.sum(words);
  for (std::size_t i = 0; i < trials.size(); ++i) {
    Bits bits{};
    std::copy_n(&words[i * kWords], kWords, bits.begin());
    trials[i].outcome = std::bit_cast<Outcome>(bits);
  }
}

std::vector<Trial> SpatialHoldOut::fit(int generations, int population, const Team& team) const {
  NetworkOptions start = base_;
  std::vector<Parameter> free = parameters_of(start);
  std::erase_if(free, [&](const Parameter& p) {
    return p.method != base_.method || p.fit_high == 0 || !why_idle(p, base_).empty();
  });
  if (free.empty()) throw UsageError("`method` {} has nothing to fit", base_.method);
  if (reference_halves_[0].empty() || reference_halves_[1].empty())
    throw Error("the real roads all lie in one half of the blocks; use a smaller `block`");
  std::vector<Trial> trials{{{}, base_.seed}};
  for (const Parameter& p : free) trials.front().setting.emplace_back(p.name, *p.value);
  Random random(base_.seed);
  std::vector<double> centre(free.size());
  for (int generation = 0; generation < generations; ++generation) {
    const std::size_t done = generation == 0 ? 0 : trials.size();
    const double spread = 0.25 * std::pow(0.8, generation);
    for (int child = 0; child < population; ++child) {
      Trial& trial = trials.emplace_back(Trial{{}, base_.seed});
      for (std::size_t i = 0; i < free.size(); ++i)
        trial.setting.emplace_back(
            free[i].name,
            value_at(free[i], generation == 0
                                  ? random.uniform()
                                  : centre[i] + (child == 0 ? 0 : spread * normal(random))));
    }
    run(std::span(trials).subspan(done), team);
    std::vector<int> best =
        order_by(trials.size(), [&](int t) { return -trials[t].outcome.fitting.f1(); });
    best.resize(std::max(1, population / 4));
    for (std::size_t i = 0; i < free.size(); ++i) {
      centre[i] = 0;
      for (const int t : best)
        centre[i] += t_at(free[i], trials[t].setting[i].second) / static_cast<double>(best.size());
    }
  }
  return trials;
}

std::vector<Trial> sweep_trials(const std::vector<std::string>& axes, int repeats,
                                std::uint64_t seed) {
  constexpr std::size_t kMostTrials = 100'000;
  NetworkOptions any;
  std::vector<Trial> trials(repeats);
  for (Trial& trial : trials) trial.seed = seed++;
  for (const std::string& axis : axes) {
    const auto parts = split(axis, '=');
    if (parts.size() != 2) throw UsageError("'{}' is not of the form NAME=A,B,C", axis);
    const Parameter parameter = parameter_named(any, parts[0]);
    std::vector<Trial> longer;
    for (const double value : to_numbers(parts[1], split(parts[1], ',').size(), "A,B,C")) {
      if (value < parameter.least || value > parameter.most)
        throw UsageError("{} must be from {} to {}, not {}", parts[0], parameter.least,
                         parameter.most, value);
      for (const Trial& trial : trials)
        longer.emplace_back(trial).setting.emplace_back(parts[0], value);
      if (longer.size() > kMostTrials)
        throw UsageError("the sweep is over the limit of {} trials", kMostTrials);
    }
    trials = std::move(longer);
  }
  return trials;
}

}  // namespace wend
