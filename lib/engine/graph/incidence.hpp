#pragma once

#include <numeric>

#include "graph/road_graph.hpp"

namespace wend {

/// The ends of sections that meet at each node of a road graph.
class Incidence {
 public:
  struct End {
    int section;
    bool last;  ///< The section's `to`.
  };

  explicit Incidence(const RoadGraph& graph)
      : firsts_(graph.nodes.size() + 2), ends_(2 * graph.sections.size()) {
    for (const RoadGraph::Section& section : graph.sections)
      for (const int node : {section.from, section.to}) ++firsts_[node + 2];
    std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
    for (int i = 0; i < std::ssize(graph.sections); ++i) {
      ends_[firsts_[graph.sections[i].from + 1]++] = {i, false};
      ends_[firsts_[graph.sections[i].to + 1]++] = {i, true};
    }
  }

  std::span<const End> at(std::size_t node) const {
    return {ends_.data() + firsts_[node], ends_.data() + firsts_[node + 1]};
  }

 private:
  std::vector<std::uint32_t> firsts_;
  std::vector<End> ends_;
};

}  // namespace wend
