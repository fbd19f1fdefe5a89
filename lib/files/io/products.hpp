#pragma once

#include "graph/network.hpp"
#include "io/raster_output.hpp"
#include "io/vector.hpp"

namespace wend {

// The files that the tools exchange; docs/formats.md describes them.

/// A terrain's bands: the elevation, and the layers that it has.
std::vector<Band> bands_of(const Terrain& terrain);

/// The member that a band of this name belongs in, or null.
Grid<float>* terrain_band(Terrain& terrain, const std::string& name);

/// Names for a map.
Layer places_layer(std::span<const Town> places);
Layer towns_layer(std::span<const Town> towns);

/// The cells that have an elevation.
Layer area_layer(const Terrain& terrain);

/// Roads with their class, ends, length, cost, grade and flow.
Layer roads_layer(const Network& network);

Layer junctions_layer(const Network& network);

/// Roads, junctions, towns and area.
std::vector<Layer> network_layers(const Network& network, std::span<const Town> towns, Layer area);

/// The roads of a route, a network or any line layer, with the heights and structures it gives.
std::vector<Road> roads_of(const Layer& layer);

/// For each rising limit, the smooth outline of all that lies within it, with its `cost`, `label`
/// and, if they are given, `people`.
Layer isochrones_layer(const Frame& frame, const Band& cost, std::span<const double> limits,
                       std::span<const double> people = {});

}  // namespace wend
