#pragma once

#include "access/analysis.hpp"
#include "access/matrix.hpp"
#include "geometry/layer.hpp"

namespace wend {

// The layers and tables that are made from a travel map; docs/tools/access.md describes them.

/// With the people nearest to each, unless `served` is empty.
Layer facilities_layer(std::span<const Address> facilities, std::span<const double> served);

/// The best first.
Layer links_layer(std::span<const Proposal> proposals, std::span<const Gain> gains);

std::string csv_of(const Matrix& matrix);
/// The pairs that have a way. Takes the matrix's paths.
Layer paths_layer(Matrix& matrix);

}  // namespace wend
