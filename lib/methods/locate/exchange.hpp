#pragma once

#include "locate/problem.hpp"

namespace wend {

/// Some open sites, with each client's cheapest two. It takes no notice of capacities.
///
/// One pass over a candidate's clients prices its exchange for every site at once: Whitaker's fast
/// interchange, in the eager form of Schubert and Rousseeuw.
class OpenSites {
 public:
  OpenSites(const LocationProblem& problem, std::vector<int> sites);

  const std::vector<int>& sites() const { return sites_; }
  double cost() const;
  /// Of a client, if its site were closed.
  double second_cost(std::size_t client) const { return second_[client].cost; }

  /// Opens the candidate that saves the most.
  void add_best();
  void exchange(std::size_t place, int candidate);
  /// Makes exchanges until none helps, and returns how many candidates it has looked at.
  std::size_t improve();

 private:
  struct Choice {
    double cost;
    int place;  ///< Among the sites, from 1; zero is the fallback.
  };
  void offer(std::size_t client, Choice choice);
  void rank(std::size_t client);
  std::vector<double> losses() const;

  const LocationProblem* problem_;
  std::vector<int> sites_;
  std::vector<Choice> first_;
  std::vector<Choice> second_;
};

}  // namespace wend
