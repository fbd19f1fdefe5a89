#pragma once

#include <span>
#include <vector>

#include "geometry/shapes.hpp"

namespace wend {

/// The p-median problem: which candidates to open, so that the clients cost the least in all. Each
/// client takes its cheapest open candidate, or else its fallback.
struct LocationProblem {
  std::vector<double> fallback;  ///< By client.
  std::size_t candidates = 0;
  /// By candidate and then by client, and never above the fallback.
  std::vector<float> costs{};
  /// If the costs are estimates: values that the true ones are not below.
  std::vector<float> least{};

  /// If it is finite, each candidate takes the nearest people until it has so many.
  double capacity = kInfinity;
  std::vector<double> people{};  ///< By client; only for a capacity.
  std::vector<float> minutes{};  ///< Like the costs; only for a capacity.

  std::size_t clients() const { return fallback.size(); }
  std::span<const float> row(std::size_t candidate) const {
    return std::span(costs).subspan(candidate * clients(), clients());
  }
};

struct Solution {
  std::vector<int> sites;
  double cost = kInfinity;
  double lower_bound = 0;  ///< No choice of as many candidates costs less.
};

/// What each site serves under the problem's capacity, and what all clients then cost.
struct Service {
  double cost = 0;
  std::vector<double> loads;
  std::vector<double> costs;  ///< By client.
};
Service serve(const LocationProblem& problem, std::span<const int> sites);

/// A small problem is tried in every combination. Otherwise a greedy choice is improved by
/// vertex substitution (Teitz and Bart, 1968), from many starts. That may miss the best, by no more
/// than the gap to the solution's bound. The answer does not depend on the threads.
Solution solve(const LocationProblem& problem, int count);

}  // namespace wend
