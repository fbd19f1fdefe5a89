#pragma once

#include "read/locations.hpp"

namespace wend {

/// The kinds that are taken from an OSM file of facilities if none are named.
constexpr const char* kUsualKinds = "hospital,clinic,doctors";

/// The features of a file that are of the placing's kinds, if it has any, with its `number_field`.
Layer read_facilities(const std::string& source, const Window& window, const Placing& placing);

}  // namespace wend
