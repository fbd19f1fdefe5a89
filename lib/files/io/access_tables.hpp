#pragma once

#include "access/analysis.hpp"
#include "access/matrix.hpp"
#include "geometry/layer.hpp"

namespace wend {

// The layers and tables that are made from a travel map; docs/tools/access.md describes them.

/// With the people nearest to each, unless `served` is empty.
Layer facilities_layer(std::span<const Address> facilities, std::span<const double> served);

/// Adds a field of numbers, which `value(i)` gives for each feature.
template <class Number>
void add_field(Layer& layer, const std::string& name, Number value) {
  layer.fields.push_back({name, Field::Type::kReal});
  for (std::size_t i = 0; i < layer.features.size(); ++i)
    layer.features[i].values.emplace_back(value(i));
}

/// The roads that a closure has shut.
Layer closed_roads_layer(const RoadGraph& graph);

/// The best first.
Layer links_layer(std::span<const Proposal> proposals, std::span<const Gain> gains);

std::string csv_of(const Matrix& matrix);
/// The pairs that have a way. Takes the matrix's paths.
Layer paths_layer(Matrix& matrix);

}  // namespace wend
