#include "core/tally.hpp"

#include <algorithm>

namespace wend {

void Tally::leave_out(const std::string& reason, double people, const std::string& name) {
  constexpr std::size_t kMostNamed = 5;
  if (people <= 0) return;
  reasons[reason] += people;
  if (name.empty()) return;
  largest.insert(std::ranges::upper_bound(largest, people, std::greater(), &Omission::people),
                 {name, reason, people});
  if (largest.size() > kMostNamed) largest.pop_back();
}

double Tally::left_out() const {
  double sum = 0;
  for (const auto& [reason, people] : reasons) sum += people;
  return sum;
}

}  // namespace wend
