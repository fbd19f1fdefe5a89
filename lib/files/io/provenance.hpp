#pragma once

#include <map>
#include <string>

namespace wend {

using Metadata = std::map<std::string, std::string>;

const char* version();

/// Says how the files written from now on were made. `parameters` is JSON.
void set_provenance(const std::string& tool, const std::string& parameters);

/// WEND_FORMAT, WEND_VERSION, WEND_TOOL, WEND_PARAMETERS, and WEND_CREDITS if any are due.
Metadata provenance();

/// Throws if a file's metadata says that it is of a newer format.
void check_format(const std::string& path, const Metadata& metadata);

/// The name of the heights' vertical datum, and the CRS of a survey that is not in metres.
constexpr const char* kVerticalDatumKey = "WEND_VERTICAL_DATUM";
constexpr const char* kDrawingCrsKey = "WEND_DRAWING_CRS";

/// Adds something that the job has learnt of its heights to all the files that it writes.
void pass_on(const std::string& key, const std::string& value);

}  // namespace wend
