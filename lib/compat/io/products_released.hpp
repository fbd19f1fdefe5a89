#pragma once

#include "io/products.hpp"

namespace wend {

/// Roads, junctions, towns and area.
std::vector<Layer> network_layers(const Network& network, std::span<const Town> towns,
                                  const Terrain& terrain);

}  // namespace wend
