#pragma once

#include <string>
#include <vector>

namespace wend {

// Who must be named on all that is made from their data. Credits are gathered as files are read,
// and go into every file that is written.

constexpr const char* kOpenStreetMap = "\u00a9 OpenStreetMap contributors, ODbL";
constexpr const char* kGeoNames = "GeoNames, CC BY 4.0";
constexpr const char* kCopernicus =
    "Produced using Copernicus WorldDEM \u00a9 DLR e.V. 2010-2014 and \u00a9 Airbus Defence and "
    "Space GmbH "
    "2014-2018, provided under COPERNICUS by the European Union and ESA";

/// A table has no metadata, so its credit goes in a file of its name with this added.
constexpr const char* kCreditEnding = ".credit";

/// Several have a line each.
void add_credit(const std::string& credit);
/// Those that a publisher's own name for a file tells of, or that stand in a file beside it.
void add_credits_by_name(const std::string& path);

/// In alphabetical order.
std::vector<std::string> credits();

}  // namespace wend
