#pragma once

#include "map/scene.hpp"

namespace wend {

/// Whether a layer's labels are numbers by which a table lists its features.
bool is_numbered(const Scene::Vectors& vectors);

/// A place's name as a map shows it, without the kind of place that a census puts after it.
std::string label_of(const Value& name);

/// The order in which a layer's features get their labels, the most populous first.
std::vector<int> label_order(const Layer& layer);

/// The point of each feature to which its number leads. On a line, that is where the layer's other
/// lines are farthest.
std::vector<std::optional<Point>> number_anchors(const Scene& scene, const Layer& layer);

}  // namespace wend
