#include "io/json.hpp"

namespace wend {

Json parse_json(const std::string& text) { return Json::parse(text, nullptr, false); }

Json object_in(const Metadata& metadata, const std::string& key) {
  const Json object = parse_json(metadata.contains(key) ? metadata.at(key) : "");
  return object.is_object() ? object : Json::object();
}

std::string json_text(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace wend
