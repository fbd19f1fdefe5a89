#pragma once

#include <string>
#include <vector>

#include "io/json.hpp"
#include "map/scene.hpp"

namespace wend {

/// A few plain sentences that give the answer in a tool's summary; empty if it has none. A line
/// break starts a new paragraph.
std::string answer_of(const std::string& tool, const Json& summary);

/// As `answer_of`, for the generated network in one of a scene's files, from its layers as they are
/// now.
std::string network_answer(const Scene& scene, const std::string& path);

/// As `answer_of`, for a raster that holds the likelihood of a way.
std::string likelihood_answer(const Scene::Raster& raster);

/// Sentences on the people and the roads that a summary counted, and those that it left out.
std::vector<std::string> coverage_of(const Json& summary);

}  // namespace wend
