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

}  // namespace wend
