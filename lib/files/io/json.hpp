// The one kind of JSON value. Its parser and printer are slow to compile, so that is done only
// once.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "io/provenance.hpp"

namespace wend {

using Json = nlohmann::ordered_json;

/// A value that `is_discarded` if the text is no JSON.
Json parse_json(const std::string& text);

/// The object that a file's metadata holds under a key, such as WEND_SUMMARY; else an empty one.
Json object_in(const Metadata& metadata, const std::string& key);

/// On one line. Bytes that are no UTF-8 are replaced.
std::string json_text(const Json& value);

}  // namespace wend
