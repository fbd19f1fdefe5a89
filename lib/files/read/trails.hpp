#pragma once

#include "io/file.hpp"
#include "io/vector.hpp"

namespace wend {

/// The trails and ferries beside the roads of a network of Wend's. There are none in any other
/// file, or if the source names a layer.
Layer read_trails(const Source& source, const Window& window);

/// Adds them to the layer of roads, with their kind as their class, and the other fields that both
/// have.
void append_trails(Layer& roads, Layer trails);

}  // namespace wend
