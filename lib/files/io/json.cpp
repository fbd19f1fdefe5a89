#include "io/json.hpp"

namespace wend {

Json parse_json(const std::string& text) { return Json::parse(text, nullptr, false); }

std::string json_text(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace wend
