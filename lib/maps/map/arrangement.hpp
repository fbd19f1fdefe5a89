#pragma once

#include "map/scene.hpp"

// How the layers of several files share one map.
namespace wend {

bool has_layer(const Scene& scene, std::string_view name);

/// Its own name, with its folder's if another file of the scene has the same.
std::string name_of_file(const Scene& scene, const std::string& path);

/// Orders the layers, tells apart those of several runs, and hides what another layer shows.
void arrange_layers(Scene& scene);

}  // namespace wend
