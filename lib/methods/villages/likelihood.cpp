#include "villages/likelihood.hpp"

#include <limits>

#include "likelihood/model.hpp"

namespace wend {

Likelihood::Likelihood(const Terrain& terrain) {
  Terrain odds = village_log_odds(terrain);
  frame_ = odds.frame;
  scores_ = std::move(odds.elevation);
  for (float& score : scores_) score = std::fmax(score, std::numeric_limits<float>::lowest());
}

}  // namespace wend
