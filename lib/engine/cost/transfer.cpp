#include "cost/transfer.hpp"

#include "core/error.hpp"
#include "core/text.hpp"

namespace wend {

Transfer::Transfer(const std::string& knots) {
  bool fine = true;
  for (const std::string& knot : split(knots, ',')) {
    const auto parts = split(knot, ':');
    const Point p{to_number(parts.front()).value_or(-1), to_number(parts.back()).value_or(-1)};
    fine = fine && parts.size() == 2 && p.y >= 0 &&
           (knots_.empty() ? p.x == 0 : p.x > knots_.back().x);
    knots_.push_back(p);
  }
  if (!fine || knots_.size() < 2)
    throw UsageError(
        "'{}' is no cost curve; give VALUE:COST knots with values rising from 0, as in "
        "0:0,4:0.5,8:3",
        knots);
  find_rates();
}

void Transfer::find_rates() {
  rates_.clear();
  for (std::size_t i = 1; i < knots_.size(); ++i)
    rates_.push_back((knots_[i].y - knots_[i - 1].y) / (knots_[i].x - knots_[i - 1].x));
}

Transfer Transfer::closed_at(double threshold) const {
  Transfer result = *this;
  const double cost = capped(threshold) +
                      std::max(0.0, threshold - this->threshold()) * std::max(0.0, rates_.back());
  std::erase_if(result.knots_, [&](Point knot) { return knot.x >= threshold; });
  result.knots_.push_back({threshold, cost});
  result.find_rates();
  return result;
}

}  // namespace wend
