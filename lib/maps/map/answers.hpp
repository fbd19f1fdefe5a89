#pragma once

#include <string>
#include <vector>

#include "io/json.hpp"
#include "map/scene.hpp"

namespace wend {

/// A few plain sentences that give the answer in a tool's summary; empty if it has none. A line
/// break starts a new paragraph.
std::string answer_of(const std::string& tool, const Json& summary);

/// As `answer_of`, for the generated network that a scene shows, from its layers as they are now.
std::string network_answer(const Scene& scene);

/// Sentences on the people and the roads that a summary counted, and those that it left out.
std::vector<std::string> coverage_of(const Json& summary);

}  // namespace wend
