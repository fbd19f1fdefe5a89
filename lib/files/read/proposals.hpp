#pragma once

#include "access/region.hpp"
#include "access/speeds.hpp"
#include "io/vector.hpp"

namespace wend {

struct Proposals {
  std::vector<Proposal> proposals;
  RoadLines lines;
  RoadLines existing;
  Layer layer;  ///< The file's fields, with a feature for each proposal.
};

/// Of a network that was built on existing roads, its new links; of any other layer, each feature.
Proposals read_proposals(const std::string& source, const Window& window, const Speeds& speeds);

}  // namespace wend
