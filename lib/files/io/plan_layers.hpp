#pragma once

#include "geometry/layer.hpp"
#include "plan/losses.hpp"
#include "plan/programme.hpp"

namespace wend {

// The layers of wend plan and wend detours; their manual pages describe them.

/// `chosen` are the steps' projects. `tags` has more fields, with a feature for each candidate, or
/// none.
Layer projects_layer(const Programme& programme, std::span<const Project> chosen,
                     const Layer& tags);

/// The roads that are driven today, as far as they touch a box.
Layer existing_roads_layer(const RoadGraph& graph, const Box& box);

/// `legal` and `losses` may be empty.
Layer detours_layer(const RoadGraph& graph, std::vector<RoadLink> links,
                    std::span<const double> detours, std::span<const double> legal,
                    std::span<const Loss> losses);

/// The short links that may exist already, with what each would add to the goal.
Layer to_check_layer(const Programme& programme, std::span<const Project> links);

/// The chosen facilities, by their steps.
Layer new_facilities_layer(std::span<const Project> chosen);

}  // namespace wend
