#pragma once

#include "read/roads.hpp"
#include "tools/requests.hpp"

namespace wend {

/// The files that are scored: the main one, and then those that it is compared with.
std::vector<std::string> predictions_of(const ScoreRequest& request);

/// One such file's name, with its folder only if another has the same name.
std::string short_name(const std::vector<std::string>& paths, std::size_t which);

Summary score_networks(const ScoreRequest& request);
Summary score_rasters(const ScoreRequest& request);

/// Each line against the real one that has its value of `pair_by`.
Summary score_pairs(const ScoreRequest& request, const std::string& crs, double tolerance_m);

}  // namespace wend
