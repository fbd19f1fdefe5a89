#include "locate/exchange.hpp"

#include <utility>

#include "core/parallel.hpp"

namespace wend {

OpenSites::OpenSites(const LocationProblem& problem, std::vector<int> sites)
    : problem_(&problem), sites_(std::move(sites)), first_(problem.clients()), second_(first_) {
  for (std::size_t client = 0; client < first_.size(); ++client) rank(client);
}

void OpenSites::offer(std::size_t client, Choice choice) {
  if (choice.cost < first_[client].cost)
    second_[client] = std::exchange(first_[client], choice);
  else if (choice.cost < second_[client].cost)
    second_[client] = choice;
}

void OpenSites::rank(std::size_t client) {
  first_[client] = second_[client] = {problem_->fallback[client], 0};
  for (int place = 1; const int site : sites_)
    offer(client, {problem_->row(site)[client], place++});
}

double OpenSites::cost() const {
  double sum = 0;
  for (const Choice& choice : first_) sum += choice.cost;
  return sum;
}

void OpenSites::add_best() {
  std::vector<double> savings(problem_->candidates);
  parallel_rows(static_cast<int>(savings.size()), [&](int candidate) {
    const std::span<const float> row = problem_->row(candidate);
    double sum = 0;
    for (std::size_t i = 0; i < row.size(); ++i) sum += std::max(0.0, first_[i].cost - row[i]);
    savings[candidate] = sum;
  });
  for (const int site : sites_) savings[site] = -1;
  sites_.push_back(static_cast<int>(std::ranges::max_element(savings) - savings.begin()));
  for (std::size_t i = 0; i < first_.size(); ++i)
    offer(i, {problem_->row(sites_.back())[i], static_cast<int>(sites_.size())});
}

void OpenSites::exchange(std::size_t place, int candidate) {
  sites_[place] = candidate;
  const int own = static_cast<int>(place) + 1;
  for (std::size_t i = 0; i < first_.size(); ++i)
    if (first_[i].place == own || second_[i].place == own)
      rank(i);
    else
      offer(i, {problem_->row(candidate)[i], own});
}

std::vector<double> OpenSites::losses() const {
  std::vector<double> losses(sites_.size() + 1);
  for (std::size_t i = 0; i < first_.size(); ++i)
    losses[first_[i].place] += second_[i].cost - first_[i].cost;
  return losses;
}

std::size_t OpenSites::improve() {
  const double least_gain = 1e-11 * cost();
  std::vector<double> closing = losses();
  std::size_t looked_at = 0;
  for (std::size_t idle = 0; idle < problem_->candidates; ++idle) {
    const auto candidate = static_cast<int>(looked_at++ % problem_->candidates);
    if (std::ranges::count(sites_, candidate) > 0) continue;
    const std::span<const float> row = problem_->row(candidate);
    std::vector<double> lost = closing;
    double gain = 0;
    for (std::size_t i = 0; i < row.size(); ++i)
      if (row[i] < second_[i].cost) {
        gain += std::max(0.0, first_[i].cost - row[i]);
        lost[first_[i].place] -= second_[i].cost - std::max<double>(row[i], first_[i].cost);
      }
    if (const auto least = std::min_element(lost.begin() + 1, lost.end());
        gain - *least > least_gain) {
      exchange(least - lost.begin() - 1, candidate);
      closing = losses();
      idle = 0;
    }
  }
  return looked_at;
}

}  // namespace wend
